namespace AdaptiveTimeStepping;

/// <summary>The unknowns of a run on a grid or a mesh.</summary>
/// <param name="Span">The times that have been reached.</param>
/// <param name="Duration">The length of the whole run.</param>
/// <param name="Read">Reads the unknowns.</param>
internal abstract record StateHistory(ITrajectory Span, double Duration, StateReader Read)
{
    // The step of a difference quotient, as a share of the run. It trades the error of the formula against rounding.
    private const double DifferenceShare = 1e-7;

    // Far from t = 0 the step is at least this many roundings of the time, so that it does not vanish.
    private const double LeastRoundings = 64;

    public FieldContext Context { get; init; } = FieldContext.Alone;

    /// <summary>
    /// A time close to <paramref name="t"/>, with no jump between them, for a difference quotient of the data.
    /// </summary>
    public double Near(double t)
    {
        double step = Math.Max(DifferenceShare * Duration, LeastRoundings * Timeline.Rounding(t));
        bool followsJump = Array.Exists(Span.History.Breakpoints, time => time >= t - step && time < t);
        return t - step <= Span.Start || followsJump ? t + step : t - step;
    }

    /// <summary>The time at which to read the user's functions, for a time that can be read.</summary>
    protected double DataTime(double t)
    {
        // A point on a held boundary reads no unknown, but its time must have been kept all the same.
        Read(t, 0, []);
        return FixedMeshHistory.DataTime(t, Span);
    }
}
