namespace AdaptiveTimeStepping;

/// <summary>Foresees that a run will meet the node limit, from a small copy of it: with linear elements, the nodes grow as 1/√tolerance.</summary>
internal static class NodeForecast
{
    /// <summary>The sum of nodes over the steps from which a run is costly enough to look ahead.</summary>
    public const long Worthwhile = 100_000;

    // One level of the mesh, so that only a clear case is refused.
    private const double Margin = 4;
    private const double Loosening = 100;
    private const int MostTrials = 8;

    /// <exception cref="NodeLimitFailure">The copy needs more than its share of the nodes.</exception>
    public static void Check(
        AdaptiveRecorder run,
        double tolerance,
        Func<double, AdaptiveOptions, AdaptiveSolution1D> solve
    )
    {
        int maxNodes = run.Options.NodeLimit;
        double ratio = maxNodes / Math.Max(2100, 32.0 * run.Size),
            loose = Margin * tolerance * ratio * ratio;
        if (ratio < 8)
        {
            return;
        }

        AdaptiveOptions small = run.Options with
        {
            NodeLimit = (int)(maxNodes / ratio),
            OutputTimes = [run.Timeline.End],
            Progress = null,
        };
        for (int trial = 0; trial < MostTrials && double.IsFinite(loose); trial++, loose *= Loosening)
        {
            try
            {
                double share = (double)solve(loose, small).Steps.Max(step => step.NodeCount) / maxNodes,
                    reachable = Margin * loose * share * share;
                if (trial > 0 && reachable > tolerance)
                {
                    throw new NodeLimitFailure(tolerance, maxNodes, reachable);
                }

                return;
            }
            catch (SolverException failure)
            {
                // The run itself will report any other failure when it gets there.
                if (failure.Cause != FailureCause.NodeLimit)
                {
                    return;
                }
            }
        }
    }
}
