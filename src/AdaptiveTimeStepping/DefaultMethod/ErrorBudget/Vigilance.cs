namespace AdaptiveTimeStepping;

/// <summary>
/// The longest step for a scheme that sees the data only at the ends of its steps, and so could pass over a pulse. Steps grow gradually
/// from the start of the run, and from each place where the data took the scheme by surprise.
/// </summary>
internal sealed class Vigilance(ProblemRun problem, double span)
{
    private const double LongestShare = 0.02;
    private const double ShareOnceMoving = 0.5;

    private readonly double _start = problem.Origin;
    private readonly double _first = IsCalm(problem, span) ? span : 10 * Lookout.FirstGap * span;
    private bool _hasMoved;
    private double _surprise = double.NegativeInfinity;
    private double _afterSurprise;

    /// <summary>Limits a step from a time in the user's reckoning.</summary>
    public double Limit(double time, double size)
    {
        // The limit rises by doubling, so that factorisations last.
        double since = Lookout.Share * (time - _surprise),
            wary = since > span
                ? span
                : Math.ScaleB(_afterSurprise, since > _afterSurprise ? Math.ILogB(since / _afterSurprise) : 0);

        // A weight that is not calm costs many steps anyway, and a body at rest waits for something. Only general data on the move get off lightly.
        double early = Math.Max(_first, (_hasMoved ? ShareOnceMoving : Lookout.ShareAtStart) * (time - _start));
        return Math.Min(
            Math.Min(Math.Min(size, LongestShare * span), problem.Work.Pulses.WidestGap(time)),
            Math.Min(early, wary)
        );
    }

    /// <summary>Learns of an attempt, to tell when a solution with general data begins to move.</summary>
    public void Watch(ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        if (!_hasMoved && problem.Problem.HasGeneralPart)
        {
            double change = 0;
            for (int i = 0; i < state.Length; i++)
            {
                change = Math.Max(change, Math.Abs(next[i] - state[i]));
            }

            InnerProduct sums = problem.Problem.InnerProduct;
            _hasMoved = sums.Largest(change) > 1e-11 * sums.Largest(VectorMath.MaxMagnitude(state));
        }
    }

    /// <summary>Learns of a step that failed by far more than a smooth solution makes one fail.</summary>
    public void Surprise(double end, double size)
    {
        // The failures that close in on one corner are one surprise.
        if (end - _surprise > _afterSurprise)
        {
            (_surprise, _afterSurprise) = (end, Math.Max(size / 4, Lookout.FirstGap * span));
        }
    }

    /// <summary>Whether all that changes are scalar weights, and none turns back while the steps would still be growing from the start.</summary>
    private static bool IsCalm(ProblemRun problem, double span)
    {
        double length = Math.Min(LongestShare / ShareOnceMoving * span, problem.Duration);
        LinearProblem data = problem.Problem;
        try
        {
            bool isCalm = FaultAhead.Guard(data.InnerProduct, () =>
                !data.HasGeneralPart && data.Weights.All(IsMonotone)
            );
            return data.InnerProduct.Largest(isCalm ? 0 : 1) == 0;
        }
        catch (FaultAhead)
        {
            // The steps will meet the fault when they get there, and what comes before it is kept.
            return false;
        }

        bool IsMonotone(Func<double, double> weight)
        {
            (double last, bool rises, bool falls) = (weight(problem.Segment.First), false, false);
            for (double offset = 0; offset < length && !(rises && falls); )
            {
                offset = Lookout.Next(offset, span, Lookout.ShareAtStart);
                double value = weight(problem.Segment.DataTime(offset));
                (last, rises, falls) = (value, rises || value > last, falls || value < last);
            }

            return !(rises && falls);
        }
    }
}
