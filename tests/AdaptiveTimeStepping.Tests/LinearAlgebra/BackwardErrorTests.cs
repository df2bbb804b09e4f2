using CsCheck;
using static AdaptiveTimeStepping.Tests.TridiagonalCases;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Each solver and each product is right in every row, whatever the scale of the rows beside it.</summary>
public class BackwardErrorTests
{
    // Some hundreds of roundings. A lost diagonal or a bad pivot costs many orders more.
    private const double Limit = 1e-13;
    private const int Cases = 20;

    // From a steady state, through ordinary steps, to the instant in which a state is made consistent.
    private static readonly double[] Shifts = [0, 1, 1e3, 1e12, 1e31];

    public static IEnumerable<object[]> Kinds =>
        Enum.GetValues<RowKind>().SelectMany(kind => new object[][] { [kind, false], [kind, true] });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_tridiagonal_solver_at_every_width(RowKind kind, bool symmetric) =>
        Gen.Select(Gen.Int, Gen.Bool)
            .Check(2 * Cases, choice =>
            {
                var rows = new AwkwardRows(choice.Item1, kind, symmetric, periodic: choice.Item2);
                foreach (int bits in Widths)
                {
                    using var factors = new TridiagonalFactors(rows.Size, bits);
                    CheckSolves(rows, factors, rows.Tridiagonal(rows.Mass), rows.Tridiagonal(rows.Stiffness));
                }
            });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_banded_solver(RowKind kind, bool symmetric) => CheckSolver(new BandedSolver(), kind, symmetric);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_sparse_direct_solver(RowKind kind, bool symmetric) =>
        CheckSolver(new SparseDirectSolver(), kind, symmetric);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void BiCGStab(RowKind kind, bool symmetric) => CheckSolver(new BiconjugateGradientSolver(), kind, symmetric);

    [Theory]
    [InlineData(RowKind.ZeroMass)]
    [InlineData(RowKind.Penalty)]
    [InlineData(RowKind.Identity)]
    [InlineData(RowKind.Scaled)]
    [InlineData(RowKind.MixedSigns)]
    public void Conjugate_gradients(RowKind kind) => CheckSolver(new ConjugateGradientSolver(), kind, symmetric: true);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Products(RowKind kind, bool symmetric) =>
        Gen.Select(Gen.Int, Gen.Bool)
            .Check(Cases, choice =>
            {
                var rows = new AwkwardRows(choice.Item1, kind, symmetric, periodic: choice.Item2);
                double[] x = rows.RandomVector();
                double[] product = new double[rows.Size];
                foreach (double[,] entries in new[] { rows.Mass, rows.Stiffness })
                {
                    foreach (
                        LinearOperator matrix in new[] { rows.Tridiagonal(entries), rows.Sparse(entries).Simplify() }
                    )
                    {
                        matrix.Apply(x, product);
                        rows.ProductError(entries, x, product).Should().BeLessThan(Limit);
                    }
                }
            });

    [Fact]
    public void Unknowns_in_very_different_units_each_keep_their_digits() => Gen.Int.Check(Cases, seed =>
        {
            // D (−1, 3, −1) D has the solution D⁻¹ 1 when the right-hand side is D times the row sums.
            const int N = 70;
            var random = new Random(seed);
            double[] units = Values(N, _ => Math.Pow(10, (24 * random.NextDouble()) - 12));
            double[] links = Values(N - 1, i => -units[i] * units[i + 1]);
            using var factors = Factor(
                new(links, Values(N, i => 3 * units[i] * units[i]), links),
                TridiagonalSolver.VectorBits
            );
            double[] x = factors.Solve(Values(N, i => units[i] * (i is 0 or N - 1 ? 2 : 1)));

            Largest(N, i => (x[i] * units[i]) - 1).Should().BeLessThan(Limit);
        });

    [Fact]
    public void An_entry_with_no_mirror_image_breaks_symmetry_even_in_a_penalty_row() =>
        new SparseOperator([0, 2, 3], [0, 1, 1], [1e30, -1, 2]).IsSymmetric.Should().BeFalse();

    /// <summary>On a line, given in either form, and on a plane, where incomplete factors are not exact.</summary>
    private static void CheckSolver(LinearSolver solver, RowKind kind, bool symmetric) =>
        Gen.Select(Gen.Int, Gen.OneOfConst(0, 3, 7))
            .Check(Cases, choice =>
            {
                (int seed, int width) = choice;
                var rows = new AwkwardRows(seed, kind, symmetric, width: width)
                {
                    // BiCGStab takes its inner products in the units of the solution, so its accuracy is in those.
                    MeasuresInGivenUnits = solver is BiconjugateGradientSolver,
                };
                Func<double[,], LinearOperator> form = width == 0 && seed % 2 == 0 ? rows.Tridiagonal : rows.Sparse;
                LinearOperator mass = form(rows.Mass);
                LinearOperator stiffness = form(rows.Stiffness);
                using ShiftedSolver workspace = solver.Create(mass, stiffness, new InnerProduct());
                CheckSolves(rows, workspace, mass, stiffness);
            });

    private static void CheckSolves(
        AwkwardRows rows,
        ShiftedSolver solver,
        LinearOperator mass,
        LinearOperator stiffness
    )
    {
        foreach (double shift in Shifts)
        {
            double[] b = rows.Product(shift, rows.RandomVector());
            double[] x = new double[rows.Size];
            solver.Prepare(shift, mass, stiffness).Should().BeTrue($"σ = {shift} leaves the matrix regular");
            LinearSolveResult result = solver.Solve(b, default, x);
            result.Converged.Should().BeTrue($"σ is {shift}, and {result.Iterations} iterations were taken");
            rows.BackwardError(shift, x, b).Should().BeLessThan(Limit, $"σ is {shift}");
        }
    }
}
