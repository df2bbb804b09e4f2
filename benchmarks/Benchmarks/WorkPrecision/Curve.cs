namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The runs of one method on one problem, at falling tolerances.</summary>
internal sealed record Curve(string Method, bool IsPeer)
{
    public List<Run> Runs { get; } = [];

    /// <summary>The runs that no other beats in both time and error, from the quickest on.</summary>
    public IEnumerable<Run> Front => Runs.Where(run => !IsBeaten(run)).OrderBy(run => run.Seconds);

    /// <summary>
    /// The time for an error, interpolated along the front on logarithmic axes; NaN if no run reached it.
    /// </summary>
    public double SecondsFor(double error)
    {
        Run[] front = [.. Front];
        int index = Array.FindIndex(front, run => run.Error <= error);
        if (index < 0)
        {
            return double.NaN;
        }

        Run finer = front[index];
        if (index == 0)
        {
            return finer.Seconds;
        }

        Run coarser = front[index - 1];
        double fraction = Math.Log(error / finer.Error) / Math.Log(coarser.Error / finer.Error);
        return finer.Seconds * Math.Pow(coarser.Seconds / finer.Seconds, fraction);
    }

    private bool IsBeaten(Run run) => Runs.Any(other => other.Error <= run.Error && other.Seconds < run.Seconds);

    internal sealed record Run(double Tolerance, double Error, double Seconds);
}
