namespace AdaptiveTimeStepping;

/// <summary>The unknowns of a run on a tensor grid.</summary>
/// <param name="Layout">Where the unknowns sit.</param>
/// <param name="Span">The times that have been reached.</param>
/// <param name="Duration">The length of the whole run.</param>
/// <param name="Read">Reads the unknowns at a time, from an offset on.</param>
internal sealed record GridHistory(
    GridLayout Layout,
    ITrajectory Span,
    double Duration,
    Action<double, int, Span<double>> Read
)
{
    public GridProfile At(double t)
    {
        // A point on a Dirichlet face reads no unknown, but its time must have been kept all the same.
        Read(t, 0, []);
        return new GridProfile(this, t, FixedMeshHistory.DataTime(t, Span));
    }

    /// <summary>A time close to <paramref name="t"/>, with no jump between them, for a difference quotient of the data.</summary>
    public double Near(double t)
    {
        double step = Math.Max(1e-7 * Duration, 64 * Timeline.Rounding(t));
        return t - step <= Span.Start || Array.Exists(Span.History.Breakpoints, time => time >= t - step && time < t)
            ? t + step
            : t - step;
    }
}
