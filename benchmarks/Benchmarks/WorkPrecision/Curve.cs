namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The runs of one method on one problem, at falling tolerances.</summary>
internal sealed record Curve(string Method, bool IsPeer)
{
    public List<(double Tolerance, double Error, double Seconds)> Runs { get; } = [];

    /// <summary>The runs that no other beats in both time and error, from the quickest on.</summary>
    public IEnumerable<(double Tolerance, double Error, double Seconds)> Front =>
        Runs.Where(run => !Runs.Any(other => other.Error <= run.Error && other.Seconds < run.Seconds))
            .OrderBy(run => run.Seconds);

    /// <summary>The time for an error, interpolated along the front on logarithmic axes; NaN if no run reached it.</summary>
    public double SecondsFor(double error)
    {
        (double Tolerance, double Error, double Seconds)[] front = [.. Front];
        int index = Array.FindIndex(front, run => run.Error <= error);
        return index < 0 ? double.NaN
            : index == 0 ? front[0].Seconds
            : front[index].Seconds
                * Math.Pow(
                    front[index - 1].Seconds / front[index].Seconds,
                    Math.Log(error / front[index].Error) / Math.Log(front[index - 1].Error / front[index].Error)
                );
    }
}
