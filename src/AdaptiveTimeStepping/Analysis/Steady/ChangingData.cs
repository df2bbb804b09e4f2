namespace AdaptiveTimeStepping;

/// <summary>Tells data that change with time from those that only could, such as a lambda that ignores its t.</summary>
internal static class ChangingData
{
    // The data are read at times that rise by this factor, which is in step with no usual period, over this range.
    private const double Ratio = Math.PI;
    private const double FirstTime = 1e-9;
    private const double LastTime = 1e12;

    /// <exception cref="ArgumentException">The residual of a state changes with time.</exception>
    public static void Refuse(LinearProblem problem, double[] state, ProblemRun host, string name = "time")
    {
        ProblemRun run = host.ForResidualsOf(problem);
        run.Segment = new Segment(0, LastTime, double.MinValue, double.MaxValue);
        if (problem.AllBreakpoints.Any() || Changes(run, state))
        {
            throw new ArgumentException(
                $"The data change with time, so there is no one steady state. Give the {name} at which to "
                    + "hold them, or use SolvePeriodic.",
                name
            );
        }
    }

    private static bool Changes(ProblemRun run, double[] state)
    {
        (double[] first, double[] later) = (new double[run.Size], new double[run.Size]);
        run.Residual(0, state, first);
        try
        {
            for (double time = FirstTime; time < LastTime; time *= Ratio)
            {
                run.Residual(time, state, later);
                if (!VectorMath.AreIdentical(first, later))
                {
                    return true;
                }
            }

            return false;
        }
        catch (StepFailureException)
        {
            return true;
        }
    }
}
