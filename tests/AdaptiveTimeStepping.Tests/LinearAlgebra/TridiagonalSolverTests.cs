using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using static AdaptiveTimeStepping.Tests.TridiagonalCases;

namespace AdaptiveTimeStepping.Tests;

public class TridiagonalSolverTests
{
    public static TheoryData<int, bool> Paths =>
        new()
        {
            { 0, false },
            { 0, true },
            { 128, false },
            { 128, true },
            { 256, false },
            { 256, true },
            { 512, false },
            { 512, true },
        };

    [Theory]
    [MemberData(nameof(Paths))]
    public void Every_width_matches_the_scalar_path_at_every_length(int bits, bool periodic)
    {
        var random = new Random(1);
        double Signed(int _) => (2 * random.NextDouble()) - 1;
        for (int n = 0; n <= 256; n++)
        {
            foreach (bool symmetric in new[] { true, false })
            {
                var matrix = Matrix(n, periodic, _ => 0.1 + random.NextDouble(), Signed, symmetric ? null : Signed);
                double[] b = Values(n, Signed);
                using TridiagonalFactors factors = Factor(matrix, bits);
                using TridiagonalFactors scalar = Factor(matrix, 0);
                double[] x = factors.Solve(b);
                double[] expected = scalar.Solve(b);

                (factors.IsPivoted, factors.SolveBits).Should().Be((false, bits));
                Largest(n, i => x[i] - expected[i]).Should().BeLessThan(1e-14);
                BackwardError(matrix, x, b).Should().BeLessThan(1e-14);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Stiff_diffusion_keeps_its_total_and_its_slow_mode(int bits, bool periodic)
    {
        // cos(θ(i + ½)) is an eigenvector of the insulated and of the periodic second difference, with eigenvalue
        // 4 sin²(θ/2).
        const int N = 10_000;
        const double Angle = 2 * Math.PI / N;
        foreach (double ratio in new[] { 1e-3, 1, 1e4, 1e8, 1e12, 1e16, 1e30 })
        {
            var matrix = Matrix(N, periodic, _ => 1, _ => -ratio);
            double[] b = Values(N, i => 2 + Math.Cos(Angle * (i + 0.5)));
            using var factors = Factor(matrix, bits);
            double[] x = factors.Solve(b);
            double damping = 1 + (4 * ratio * Math.Pow(Math.Sin(Angle / 2), 2));

            BackwardError(matrix, x, b).Should().BeLessThan(1e-15);
            (x.Sum(v => v - 2) / (2 * N)).Should().BeApproximately(0, N * VectorMath.Epsilon / 2);
            Largest(N, i => ((2 + ((b[i] - 2) / damping)) / x[i]) - 1).Should().BeLessThan(N * VectorMath.Epsilon / 2);
        }
    }

    [Fact]
    public void Any_pair_of_operators_matches_dense_LU() => Gen.Int.Check(400, seed =>
        {
            var random = new Random(seed);
            int n = random.Next(1, 30);
            double deficit = random.Next(3) * 0.7;
            double shift = random.Next(3) * 0.6;
            using var factors = new TridiagonalFactors(n, Widths[random.Next(4)]);
            for (int reuse = 0; reuse < 3; reuse++)
            {
                LinearOperator mass = RandomOperator(random, n, deficit);
                LinearOperator stiffness = RandomOperator(random, n, deficit);
                var dense = (shift * Dense(mass)) + Dense(stiffness);
                double[] b = Values(n, _ => (2 * random.NextDouble()) - 1);
                var expected = dense.LU().Solve(CreateVector.Dense(b));

                factors.Prepare(shift, mass, stiffness).Should().BeTrue();
                double[] x = factors.Solve(b);
                double condition = dense.InfinityNorm() * dense.Inverse().InfinityNorm();
                Largest(n, i => x[i] - expected[i]).Should().BeLessThan(1e-13 * condition * expected.InfinityNorm());
            }
        });

    [Theory]
    [MemberData(nameof(Paths))]
    public void Entries_may_have_any_scale_and_jump_by_many_decades(int bits, bool periodic) =>
        Gen.Int.Check(100, seed =>
        {
            // With the column sums as the right-hand side, a symmetric matrix has the solution 1.
            var random = new Random(seed);
            double spread = new[] { 0, 3, 20, 60, 150 }[random.Next(5)];
            double centre = (150 - spread) * random.Next(-1, 2);
            double Entry(int _) => Math.Pow(10, centre + (spread * ((2 * random.NextDouble()) - 1)));
            var matrix = Matrix(100, periodic, Entry, i => -Entry(i));
            using var factors = Factor(matrix, bits);
            double[] x = factors.Solve(matrix.ColumnSums);

            factors.IsPivoted.Should().BeFalse();
            Largest(100, i => x[i] - 1).Should().BeLessThan(1e-13);
        });

    [Theory]
    [MemberData(nameof(Paths))]
    public void Tails_are_flushed_but_tiny_solutions_are_kept(int bits, bool periodic)
    {
        using var factors = Factor(Matrix(10_000, periodic, _ => 1, _ => -10), bits);
        double[] x = factors.Solve(Values(10_000, i => i == 5000 ? 1 : 0));
        double[] tiny = factors.Solve(Values(10_000, i => i == 5000 ? 1e-200 : 0));
        double[] atEnd = factors.Solve(Values(10_000, i => i == 9999 ? 1e-200 : 0));

        x.Concat(tiny).Concat(atEnd).Count(double.IsSubnormal).Should().Be(0);
        (x[0], x[^1]).Should().Be((0, 0));
        x[5000].Should().BeApproximately(1 / Math.Sqrt(41), 1e-15);
        Largest(400, i => (tiny[4800 + i] * 1e200 / x[4800 + i]) - 1).Should().BeLessThan(1e-13);
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Singular_and_non_finite_matrices_are_refused(int bits, bool periodic)
    {
        using var factors = new TridiagonalFactors(40, bits);
        var identity = DiagonalOperator.Identity(40);
        var insulated = Matrix(40, periodic, _ => 0, i => -1.1 - Math.Sin(i), i => -1.3 - Math.Cos(i));
        factors.Prepare(0, identity, insulated).Should().BeFalse();
        factors.Prepare(double.NaN, identity, insulated).Should().BeFalse();
        foreach (double[] band in new[] { insulated.Lower, insulated.Upper, insulated.ColumnSums })
        {
            int entries = periodic || band == insulated.ColumnSums ? 40 : 39;
            for (int i = 0; i < entries; i++)
            {
                double kept = band[i];
                foreach (double bad in new[] { double.NaN, double.PositiveInfinity, double.NegativeInfinity })
                {
                    band[i] = bad;
                    factors.Prepare(1, identity, insulated).Should().BeFalse();
                }

                band[i] = kept;
            }
        }

        factors.Invoking(f => f.Solve(new double[40])).Should().Throw<InvalidOperationException>();
        factors.Prepare(1, identity, insulated).Should().BeTrue();
        factors.Solve(Values(40, i => i == 7 ? double.NaN : 1)).Should().Contain(v => double.IsNaN(v));
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Tiny_and_one_sided_couplings_stay_on_the_vector_path(int bits, bool periodic)
    {
        foreach (double weak in new[] { 0, 1e-10, 1e-20, 1e-80, 1e-310 })
        {
            foreach (var (lower, upper) in new[] { (weak, weak), (weak, 1e6), (1e6, weak) })
            {
                var matrix = Matrix(700, periodic, _ => 1, _ => -lower, _ => -upper);
                double[] b = Values(700, i => 2 + Math.Sin(i));
                using var factors = Factor(matrix, bits);

                (factors.IsPivoted, factors.SolveBits).Should().Be((false, bits));

                // The last pivot of a periodic matrix is a sum over all rows, so the last row collects the rounding of
                // them all.
                double limit = periodic ? 700 * VectorMath.Epsilon : 1e-15;
                BackwardError(matrix, factors.Solve(b), b).Should().BeLessThan(limit);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Dominance_by_rows_needs_no_pivoting_unless_periodic(int bits, bool periodic)
    {
        // Every row sums to 1, so the solution is 1. Some columns have negative sums, which the scan leaves to
        // single rows.
        var matrix = Matrix(700, periodic, _ => 0, i => i % 90 == 40 ? -9 : -1, _ => -1);
        for (int i = 0; i < 700; i++)
        {
            int before = (i + 699) % 700;
            matrix.ColumnSums[i] = 1 - matrix.Lower[before] - matrix.Upper[i] + matrix.Lower[i] + matrix.Upper[before];
        }

        using var factors = Factor(matrix, bits);
        double[] x = factors.Solve(Values(700, _ => 1));

        factors.IsPivoted.Should().Be(periodic);
        Largest(700, i => x[i] - 1).Should().BeLessThan(1e-14);
    }

    [Fact]
    public void A_zero_diagonal_is_pivoted()
    {
        using var factors = Factor(
            new TridiagonalOperator([1, 1, 1], [0, 0, 0, 0], [1, 1, 1]),
            TridiagonalSolver.VectorBits
        );
        factors.IsPivoted.Should().BeTrue();
        factors.Solve([2, 4, 6, 3]).Should().Equal(1, 2, 3, 4);
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Nothing_is_allocated_after_the_first_factorisation_and_results_repeat(int bits, bool periodic)
    {
        TridiagonalOperator mass = Matrix(99, periodic, _ => 2, _ => 1);
        TridiagonalOperator stiffness = Matrix(99, periodic, _ => 0, _ => -1);
        double[] b = Values(99, i => Math.Sin(i));
        double[] x = new double[100];
        using var factors = new TridiagonalFactors(99, bits);
        factors.Prepare(3, mass, stiffness);
        double[] first = factors.Solve(b);

        long before = GC.GetAllocatedBytesForCurrentThread();
        factors.Prepare(-0.3, mass, stiffness);
        factors.Solve(b, default, x.AsSpan(1));
        bool pivoted = factors.IsPivoted;
        factors.Prepare(3, mass, stiffness);
        factors.Solve(b, default, x.AsSpan(1));
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().Be(0);

        (pivoted, factors.IsPivoted).Should().Be((true, false));
        x[1..].Should().Equal(first);
    }

    [Fact]
    public void Mismatched_sizes_are_named()
    {
        DiagonalOperator two = DiagonalOperator.Identity(2);
        DiagonalOperator three = DiagonalOperator.Identity(3);
        new TridiagonalSolver()
            .Invoking(s => s.Create(two, three, new()))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("stiffness");
        using var solver = new TridiagonalSolver().Create(two, two, new());
        solver.Invoking(s => s.Prepare(1, three, two)).Should().Throw<ArgumentException>().WithParameterName("mass");
        solver
            .Invoking(s => s.Solve(new double[3]))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("rightHandSide");
    }

    /// <summary>A diagonal or tridiagonal matrix whose columns may lack up to the deficit of being dominant.</summary>
    private static LinearOperator RandomOperator(Random random, int n, double deficit)
    {
        double Signed(int _) => (2 * random.NextDouble()) - 1;
        if (random.Next(4) == 0)
        {
            return new DiagonalOperator(Values(n, Signed));
        }

        bool periodic = random.Next(2) == 0;
        bool symmetric = random.Next(2) == 0;
        return Matrix(n, periodic, _ => random.NextDouble() - deficit, Signed, symmetric ? null : Signed);
    }

    private static Matrix<double> Dense(LinearOperator matrix) =>
        matrix is TridiagonalOperator bands
            ? CreateMatrix.Dense(matrix.Size, matrix.Size, (i, j) => bands[i, j])
            : CreateMatrix.DenseOfDiagonalArray(((DiagonalOperator)matrix).Entries);
}
