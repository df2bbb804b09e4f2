namespace AdaptiveTimeStepping;

/// <summary>
/// The longest step for a scheme that sees the data only at the ends of its steps, and so could pass over a pulse.
/// Steps grow gradually from the start of the run and from each corner in the data, as in <see cref="SampleSchedule"/>.
/// </summary>
internal sealed class PulseStepLimit(ProblemRun problem, double span)
{
    /// <summary>As a share of the span.</summary>
    public const double LongestStep = 1.0 / PulseMemory.FewestSamples;

    // Takes the place of SampleSchedule.GapAfterStart once a solution with general data moves.
    private const double GapOnceMoving = 0.5;

    // A smooth solution does not make a step miss its local tolerance by this factor, so the data have a corner there.
    private const double ErrorAtCorner = 10;

    // The first limit after a corner, as a share of the step that failed there.
    private const double CutAtCorner = 0.25;

    private readonly double _start = problem.Origin;
    private readonly double _firstLimit = StartsMonotone(problem, span) ? span : SampleSchedule.NarrowestPulse * span;
    private bool _hasMoved;
    private double _lastCorner = double.NegativeInfinity;
    private double _limitAtCorner;

    /// <summary>The longest step from one of the user's times.</summary>
    public double At(double time)
    {
        double widest = Math.Min(LongestStep * span, problem.Work.Pulses.WidestGap(time));
        return Math.Min(widest, Math.Min(LimitAfterStart(time), LimitAfterCorner(time)));
    }

    /// <summary>Learns of an attempt, and of its error over the local tolerance.</summary>
    public void NoteAttempt(in TimeStep step, double error, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        if (!_hasMoved && problem.Problem.HasGeneralPart)
        {
            _hasMoved = Differ(state, next);
        }

        // The first step after a restart is a guess, and the failures that close in on one corner count once.
        double end = problem.Origin + step.End;
        bool hasMetCorner = step.Start > 0 && error > ErrorAtCorner;
        if (hasMetCorner && end - _lastCorner > _limitAtCorner)
        {
            _lastCorner = end;
            _limitAtCorner = Math.Max(CutAtCorner * step.Size, SampleSchedule.FirstGap * span);
        }
    }

    /// <summary>Whether only scalar weights change, and none turns back while the steps would be growing.</summary>
    private static bool StartsMonotone(ProblemRun problem, double span)
    {
        LinearProblem data = problem.Problem;
        double length = Math.Min(LongestStep / GapOnceMoving * span, problem.Duration);
        try
        {
            bool isMonotone = FaultAhead.Guard(data.InnerProduct, () =>
                !data.HasGeneralPart && data.Weights.All(weight => IsMonotone(weight, problem.Segment, length, span))
            );
            return data.InnerProduct.Largest(isMonotone ? 0 : 1) == 0;
        }
        catch (FaultAhead)
        {
            // The steps will meet the fault when they get there, and what comes before it is kept.
            return false;
        }
    }

    private static bool IsMonotone(Func<double, double> weight, Segment segment, double length, double span)
    {
        double last = weight(segment.First);
        bool rises = false;
        bool falls = false;
        double offset = 0;
        while (offset < length)
        {
            offset = SampleSchedule.Next(offset, span, SampleSchedule.GapAfterStart);
            double value = weight(segment.DataTime(offset));
            rises |= value > last;
            falls |= value < last;
            if (rises && falls)
            {
                return false;
            }

            last = value;
        }

        return true;
    }

    // A weight that turns back costs many steps anyway, and a body at rest is waiting for something. So only general
    // data with a solution that moves get the faster growth.
    private double LimitAfterStart(double time)
    {
        double growth = _hasMoved ? GapOnceMoving : SampleSchedule.GapAfterStart;
        return Math.Max(_firstLimit, growth * (time - _start));
    }

    private double LimitAfterCorner(double time)
    {
        double gap = SampleSchedule.GapAfterJump * (time - _lastCorner);
        if (gap > span)
        {
            return span;
        }

        // The limit rises by doubling, so that factorisations last.
        int doublings = gap > _limitAtCorner ? Math.ILogB(gap / _limitAtCorner) : 0;
        return Math.ScaleB(_limitAtCorner, doublings);
    }

    private bool Differ(ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        double change = 0;
        for (int i = 0; i < state.Length; i++)
        {
            change = Math.Max(change, Math.Abs(next[i] - state[i]));
        }

        InnerProduct sums = problem.Problem.InnerProduct;
        return sums.Largest(change) > JumpSearch.Rounding * sums.Largest(VectorMath.MaxMagnitude(state));
    }
}
