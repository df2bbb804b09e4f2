namespace AdaptiveTimeStepping;

/// <summary>Looks for what M, A or f do that was not declared: jumps, poles, and extremes still to come.</summary>
/// <param name="problem">The run.</param>
/// <param name="state">Gives the state reached, at which nonlinear terms are read.</param>
internal sealed class JumpSearch(ProblemRun problem, Func<double[]> state)
{
    /// <summary>The share of a value below which a change is rounding.</summary>
    public const double Rounding = 1e-11;

    // A pole is told by growth over these shares of the segment, both far below what any step could resolve.
    private const double NearPole = 1e-12;
    private const double NearerPole = 1e-18;
    private const double GrowthToNearer = 2;
    private const double GrowthToPole = 100;

    private readonly Func<double, double>[] _signals = DataSignals.Of(problem, state);

    /// <summary>The first of the user's times that lies past a jump in an interval, or null if none is found.</summary>
    /// <param name="from">The start of the interval, counted from the last restart.</param>
    /// <param name="to">Its end.</param>
    /// <param name="least">The share of a value by which it must jump to count.</param>
    public double? Find(double from, double to, double least)
    {
        double start = problem.Segment.DataTime(from);
        double end = problem.Segment.DataTime(to);
        double? earliest = null;
        foreach (Func<double, double> signal in _signals)
        {
            double stop = earliest ?? end;
            var change = new ValueChange(signal, (start, signal(start)), (stop, signal(stop))) { LeastShare = least };
            earliest = change.FindJump() ?? earliest;
        }

        return earliest;
    }

    /// <summary>Whether a part of the data grows without bound toward the start of the segment.</summary>
    public bool StartsAtPole() => Array.Exists(_signals, HasPoleAtStart);

    /// <summary>
    /// The times since the restart, from <paramref name="from"/> to the end of the segment, at which a part of the data
    /// is least or greatest.
    /// </summary>
    public IEnumerable<double> Extremes(double from)
    {
        foreach (Func<double, double> signal in _signals)
        {
            (double timeOfLeast, double timeOfGreatest) = ExtremesOf(signal, from);
            yield return timeOfLeast;
            yield return timeOfGreatest;
        }
    }

    private bool HasPoleAtStart(Func<double, double> signal)
    {
        double nearer = MagnitudeAt(NearerPole);
        return MagnitudeAt(0) > GrowthToPole * nearer && nearer > GrowthToNearer * MagnitudeAt(NearPole);

        double MagnitudeAt(double share) => Math.Abs(signal(problem.Segment.DataTime(share * problem.Duration)));
    }

    private (double TimeOfLeast, double TimeOfGreatest) ExtremesOf(Func<double, double> signal, double from)
    {
        (double Value, double Time) least = (double.PositiveInfinity, from);
        (double Value, double Time) greatest = (double.NegativeInfinity, from);
        double remaining = problem.Duration - from;
        for (double offset = 0; offset < remaining; offset = SampleSchedule.Next(offset, problem.Duration))
        {
            double time = from + offset;
            double value = signal(problem.Segment.DataTime(time));
            least = value <= least.Value ? (value, time) : least;
            greatest = value >= greatest.Value ? (value, time) : greatest;
        }

        return (least.Time, greatest.Time);
    }
}
