using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Tests;

/// <summary>The linear solvers by name, and matrices for them.</summary>
internal static class SolverCases
{
    public static readonly string[] Direct = ["tridiagonal", "banded", "sparse"];

    public static readonly string[] Iterative = ["cg", "bicgstab"];

    public static string[] All => [.. Direct, .. Iterative];

    public static double Drift(string name) => name == "cg" ? 0 : 0.6;

    public static LinearSolver Solver(string name) =>
        name switch
        {
            "tridiagonal" => new TridiagonalSolver(),
            "banded" => new BandedSolver(),
            "sparse" => new SparseDirectSolver(),
            "cg" => new ConjugateGradientSolver(),
            "bicgstab" => new BiconjugateGradientSolver(),
            _ => throw new ArgumentException(name),
        };

    /// <summary>The five-point matrix of diffusion and drift on a grid that is zero all round.</summary>
    public static Matrix<double> Grid(int width, int height, double drift = 0)
    {
        return Matrix<double>.Build.Dense(width * height, width * height, Entry);

        double Entry(int i, int j)
        {
            int distance = Math.Abs((i % width) - (j % width)) + Math.Abs((i / width) - (j / width));
            return distance switch
            {
                0 => 4,
                1 => -1 + (drift * Math.Sign(j - i)),
                _ => 0,
            };
        }
    }

    /// <summary>A mass matrix with the pattern of <see cref="Grid"/>.</summary>
    public static Matrix<double> Mass(int width, int height) =>
        Grid(width, height).Map(value => value < 0 ? 0.125 : value / 4);

    public static LinearOperator Operator(string solver, Matrix<double> matrix)
    {
        double[] Band(int row, int column) =>
            [.. Enumerable.Range(0, matrix.RowCount - row - column).Select(i => matrix[i + row, i + column])];
        return solver == "tridiagonal"
            ? new TridiagonalOperator(Band(1, 0), Band(0, 0), Band(0, 1))
            : Sparse(matrix.RowCount, matrix.EnumerateIndexed().Where(entry => entry.Item3 != 0));
    }

    public static SparseOperator Sparse(int size, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        (int Row, int Column, double Value)[] sorted = [.. entries.OrderBy(entry => entry.Row)];
        int[] starts = new int[size + 1];
        int k = 0;
        for (int row = 0; row < size; row++)
        {
            while (k < sorted.Length && sorted[k].Row == row)
            {
                k++;
            }

            starts[row + 1] = k;
        }

        return new SparseOperator(
            starts,
            [.. sorted.Select(entry => entry.Column)],
            [.. sorted.Select(entry => entry.Value)]
        );
    }

    /// <summary>The Laplacian of a graph.</summary>
    public static SparseOperator Laplacian(int size, IEnumerable<(int From, int To)> links) =>
        Sparse(
            size,
            links.SelectMany(link =>
                new[]
                {
                    (link.From, link.From, 1.0),
                    (link.To, link.To, 1),
                    (link.From, link.To, -1),
                    (link.To, link.From, -1),
                }
            )
        );

    public static double[] Wave(int size) => [.. Enumerable.Range(0, size).Select(i => 2 + Math.Sin(i * i))];

    /// <summary>Prepares, and checks that a known vector comes back from its product with the matrix.</summary>
    public static void ShouldInvert(
        this ShiftedSolver solver,
        double shift,
        LinearOperator mass,
        LinearOperator stiffness,
        double tolerance = 1e-10,
        double[] expected = null
    )
    {
        expected ??= Wave(mass.Size);
        double[] product = new double[mass.Size];
        double[] right = new double[mass.Size];
        double[] solution = [.. expected.Select(_ => double.NaN)];
        mass.Apply(expected, product);
        stiffness.Apply(expected, right);
        VectorMath.AddScaled(shift, product, right);
        double[] given = [.. right];

        solver.Prepare(shift, mass, stiffness).Should().BeTrue();
        solver.Solve(right, default, solution).Converged.Should().BeTrue();

        right.AsSpan().SequenceEqual(given).Should().BeTrue("the right-hand side is only read");
        VectorMath
            .MaxMagnitude([.. solution.Zip(expected, (x, y) => (x / y) - 1)])
            .Should()
            .BeLessThanOrEqualTo(tolerance);
    }

    /// <summary>Hides the entries of a matrix.</summary>
    public sealed class Opaque(LinearOperator matrix) : LinearOperator(matrix.Size)
    {
        public override bool IsSymmetric => matrix.IsSymmetric;

        public override void Apply(ReadOnlySpan<double> x, Span<double> result) => matrix.Apply(x, result);
    }
}
