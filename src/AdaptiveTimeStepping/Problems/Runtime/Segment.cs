namespace AdaptiveTimeStepping;

/// <summary>
/// A stretch of time on which the data are smooth. Schemes count time from its <paramref name="Origin"/>, so they can
/// take steps far below the spacing of doubles there.
/// </summary>
/// <param name="Origin">The time at which it starts.</param>
/// <param name="End">The time at which it ends.</param>
/// <param name="First">The earliest time at which data are read.</param>
/// <param name="Last">The latest time at which data are read.</param>
internal readonly record struct Segment(double Origin, double End, double First, double Last)
{
    // Data are read a few roundings away from either end, since the user's own time of a jump is rounded too.
    private const double RelativeMargin = 4 * VectorMath.Epsilon;

    // The margin after t = 0 is below this in any run that is shorter than 10¹⁰.
    private const double NearlyZero = 1e-20;

    public double Length => End - Origin;

    /// <summary>
    /// A segment whose data are read just inside (after, end), so on the right side of a jump however the user wrote
    /// it.
    /// </summary>
    public static Segment Inside(double origin, double after, double end)
    {
        double first = after + Margin(after, end - origin);
        double last = end - Margin(end, end - origin);
        double middle = after + ((end - after) / 2);
        return new Segment(origin, end, Math.Min(first, middle), Math.Max(last, middle));
    }

    /// <summary>A time at which data were read, as a message gives it: the margin after t = 0 is left out.</summary>
    public static double Shown(double time) => Math.Abs(time) < NearlyZero ? 0 : time;

    /// <summary>The segment ended early, at a jump that was found in it.</summary>
    public Segment Until(double jump)
    {
        double last = Math.Max(First, Inside(Origin, Origin, jump).Last);
        return this with { End = jump, Last = last };
    }

    /// <summary>The user's time at which data are read, for a time counted from the origin.</summary>
    public double DataTime(double elapsed) => Math.Clamp(Origin + elapsed, First, Last);

    // The length keeps the margin positive at t = 0.
    private static double Margin(double time, double length) =>
        RelativeMargin * Math.Max(Math.Abs(time), VectorMath.Epsilon * length);
}
