using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The span of a run, cut into segments at its breakpoints. Times that differ only by rounding count as one.</summary>
internal sealed class Timeline
{
    private readonly double[] _breakpoints;
    private readonly SteppingMode _stepping;

    public Timeline(double start, double end, IEnumerable<double> breakpoints, SolverOptions options)
    {
        Start = Require.Finite(start);
        End =
            Require.Finite(end) >= start
                ? end
                : throw Require.OutOfRange(nameof(end), end, Invariant($"at or after the start, {start}"));
        Require.Finite(end - start);
        _breakpoints =
        [
            .. breakpoints,
            .. options.Breakpoints ?? [],
            .. options.Doses?.Select(dose => dose.Time) ?? [],
        ];
        Array.Sort(_breakpoints);
        Outputs = options.OutputTimes is { } times
            ? WithoutRepeats([.. times.Select(time => Within(time, start, end, nameof(options.OutputTimes)))])
            : null;
        _stepping = options.Stepping;
        if (_stepping != SteppingMode.Free && Outputs is null)
        {
            throw new ArgumentException($"Stepping is {_stepping}, which needs OutputTimes.", nameof(options));
        }

        if (options.OnOutput is not null && Outputs is null)
        {
            throw new ArgumentException("OnOutput needs OutputTimes.", nameof(options));
        }
    }

    public double Start { get; }

    public double End { get; }

    /// <summary>All the breakpoints, in order.</summary>
    public double[] Breakpoints => _breakpoints;

    public double[]? Outputs { get; }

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

    /// <summary>The output time that a step from <paramref name="time"/> must not pass, or the end.</summary>
    public double OutputStop(double time)
    {
        if (_stepping == SteppingMode.Free || Outputs is null)
        {
            return End;
        }

        // An interval that holds the present time has had its step.
        bool isStrict = _stepping == SteppingMode.Strict || time == Start;
        int index = Array.BinarySearch(Outputs, isStrict ? time + Rounding(time) : time - Rounding(time));
        index = index >= 0 ? index + 1 : ~index + (isStrict ? 0 : 1);
        return index < Outputs.Length ? Outputs[index] : End;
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

    // A set would take several times the memory of a long list of times.
    private static double[] WithoutRepeats(double[] sorted)
    {
        int count = 0;
        foreach (double time in sorted)
        {
            if (count == 0 || time > sorted[count - 1])
            {
                sorted[count++] = time;
            }
        }

        return count == sorted.Length ? sorted : sorted[..count];
    }
}
