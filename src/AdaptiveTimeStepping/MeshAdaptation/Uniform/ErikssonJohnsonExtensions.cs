namespace AdaptiveTimeStepping;

/// <summary>
/// The method of Eriksson, Johnson and Lennblad, "Optimal error estimates and adaptive time and space step control for
/// linear parabolic problems".
/// </summary>
public static class ErikssonJohnsonExtensions
{
    /// <summary>
    /// Solves by dG(1) and linear finite elements, choosing the step and one mesh size for each step. Every mesh is the
    /// equation's grid with all cells halved some number of times. The method rests on parabolic smoothing, and does
    /// not suit problems in which flow or growth dominates.
    /// </summary>
    /// <param name="equation">
    /// The equation. Its grid is the coarsest mesh, and must be fine enough to notice the source.
    /// </param>
    /// <param name="start">The time of the initial values.</param>
    /// <param name="end">The time to reach.</param>
    /// <param name="tolerance">
    /// The error allowed at any time against the equation's own solution: absolute, in the norm √∫ u² xᵐ dx.
    /// </param>
    /// <param name="options">Output times, events, doses and limits.</param>
    /// <exception cref="ArgumentException">The input is invalid.</exception>
    /// <exception cref="SolverException">
    /// The run failed, or needs more than <see cref="AdaptiveOptions.NodeLimit"/> nodes.
    /// </exception>
    /// <exception cref="SolverCanceledException">The run was cancelled.</exception>
    public static AdaptiveSolution1D SolveErikssonJohnson(
        this Diffusion1D equation,
        double start,
        double end,
        double tolerance,
        AdaptiveOptions? options = null
    )
    {
        Require.Positive(tolerance);
        Require.NotNull(equation).RequireAdaptable(nameof(SolveErikssonJohnson));
        if (equation.PointSources.Count > 0)
        {
            throw new ArgumentException(
                $"{nameof(SolveErikssonJohnson)} needs a solution without corners, so it takes no PointSources. "
                    + "Use SolveAdaptive.",
                nameof(equation)
            );
        }

        return Solve(new AdaptiveProblem(equation, start, end, tolerance, options ?? new AdaptiveOptions(), Solve));
    }

    private static AdaptiveSolution1D Solve(AdaptiveProblem problem)
    {
        string scheme = UniformMeshSteps.Scheme.Name;
        var run = new AdaptiveRun(problem, problem.Options.Shared, scheme, controller: "ErikssonJohnson");
        using var integrator = new UniformMeshIntegrator(run, new NodeForecast(problem));
        TimeLoop loop = run.Begin(integrator);
        while (loop.StepToward(problem.End)) { }

        return run.Solution;
    }
}
