namespace AdaptiveTimeStepping;

/// <summary>How soon after a jump the solution needs resolving.</summary>
internal static class TimeToBend
{
    /// <summary>The time in which the solution's curvature amounts to the tolerance; infinite if that cannot be told.</summary>
    public static double At(
        ProblemRun problem,
        double time,
        double limit,
        ReadOnlySpan<double> state,
        Span<double> load,
        Span<double> rate
    )
    {
        problem.Norm.Weigh(state);
        if (!problem.Norm.HasScale)
        {
            // A state at rest takes its scale from where the source is driving it.
            problem.Residual(time + (0.01 * limit), state, load);
            problem.Solve(time, 100 / limit, load, new LinearSolveGoal { RelativeError = 0.1 }, rate);
            problem.Norm.Weigh(rate);
        }

        // M u″ = f′ − A u′, here with the opposite sign.
        double lag = Math.Max(1e-6 * limit, 1e3 * VectorMath.Epsilon * Math.Abs(problem.Origin + time));
        problem.Derivative(time, state, rate);
        problem.Stiffness(time).Apply(rate, load);
        problem.AddSource(time, 1 / lag, load);
        problem.AddSource(time + lag, -1 / lag, load);
        problem.SolveMass(time, load, rate);
        double bend = Math.Sqrt(2 / problem.Norm.Of(rate));
        return bend > 0 ? bend : double.PositiveInfinity;
    }
}
