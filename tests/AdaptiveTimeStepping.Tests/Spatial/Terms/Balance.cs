namespace AdaptiveTimeStepping.Tests;

/// <summary>Checks that what enters a run is what it gains.</summary>
internal static class Balance
{
    public static SolverOptions Tight => new() { RelativeTolerance = 1e-10 };

    /// <summary>The rate of change of the content at a time, by a central difference, is the inflow.</summary>
    public static void ShouldClose(SpatialSolution solution, double t, double inflow, double tolerance = 1e-5)
    {
        const double Step = 1e-4;
        double rate = (solution.Content(t + Step) - solution.Content(t - Step)) / (2 * Step);
        Math.Abs(rate).Should().BeGreaterThan(100 * tolerance);
        inflow.Should().BeApproximately(rate, tolerance);
    }

    public static double Inflow(this GridSolution solution, double t) =>
        Enum.GetValues<Face>().Take(solution is Solution2D ? 4 : 6).Sum(face => solution.BoundaryFlux(face, t));

    public static Grid1D Unit(int cells) => Grid1D.Uniform(0, 1, cells);

    /// <summary>A smoothly stretched grid of the unit interval.</summary>
    public static Grid1D Stretched(int cells) =>
        Grid1D.FromNodes(
            Enumerable
                .Range(0, cells + 1)
                .Select(i => (double)i / cells)
                .Select(s => s + (0.1 * Math.Sin(2 * Math.PI * s)))
        );

    public static Diffusion2D HeldAt(this Diffusion2D equation, Coefficient value)
    {
        var held = Boundary.Dirichlet(value);
        return equation with { Left = held, Right = held, Bottom = held, Top = held };
    }

    /// <summary>The mean iterations of a solve when an iterative solver is named.</summary>
    public static double IterationsPerSolve(Func<SolverOptions, Solution> solve, LinearSolver solver)
    {
        SolverStatistics work = solve(
            new SolverOptions
            {
                LinearSolver = solver,
                Scheme = new BackwardEuler(),
                Controller = new FixedStepController(0.25),
            }
        ).Statistics;
        work.FailedSolves.Should().Be(0);
        return (double)work.LinearIterations / work.LinearSolves;
    }
}
