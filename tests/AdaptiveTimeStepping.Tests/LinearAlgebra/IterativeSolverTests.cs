using CsCheck;
using static AdaptiveTimeStepping.Tests.IterativeCases;

namespace AdaptiveTimeStepping.Tests;

public class IterativeSolverTests
{
    private static readonly string[] Kinds =
    [
        "plain",
        "jump",
        "checkers",
        "anisotropic",
        "graded",
        "axisymmetric",
        "periodic",
        "insulated",
        "flow",
    ];

    public static TheoryData<string> AllKinds => [.. Kinds];

    [Theory]
    [MemberData(nameof(AllKinds))]
    public void Multigrid_iterations_grow_by_at_most_half_for_ten_times_the_unknowns(string kind)
    {
        int Iterations(params int[] shape)
        {
            (DiagonalOperator mass, StencilOperator stiffness) = Grid(kind, shape);
            (LinearSolveResult result, double error) = Recover(Suited(stiffness), 10, mass, stiffness, 1e-7);
            error.Should().BeLessThan(2e-7);
            return result.Iterations;
        }

        Iterations(158, 161).Should().BeLessThanOrEqualTo((int)(1.5 * Iterations(50, 51))).And.BeLessThan(40);
        Iterations(30, 32, 33).Should().BeLessThanOrEqualTo((int)(1.5 * Iterations(14, 15, 15))).And.BeLessThan(40);
    }

    [Fact]
    public void Grids_of_any_shape_are_solved_at_any_shift_and_scale() =>
        Gen.Select(Gen.OneOfConst(Kinds), Gen.Int[1, 12].Array[1, 3], Gen.Int[-2, 12], Gen.Int[-150, 150])
            .Check(300, sample =>
            {
                (string kind, int[] shape, int shiftExponent, int scaleExponent) = sample;
                (DiagonalOperator mass, StencilOperator stiffness) = Grid(kind, shape);
                (LinearSolveResult result, double error) = Recover(
                    Suited(stiffness),
                    Math.Pow(10, shiftExponent),
                    mass,
                    stiffness,
                    1e-8,
                    Math.Pow(10, scaleExponent)
                );
                result.Converged.Should().BeTrue();
                error.Should().BeLessThan(1e-7);
            });

    [Theory]
    [InlineData("plain")]
    [InlineData("jump")]
    [InlineData("flow")]
    public void The_goal_bounds_the_error_with_weaker_preconditioners_too(string kind)
    {
        (DiagonalOperator mass, StencilOperator stencil) = Grid(kind, 30, 30);
        SparseOperator sparse = new SparseSum().Form([1], [stencil]);
        double[] diagonal = [.. Enumerable.Range(0, mass.Size).Select(i => sparse.Values[sparse.IndexOf(i, i)])];
        LinearOperator[] forms =
        [
            sparse,
            new MatrixFreeOperator(mass.Size, sparse.Apply, diagonal: diagonal),
            new MatrixFreeOperator(mass.Size, sparse.Apply),
        ];
        int[] iterations = Array.ConvertAll(forms, form =>
        {
            (LinearSolveResult result, double error) = Recover(Suited(stencil), 10, mass, form, 1e-6);
            error.Should().BeLessThan(1e-6);
            return result.Iterations;
        });

        iterations[0].Should().BeLessThan(iterations[1] / 2);
    }

    [Fact]
    public void A_preconditioner_of_the_users_own_is_used()
    {
        (DiagonalOperator mass, StencilOperator stiffness) = Grid("checkers", 20, 20);
        Recover(new ConjugateGradientSolver { Preconditioner = new BandedSolver() }, 1, mass, stiffness, 1e-8)
            .Result.Should()
            .Be(new LinearSolveResult(true, 1));
    }

    [Fact]
    public void An_indefinite_matrix_is_reported()
    {
        (DiagonalOperator mass, StencilOperator stiffness) = Grid("plain", 30, 30);
        LinearOperator[] forms =
        [
            stiffness,
            new SparseSum().Form([1], [stiffness]),
            new MatrixFreeOperator(900, stiffness.Apply),
        ];
        foreach (LinearOperator form in forms)
        {
            Recover(new ConjugateGradientSolver(), -100, mass, form, 1e-8).Result.Converged.Should().BeFalse();
        }
    }

    [Fact]
    public void Preparing_and_solving_again_allocate_nothing()
    {
        (DiagonalOperator mass, StencilOperator stiffness) = Grid("jump", 30, 30);
        using ShiftedSolver solver = new ConjugateGradientSolver().Create(mass, stiffness, new InnerProduct());
        double[] solution = new double[900];
        long before = 0;
        for (int shift = 1; shift <= 2; shift++)
        {
            before = GC.GetAllocatedBytesForCurrentThread();
            solver.Prepare(shift, mass, stiffness);
            solver.Solve(mass.Diagonal, default, solution);
        }

        (GC.GetAllocatedBytesForCurrentThread() - before).Should().Be(0);
    }

    [Theory]
    [InlineData("plain", new[] { 10, 20 }, typeof(BandedSolver))]
    [InlineData("plain", new[] { 60, 60 }, typeof(ConjugateGradientSolver))]
    [InlineData("flow", new[] { 12, 12, 12 }, typeof(BiconjugateGradientSolver))]
    public void The_default_follows_structure_and_size(string kind, int[] shape, Type expected)
    {
        (DiagonalOperator mass, StencilOperator stiffness) = Grid(kind, shape);
        LinearSolver chosen = RoutingPolicy.Instance.For(mass, stiffness);
        LinearSolver first = chosen is SwitchingSolver switching ? switching.Iteration : chosen;
        first.Should().BeOfType(expected);
    }

    [Fact]
    public void Bad_settings_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>("ToleranceFactor", () =>
            new ConjugateGradientSolver { ToleranceFactor = double.NaN }
        );
        Assert.Throws<ArgumentOutOfRangeException>("MaxIterations", () =>
            new BiconjugateGradientSolver { MaxIterations = 0 }
        );
    }
}
