using MathNet.Numerics.LinearAlgebra;
using static AdaptiveTimeStepping.Tests.SolverCases;

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// What every linear solver must do. The tridiagonal one gets grids of one row, and conjugate gradients get no flow.
/// </summary>
public class LinearSolverContractTests
{
    public static TheoryData<string> Solvers => [.. All];

    public static TheoryData<string> DirectSolvers => [.. Direct];

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Symmetric_and_nonsymmetric_systems_of_any_size_are_solved(string name)
    {
        foreach ((int width, int height) in new[] { (1, 1), (2, 1), (3, 1), (5, 1), (9, Height(name)) })
        {
            foreach (double drift in new[] { 0, Drift(name) })
            {
                ShouldSolve(name, 0.7, Mass(width, height), Grid(width, height, drift));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void One_workspace_follows_changes_of_shift_values_and_pattern(string name)
    {
        int height = Height(name);
        LinearOperator mass = DiagonalOperator.Identity(9 * height);
        LinearOperator stiffness = Operator(name, Grid(9, height));
        using ShiftedSolver solver = Create(name, mass, stiffness);
        foreach (double shift in new[] { 1, 1e9, 0, 1e-3, 1 })
        {
            solver.ShouldInvert(shift, mass, stiffness);
        }

        solver.ShouldInvert(1, mass, Operator(name, 50 * Grid(9, height)));
        solver.ShouldInvert(1, Operator(name, Mass(height, 9)), stiffness);
        solver.ShouldInvert(1, mass, Operator(name, Grid(height, 9, 0.6)));
        solver.ShouldInvert(1, mass, mass);
        solver.ShouldInvert(1, mass, stiffness);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Units_do_not_matter(string name)
    {
        foreach (double unit in new[] { 1e-100, 1e100 })
        {
            ShouldSolve(name, 0.7, unit * Mass(9, Height(name)), unit * Grid(9, Height(name), Drift(name)));
        }
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_zero_right_hand_side_gives_zero(string name)
    {
        using ShiftedSolver solver = Prepared(name, 0, out int size);
        double[] solution = Wave(size);

        solver.Solve(new double[size], default, solution).Converged.Should().BeTrue();
        solution.Should().OnlyContain(value => value == 0);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Solves_repeat_exactly_and_allocate_nothing(string name)
    {
        foreach (double drift in new[] { 0, Drift(name) })
        {
            using ShiftedSolver solver = Prepared(name, drift, out int size);
            double[] right = Wave(size);
            double[] first = new double[size];
            double[] second = new double[size];
            solver.Solve(right, default, first);
            long before = GC.GetAllocatedBytesForCurrentThread();
            solver.Solve(right, default, second);

            (GC.GetAllocatedBytesForCurrentThread() - before).Should().Be(0);
            second.Should().Equal(first);
        }
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_singular_matrix_is_reported_and_the_workspace_still_serves(string name)
    {
        double[][][] singular =
        [
            [
                [0],
            ],
            [
                [1, -1],
                [-1, 1],
            ],
            [
                [2, 1, 0],
                [1, 2, 0],
                [0, 0, 0],
            ],
        ];
        foreach (double[][] rows in singular)
        {
            LinearOperator stiffness = Operator(name, Matrix<double>.Build.DenseOfRowArrays(rows));
            LinearOperator mass = DiagonalOperator.Identity(stiffness.Size);
            using ShiftedSolver solver = Create(name, mass, stiffness);

            // An iterative method may find out only when it solves.
            bool seemsRegular = solver.Prepare(0, mass, stiffness);
            if (seemsRegular && !Direct.Contains(name))
            {
                seemsRegular = solver.Solve(Wave(mass.Size), default, new double[mass.Size]).Converged;
            }

            seemsRegular.Should().BeFalse();
            solver.ShouldInvert(1, mass, stiffness);
        }
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Misuse_is_refused(string name)
    {
        LinearOperator two = DiagonalOperator.Identity(2);
        LinearOperator three = DiagonalOperator.Identity(3);
        FluentActions
            .Invoking(() => Create(name, two, three))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("stiffness");
        FluentActions
            .Invoking(() => Create(name, null, two))
            .Should()
            .Throw<ArgumentNullException>()
            .WithParameterName("mass");

        using ShiftedSolver solver = Create(name, two, two);
        solver
            .Invoking(s => s.Solve(new double[2], default, new double[2]))
            .Should()
            .Throw<InvalidOperationException>();
        solver.Invoking(s => s.Prepare(1, three, three)).Should().Throw<ArgumentException>();
        solver.Prepare(1, two, two);
        solver
            .Invoking(s => s.Solve(new double[3], default, new double[2]))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("rightHandSide");
        solver
            .Invoking(s => s.Solve(new double[2], default, new double[1]))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("solution");
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Matrices_that_a_solver_cannot_handle_are_refused(string name)
    {
        LinearOperator mass = DiagonalOperator.Identity(9);
        LinearOperator drifting = Operator("", Grid(3, 3, 0.5));
        (LinearOperator, bool)[] cases =
        [
            (drifting, name is "tridiagonal" or "cg"),
            (new Opaque(Operator("", Grid(3, 3))), Direct.Contains(name)),
        ];
        foreach ((LinearOperator stiffness, bool isRefused) in cases)
        {
            Action solve = () => Create(name, mass, stiffness).ShouldInvert(1, mass, stiffness);
            if (isRefused)
            {
                solve.Should().Throw<ArgumentException>();
            }
            else
            {
                solve();
            }
        }
    }

    [Theory]
    [MemberData(nameof(DirectSolvers))]
    public void Direct_solvers_pivot_for_indefinite_matrices(string name)
    {
        ShouldSolve(name, 0, Mass(2, 1), Matrix<double>.Build.DenseOfRowArrays([0, 1], [1, 0]));
        ShouldSolve(name, -2.9, Mass(9, Height(name)), Grid(9, Height(name)));
        ShouldSolve(name, 1e-14, Mass(10, 1), Grid(10, 1, 0.3).Map(value => value == 4 ? 0 : value));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Unknowns_of_very_different_sizes_are_all_accurate(string name)
    {
        int height = Height(name);
        int decades = Direct.Contains(name) ? 40 : 2;
        double[] scales = [.. Enumerable.Range(0, 9 * height).Select(i => Math.Pow(10, decades * Math.Sin(i / 9.0)))];
        LinearOperator mass = new DiagonalOperator([.. scales.Select(scale => scale * scale)]);
        LinearOperator stiffness = Operator(
            name,
            Grid(9, height).MapIndexed((i, j, value) => scales[i] * scales[j] * value)
        );

        Create(name, mass, stiffness)
            .ShouldInvert(1, mass, stiffness, 1e-8, [.. Wave(mass.Size).Zip(scales, (value, scale) => value / scale)]);
    }

    [Theory]
    [InlineData("banded")]
    [InlineData("sparse")]
    public void Equations_in_very_different_units_do_not_mislead_the_pivoting(string name) =>
        ShouldSolve(
            name,
            0,
            Mass(9, 7),
            Grid(9, 7, 0.5).MapIndexed((i, _, value) => Math.Pow(10, 60 * Math.Sin(i * i)) * value)
        );

    private static int Height(string name) => name == "tridiagonal" ? 1 : 7;

    private static ShiftedSolver Create(string name, LinearOperator mass, LinearOperator stiffness) =>
        Solver(name).Create(mass, stiffness, new InnerProduct());

    private static ShiftedSolver Prepared(string name, double drift, out int size)
    {
        LinearOperator stiffness = Operator(name, Grid(9, Height(name), drift));
        size = stiffness.Size;
        LinearOperator mass = DiagonalOperator.Identity(size);
        ShiftedSolver solver = Create(name, mass, stiffness);
        solver.Prepare(1, mass, stiffness).Should().BeTrue();
        return solver;
    }

    private static void ShouldSolve(string name, double shift, Matrix<double> mass, Matrix<double> stiffness)
    {
        LinearOperator m = Operator(name, mass);
        LinearOperator a = Operator(name, stiffness);
        using ShiftedSolver solver = Create(name, m, a);
        solver.ShouldInvert(shift, m, a);
    }
}
