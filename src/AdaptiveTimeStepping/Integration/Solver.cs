namespace AdaptiveTimeStepping;

/// <summary>The one-call way to integrate a <see cref="LinearProblem"/>.</summary>
public static class Solver
{
    /// <summary>Integrates from <paramref name="start"/> to <paramref name="end"/>.</summary>
    /// <exception cref="ArgumentException">The input is invalid. Nothing was computed.</exception>
    /// <exception cref="SolverException">The run failed on the way.</exception>
    /// <exception cref="SolverCanceledException">The run was cancelled.</exception>
    public static Solution Solve(this LinearProblem problem, double start, double end, SolverOptions? options = null)
    {
        using var stepper = new Stepper(problem, start, end, options);
        stepper.AdvanceTo(end);
        return stepper.Solution;
    }
}
