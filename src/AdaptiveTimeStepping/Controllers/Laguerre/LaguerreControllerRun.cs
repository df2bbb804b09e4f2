namespace AdaptiveTimeStepping;

/// <summary>
/// A <see cref="LaguerreController"/> at work. A step's order is that of the state kept, one above the order whose
/// error is tested.
/// </summary>
internal sealed class LaguerreControllerRun(ProblemRun problem, int schemeOrder, SchemeRun attempts) : ControllerRun
{
    // The share ϱ of the tolerance that steps aim for.
    private const double Target = 0.25;

    // The lowest order with a correction to estimate the error by.
    private const int LeastOrder = 2;

    // A rejected step is cut by at least this much, and by more if it is rejected again.
    private const double MildestFirstCut = 0.9;
    private const double MildestLaterCut = 0.5;

    // Above this order, the rounding of a varying source must stay within this share of the relative tolerance.
    private const int AlwaysUsableOrder = 3;
    private const double RoundingShare = 0.1;

    private readonly FirstStep _first = new(problem);
    private readonly int _maxOrder = UsableOrder(problem, schemeOrder);
    private TimeStep _lastAccepted;
    private double _lastError;
    private double _size;
    private int _order;
    private int _rejections;
    private bool _isCutShort;

    public override void Restart(ReadOnlySpan<double> state)
    {
        _size = _first.Size(state);
        _order = LeastOrder;
        _rejections = 0;
        _lastAccepted = default;
    }

    public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state)
    {
        _isCutShort = remaining < _size / 2;
        return new StepProposal(_size, _order);
    }

    public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        Span<double> errors = stackalloc double[step.Order - 1];
        for (int j = 1; j < step.Order; j++)
        {
            errors[j - 1] = attempts.EstimateError(j);
        }

        (int bestTested, double factor) = LeastWorkRule.Choose(errors, Target);
        int bestOrder = bestTested + 1;
        double error = errors[^1];
        if (!(error <= 1))
        {
            Reject(step, bestOrder, factor);
            return false;
        }

        // A step that was cut far short for a stop says little about the one proposed.
        if (!_isCutShort || factor < 1)
        {
            _order = NextOrder(step, error, bestOrder, factor);
            _size = step.Size * DeadBand.Apply(_rejections > 0 ? Math.Min(factor, 1) : factor);
        }

        _rejections = 0;
        _lastAccepted = step;
        _lastError = error;
        return true;
    }

    /// <summary>The highest order, up to the scheme's, at which the rounding of the source does no harm.</summary>
    private static int UsableOrder(ProblemRun problem, int order)
    {
        if (!problem.SourceVaries())
        {
            return order;
        }

        double allowed = RoundingShare * problem.Norm.RelativeTolerance;
        while (order > AlwaysUsableOrder && LaguerreSourceRule.Rounding(order) > allowed)
        {
            order--;
        }

        return order;
    }

    /// <summary>The wanted order, but below that of the step if there is one below it.</summary>
    private static int OrderBelow(in TimeStep step, int wanted) =>
        Math.Max(LeastOrder, Math.Min(wanted, step.Order - 1));

    private void Reject(in TimeStep step, int bestOrder, double factor)
    {
        _rejections++;
        if (_rejections == 1)
        {
            _order = bestOrder;
            _size = step.Size * Math.Min(factor, MildestFirstCut);
        }
        else
        {
            // Repeated failures point to rough or noisy data, which a high order only amplifies.
            _order = OrderBelow(step, bestOrder);
            _size = step.Size * Math.Min(factor, MildestLaterCut);
        }
    }

    private int NextOrder(in TimeStep step, double error, int bestOrder, double factor)
    {
        // The error of a higher order is not known until it is tried, so it is tried whenever the highest known wins.
        bool couldGain = bestOrder == step.Order && factor < LeastWorkRule.MostFactor;
        bool shouldRaise = couldGain && _rejections == 0;
        int order = Math.Min(shouldRaise ? bestOrder + 1 : bestOrder, _maxOrder);

        // An error that does not fall with the step is noise, which a lower order amplifies less.
        bool hasShrunk = step.Order == _lastAccepted.Order && step.Size < _lastAccepted.Size;
        bool isNoise = hasShrunk && error >= _lastError;
        return isNoise && factor < 1 ? OrderBelow(step, order) : order;
    }
}
