using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The span of a run, cut into segments at its breakpoints. Times that differ only by rounding count as one.</summary>
internal sealed class Timeline
{
    private readonly double[] _breakpoints;

    public Timeline(double start, double end, IEnumerable<double> breakpoints)
    {
        Start = Require.Finite(start);
        End = Require.Finite(end) >= start ? end : throw Require.OutOfRange(nameof(end), end, Invariant($"at or after the start, {start}"));
        Require.Finite(end - start);
        _breakpoints = [.. breakpoints];
        Array.Sort(_breakpoints);
    }

    public double Start { get; }

    public double End { get; }

    /// <summary>How far apart two computations of one time can be.</summary>
    public static double Rounding(double time) => 4 * VectorMath.Epsilon * Math.Abs(time);

    /// <summary>The time within the span that <paramref name="time"/> stands for. A sum of many steps may overshoot by more than one rounding.</summary>
    public static double Within(double time, double start, double end, string name)
    {
        double slack = Math.Max(Rounding(time), 1e-12 * (end - start));
        return double.IsFinite(time) && time >= start - slack && time <= end + slack
            ? Math.Clamp(time, start, end)
            : throw Require.OutOfRange(name, time, Invariant($"from {start} to {end}"));
    }

    /// <summary>The segment from <paramref name="origin"/> to the next breakpoint or the end.</summary>
    public Segment From(double origin)
    {
        int index = Array.BinarySearch(_breakpoints, origin);
        index = index < 0 ? ~index : index;
        double after = origin;
        for (; index < _breakpoints.Length && _breakpoints[index] - origin <= Rounding(origin); index++)
        {
            after = Math.Min(_breakpoints[index], End);
        }

        double next = index < _breakpoints.Length ? Math.Min(_breakpoints[index], End) : End;
        Segment segment = Segment.Inside(origin, after, next);
        return End - next <= Rounding(End) ? segment with { End = End } : segment;
    }
}
