namespace AdaptiveTimeStepping.Tests;

public sealed class AdaptiveVariantTests
{
    public static TheoryData<string> Names => [.. AdaptiveVariants.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_tolerance_holds_from_a_single_cell(string name)
    {
        (Diffusion1D equation, Func<double, double, double> exact, double end) = AdaptiveVariants.Make(
            name,
            cells: 1,
            p: 0.37
        );
        AdaptiveSolution1D solution = equation.SolveAdaptive(0, end, 2e-3);
        Assert.InRange(
            KnownSolutions.LargestError(solution, exact, equation.Geometry, 1 + (solution.Times.Count / 10)),
            0,
            2e-3
        );
        Assert.Equal(exact(1, end), solution.StateAt(end)[^1], 2e-3);
    }

    [Fact]
    public void The_first_doubles_after_a_late_jump_are_read_by_the_clock_of_the_steps()
    {
        (Diffusion1D equation, Func<double, double, double> exact, double end) = AdaptiveVariants.Make(
            "jump",
            cells: 7,
            p: 1
        );
        AdaptiveSolution1D solution = equation.SolveAdaptive(0, end, 3e-5);
        Assert.All(solution.Times.Where(t => t > 1.013).Take(8), t =>
            Assert.InRange(KnownSolutions.Error(solution, exact, t), 1e-6, 3e-5)
        );
    }

    [Fact]
    public void A_thin_heavy_layer_does_not_spoil_its_neighbour()
    {
        // With k c alike in both layers, stretching x makes them one.
        static double Exact(double x, double t) => KnownSolutions.Hat(x < 0.51 ? x : 0.51 + (1000 * (x - 0.51)), t);
        double[] edges = [0, 0.51, 0.51049];
        Diffusion1D equation = KnownSolutions.Equation(Exact) with
        {
            Grid = Grid1D.Layered(edges, 2),
            Conductivity = Coefficient.Layered(edges, [1, 1e-3]),
            Capacity = Coefficient.Layered(edges, [1, 1e3]),
        };
        Assert.InRange(KnownSolutions.LargestError(equation.SolveAdaptive(0, 0.015, 6e-5), Exact), 2e-6, 6e-5);
    }

    [Fact]
    public void A_run_whose_errors_grow_is_repeated()
    {
        (Diffusion1D equation, Func<double, double, double> exact, double end) = AdaptiveVariants.Make(
            "growth",
            cells: 2,
            p: 0.5
        );
        var progress = new Latest();
        bool isRepeated = false;
        equation = equation with
        {
            Initial = x =>
            {
                isRepeated |= progress.Time > 0;
                return exact(x, 0);
            },
        };
        AdaptiveSolution1D solution = equation.SolveAdaptive(0, end, 2e-3, new() { Progress = progress });
        Assert.True(isRepeated);
        Assert.InRange(KnownSolutions.LargestError(solution, exact), 2e-3 / 30, 2e-3);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_node_limit_that_lies_ahead_is_refused_long_before_it_is_met(bool isUniform)
    {
        Diffusion1D rest = KnownSolutions.Equation((_, _) => 0) with { Right = Boundary.Dirichlet(t => t * t) };
        SolverException refusal = Assert.Throws<SolverException>(() =>
            isUniform ? rest.SolveErikssonJohnson(0, 1, 1e-14) : rest.SolveAdaptive(0, 1, 1e-14)
        );
        Assert.Equal(FailureCause.NodeLimit, refusal.Cause);
        Assert.All(Assert.IsType<AdaptiveSolution1D>(refusal.PartialSolution).Steps, step =>
            Assert.InRange(step.NodeCount, 0, 200_000)
        );

        // Interpolation on 2²⁰ cells misses h² ‖u″‖ / √120, and ‖u″‖ is near 1 at the end.
        Assert.InRange(Assert.NotNull(refusal.ReachableAccuracy), 8e-14, 1e-10);
    }

    private sealed class Latest : IProgress<SolverProgress>
    {
        public double Time { get; private set; }

        public void Report(SolverProgress value) => Time = value.Time;
    }
}
