using static AdaptiveTimeStepping.Tests.TridiagonalCases;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Whole runs of the default method on rows as other codes export them, against sums of sine modes.</summary>
public class ExportedRowsTests
{
    private const double Tolerance = 1e-9;

    public static TheoryData<string, bool> Solvers =>
        new()
        {
            { "default", false },
            { "default", true },
            { "banded", false },
            { "sparse", true },
            { "bicgstab", false },
            { "bicgstab", true },
        };

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Penalty_and_identity_rows_hold_their_values(string solver, bool isSparse)
    {
        foreach (int cells in new[] { 20, 67, 200 })
        {
            foreach (
                (double diagonal, bool keepsLinks) in new[] { (1e12, true), (1e30, true), (1e12, false), (1, false) }
            )
            {
                LinearProblem rod = HeldRod(cells, diagonal, keepsLinks, isSparse);
                Solution solution = rod.Solve(0, 0.1, Options(solver, 0.1));

                ShouldBeRight(solution, 0.1, Values(cells + 1, i => HeldRodValue(cells, i, 0.1)));
            }
        }
    }

    [Fact]
    public void The_reference_for_held_ends_has_the_known_value() =>
        HeldRodValue(20, 10, 0.1).Should().BeApproximately(0.263720, 5e-7);

    [Fact]
    public void Identity_rows_keep_the_slow_modes_of_a_fine_grid()
    {
        const int Cells = 20_000;
        Solution solution = HeldRod(Cells, 1, keepsLinks: false, isSparse: false)
            .Solve(0, 0.1, Options("default", 0.1));

        solution
            .ComponentAt(Cells / 2, 0.1)
            .Should()
            .BeApproximately(HeldRodValue(Cells, Cells / 2, 0.1), Tolerance / 4);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Scaling_the_rows_changes_nothing(string solver, bool isSparse)
    {
        const int N = 49;
        double[] scales = Values(N, i => Math.ScaleB(1, 40 * (7 * i % 10) / 9));
        LinearOperator stiffness = Band(N, i => (-2500 * scales[i], 5000 * scales[i], -2500 * scales[i]), isSparse);
        var problem = new LinearProblem(stiffness, Values(N, _ => 1)) { Mass = new DiagonalOperator(scales) };

        // The odd sine modes of a constant have the amplitudes 2 cot(θ/2) / (N + 1).
        double Mode(int i, double angle) =>
            2 / Math.Tan(angle / 2) / (N + 1) * Math.Sin(angle * (i + 1)) * Math.Exp(-50 * (1 - Math.Cos(angle)));
        double[] expected = Values(N, i => Values(25, k => Mode(i, ((2 * k) + 1) * Math.PI / (N + 1))).Sum());

        expected[5].Should().BeApproximately(0.6039645658, 1e-10);
        ShouldBeRight(problem.Solve(0, 0.01, Options(solver, 0.01)), 0.01, expected);
        ShouldBeRight(problem.Solve(0, 0.01, Options(solver, 0.01) with { OutputTimes = null }), 0.01, expected);

        // dG(1) has a tridiagonal solver of its own.
        Solution galerkin = problem.Solve(
            0,
            0.01,
            Options(solver, 0.01) with
            {
                Scheme = new DiscontinuousGalerkin(1),
            }
        );
        galerkin.ComponentAt(5, 0.01).Should().BeApproximately(expected[5], 1e-8);
    }

    private static SolverOptions Options(string solver, double end) =>
        new()
        {
            RelativeTolerance = Tolerance,
            AbsoluteTolerance = 1e-12,
            OutputTimes = [end],
            LinearSolver = solver == "default" ? null : SolverCases.Solver(solver),
        };

    private static void ShouldBeRight(Solution solution, double time, double[] expected) =>
        Largest(expected.Length, i => solution.ComponentAt(i, time) - expected[i]).Should().BeLessThan(Tolerance);

    /// <summary>Linear elements on (0, 1), cold at first, with the ends held at 1 and 0 by rows with no mass.</summary>
    private static LinearProblem HeldRod(int cells, double endDiagonal, bool keepsLinks, bool isSparse)
    {
        double h = 1.0 / cells;
        double endLink = keepsLinks ? -1 / h : 0;
        bool IsEnd(int i) => i == 0 || i == cells;
        LinearOperator stiffness = Band(
            cells + 1,
            i => IsEnd(i) ? (endLink, endDiagonal, endLink) : (-1 / h, 2 / h, -1 / h),
            isSparse
        );
        return new LinearProblem(stiffness, Values(cells + 1, i => i == 0 ? 1 : 0))
        {
            Mass = Band(cells + 1, i => IsEnd(i) ? (0, 0, 0) : (h / 6, 4 * h / 6, h / 6), isSparse),
            Source = RightHandSide.Constant(Values(cells + 1, i => i == 0 ? endDiagonal : 0)),
        };
    }

    /// <summary>The steady line, less its sine modes, each decaying at its rate in the discrete system.</summary>
    private static double HeldRodValue(int cells, int node, double time)
    {
        double Mode(double angle)
        {
            double rate = 12.0 * cells * cells * Math.Pow(Math.Sin(angle / 2), 2) / (2 + Math.Cos(angle));
            return Math.Sin(angle * node) / Math.Tan(angle / 2) / cells * Math.Exp(-rate * time);
        }

        return 1 - ((double)node / cells) - Values(cells - 1, k => Mode((k + 1) * Math.PI / cells)).Sum();
    }

    private static LinearOperator Band(
        int size,
        Func<int, (double Left, double Centre, double Right)> row,
        bool isSparse
    )
    {
        var band = new TridiagonalOperator(
            Values(size - 1, i => row(i + 1).Left),
            Values(size, i => row(i).Centre),
            Values(size - 1, i => row(i).Right)
        );
        return isSparse ? SolverCases.Sparse(size, Enumerable.Range(0, size).SelectMany(EntriesOf)) : band;

        IEnumerable<(int, int, double)> EntriesOf(int i) =>
            new[]
            {
                (i, Column: i - 1, row(i).Left),
                (i, Column: i, row(i).Centre),
                (i, Column: i + 1, row(i).Right),
            }.Where(entry => entry.Column >= 0 && entry.Column < size);
    }
}
