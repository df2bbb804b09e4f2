namespace AdaptiveTimeStepping;

/// <summary>How soon after a jump the solution needs resolving.</summary>
internal static class TimeToBend
{
    // A state at rest is probed by one rough implicit step, of which this many would reach the limit.
    private const double ProbesInLimit = 100;
    private const double ProbeAccuracy = 0.1;

    // An implicit step over this share of the segment is as good as M⁻¹.
    private const double Instant = 1e-20;

    // f′ is a difference quotient over this share of the limit, but over no less than this many roundings of the time.
    private const double LagShare = 1e-6;
    private const double LeastLagRoundings = 1e3;

    /// <summary>The time in which the solution's curvature amounts to the tolerance.</summary>
    /// <param name="problem">The problem. Its norm is left weighed by the state.</param>
    /// <param name="time">The time of the state.</param>
    /// <param name="limit">The longest time that is of interest.</param>
    /// <param name="state">The state.</param>
    /// <param name="load">Workspace.</param>
    /// <param name="rate">Workspace.</param>
    /// <returns>The time, or infinity if it cannot be told.</returns>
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
            var goal = new LinearSolveGoal { RelativeError = ProbeAccuracy };
            problem.Residual(time + (1 / ProbesInLimit * limit), state, load);
            problem.Solve(time, ProbesInLimit / limit, load, goal, rate);
            problem.Norm.Weigh(rate);
        }

        // M u″ = f′ − A u′, here with the opposite sign.
        double leastLag = LeastLagRoundings * VectorMath.Epsilon * Math.Abs(problem.Origin + time);
        double lag = Math.Max(LagShare * limit, leastLag);
        problem.Residual(time, state, load);
        SolveForRate(problem, time, load, rate);
        problem.Stiffness(time).Apply(rate, load);
        SubtractChangeOfData(problem, time, lag, state, load, scratch: rate);
        SolveForRate(problem, time, load, rate);

        // t² ‖u″‖ / 2 = 1.
        double bend = Math.Sqrt(2 / problem.Norm.Of(rate));
        return bend > 0 ? bend : double.PositiveInfinity;
    }

    private static void SubtractChangeOfData(
        ProblemRun problem,
        double time,
        double lag,
        ReadOnlySpan<double> state,
        Span<double> load,
        Span<double> scratch
    )
    {
        if (!problem.IsNonlinear)
        {
            problem.AddSource(time, 1 / lag, load);
            problem.AddSource(time + lag, -1 / lag, load);
            return;
        }

        problem.Residual(time, state, scratch);
        VectorMath.AddScaled(1 / lag, scratch, load);
        problem.Residual(time + lag, state, scratch);
        VectorMath.AddScaled(-1 / lag, scratch, load);
    }

    /// <summary>Solves M x = b. Algebraic unknowns follow the others, as if their own data were constant.</summary>
    private static void SolveForRate(ProblemRun problem, double time, Span<double> load, Span<double> rate)
    {
        if (!problem.HasSingularMass)
        {
            problem.SolveMass(time, load, rate);
            return;
        }

        // The load of the algebraic rows is left out.
        double shift = 1 / (Instant * problem.Duration);
        ZeroRows.Mark(problem.Mass(time), rate);
        for (int i = 0; i < load.Length; i++)
        {
            load[i] = rate[i] == 0 ? 0 : shift * load[i];
        }

        problem.Solve(time, shift, load, new LinearSolveGoal { RelativeError = ProbeAccuracy }, rate);
    }
}
