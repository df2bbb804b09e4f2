using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The span of a run, cut into segments at its breakpoints. Times that differ only by rounding count as one.
/// </summary>
internal sealed class Timeline
{
    /// <summary>The share of the span by which a time that is the sum of many steps may be off.</summary>
    public const double SummedRounding = 1e-12;

    private readonly SteppingMode _stepping;

    public Timeline(double start, double end, IEnumerable<double> breakpoints, SolverOptions options)
    {
        Start = Require.Finite(start);
        End = Require.Finite(end);
        if (end < start)
        {
            throw RunsBackward(start, end);
        }

        Span = Require.Finite(end - start);
        IEnumerable<double> doseTimes = options.Doses?.Select(dose => dose.Time) ?? [];
        Breakpoints = [.. breakpoints, .. options.Breakpoints ?? [], .. doseTimes];
        Array.Sort(Breakpoints);
        _stepping = options.Stepping;
        if (options.OutputTimes is { } times)
        {
            const string Name = nameof(options.OutputTimes);
            Outputs = WithoutRepeats([.. times.Select(time => Within(time, start, end, Name))]);
        }
        else if (_stepping != SteppingMode.Free)
        {
            throw new ArgumentException($"Stepping is {_stepping}, which needs OutputTimes.", nameof(options));
        }
        else if (options.OnOutput is not null)
        {
            throw new ArgumentException("OnOutput needs OutputTimes.", nameof(options));
        }
    }

    public double Start { get; }

    public double End { get; }

    public double Span { get; }

    /// <summary>All the breakpoints, in order.</summary>
    public double[] Breakpoints { get; }

    /// <summary>The output times, in order; null if every step is kept.</summary>
    public double[]? Outputs { get; }

    /// <summary>How far apart two computations of one time can be.</summary>
    public static double Rounding(double time) => 4 * VectorMath.Epsilon * Math.Abs(time);

    /// <summary>The time within the span that <paramref name="time"/> stands for.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is outside by more than rounding explains.</exception>
    public static double Within(double time, double start, double end, string name)
    {
        double slack = Math.Max(Rounding(time), SummedRounding * (end - start));
        bool isInside = double.IsFinite(time) && time >= start - slack && time <= end + slack;
        return isInside
            ? Math.Clamp(time, start, end)
            : throw Require.OutOfRange(name, time, Invariant($"from {start} to {end}"));
    }

    /// <summary>The index of a time in a sorted array, or else of the first entry after it.</summary>
    public static int IndexAtOrAfter(double[] sorted, double time)
    {
        int index = Array.BinarySearch(sorted, time);
        return index < 0 ? ~index : index;
    }

    /// <summary>The number of different breakpoints between the start and the end.</summary>
    public int CountInnerBreakpoints()
    {
        int count = 0;
        double last = Start;
        foreach (double time in Breakpoints)
        {
            if (time > last && time < End)
            {
                count++;
                last = time;
            }
        }

        return count;
    }

    /// <summary>The output time that a step from <paramref name="time"/> must not pass, or the end.</summary>
    public double OutputStop(double time)
    {
        if (_stepping == SteppingMode.Free || Outputs is null)
        {
            return End;
        }

        int index;
        if (_stepping == SteppingMode.Strict || time == Start)
        {
            index = IndexAtOrAfter(Outputs, Math.BitIncrement(time + Rounding(time)));
        }
        else
        {
            // The interval that holds the present time has had its step, so the next step may leave it.
            index = IndexAtOrAfter(Outputs, time - Rounding(time)) + 1;
        }

        return index < Outputs.Length ? Outputs[index] : End;
    }

    /// <summary>The segment from <paramref name="origin"/> to the next breakpoint or the end.</summary>
    public Segment From(double origin)
    {
        // Breakpoints that only rounding sets apart from the origin are behind, and data are read after the last one.
        int index = IndexAtOrAfter(Breakpoints, origin);
        double dataStart = origin;
        while (index < Breakpoints.Length && Breakpoints[index] - origin <= Rounding(origin))
        {
            dataStart = Math.Min(Breakpoints[index], End);
            index++;
        }

        double next = index < Breakpoints.Length ? Math.Min(Breakpoints[index], End) : End;
        Segment segment = Segment.Inside(origin, dataStart, next);
        bool isLast = End - next <= Rounding(End);
        return isLast ? segment with { End = End } : segment;
    }

    private static ArgumentOutOfRangeException RunsBackward(double start, double end) =>
        new(
            nameof(end),
            Invariant($"end must be at or after the start, {start}, but is {end}. ")
                + Invariant($"To pose a terminal-value problem, solve in τ = T − t with T = {start}: ")
                + Invariant($"give the terminal values as the initial ones, and solve from 0 to {start - end}. ")
                + "Functions of time then take T − τ, and the time derivative changes sign."
        );

    // A set would take several times the memory of a long list of times.
    private static double[] WithoutRepeats(double[] sorted)
    {
        int count = 0;
        foreach (double time in sorted)
        {
            if (count == 0 || time > sorted[count - 1])
            {
                sorted[count] = time;
                count++;
            }
        }

        return count == sorted.Length ? sorted : sorted[..count];
    }
}
