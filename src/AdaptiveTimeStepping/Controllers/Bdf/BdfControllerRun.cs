namespace AdaptiveTimeStepping;

/// <summary>A <see cref="BdfController"/> at work.</summary>
internal sealed class BdfControllerRun(ProblemRun problem, Scheme scheme, SchemeRun attempts, bool isEager)
    : ControllerRun
{
    // These are IDA's. A step grows only by doubling, and a cut lies between the mildest and the deepest.
    private const double Growth = 2;
    private const double MildestCut = 0.9;
    private const double DeepestCutIfAccepted = 0.5;
    private const double DeepestCutIfRejected = 0.25;
    private const double SafetyIfRejected = 0.9;
    private const double ErrorFloor = 0.0001;
    private const int RejectionsAtOwnOrder = 2;
    private const int MostRejections = 10;

    // Near a kink the error falls only as the step does, so a tight tolerance needs more cuts.
    private const int MostRejectionsAtKink = 25;

    // With sensitivities a step costs far more than its factorisation, so that is given up for less.
    private const double LeastGrowthWithSensitivities = 1.25;

    // From rest the slope says nothing, so the first step can be decades too long. One whose error passes this is
    // guessed again, with a cut that may go this deep, and does not count as a rejection.
    private const double FarOffError = 100;
    private const double DeepestFirstCut = 1e-4;

    // A stop between these numbers of steps away is reached in two equal steps. That leaves no sliver, from which the
    // step could only double its way back.
    private const double LeastStepsToSplit = 1.000001;
    private const double MostStepsToSplit = 1.5;

    private readonly FirstStep _first = new(problem);
    private TimeStep _lastAccepted;
    private double _size;
    private int _order;
    private int _equalSteps;
    private int _rejections;

    // While starting up, each step doubles and raises the order.
    private bool _isStartingUp;

    private bool IsFirstStep => _lastAccepted.Size == 0;

    public override void Restart(ReadOnlySpan<double> state)
    {
        _size = isEager ? _first.SizeByCurvature(state) : _first.Size(state);
        _order = scheme.MinOrder;
        _lastAccepted = default;
        _equalSteps = 0;
        _rejections = 0;
        _isStartingUp = true;
    }

    public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state)
    {
        bool wouldLeaveSliver = remaining > LeastStepsToSplit * _size && remaining < MostStepsToSplit * _size;
        return new StepProposal(wouldLeaveSliver ? remaining / 2 : _size, _order);
    }

    public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        double error = attempts.EstimateError();
        bool shouldLower = ShouldLowerOrder(step.Order);
        if (error <= 1)
        {
            Accept(step, shouldLower);
            return true;
        }

        if (IsFirstStep && error > FarOffError)
        {
            // The error of a first step goes as its square. Aim at a quarter of the tolerance.
            _size = step.Size * Math.Max(0.5 / Math.Sqrt(error), DeepestFirstCut);
        }
        else
        {
            Reject(step.Size, shouldLower ? step.Order - 1 : step.Order);
        }

        return false;
    }

    /// <summary>The next step over an accepted one. It is 1 in a dead band, where the factorisation is kept.</summary>
    private double FactorIfAccepted(double idealFactor)
    {
        if (idealFactor >= (problem.Variations is [] ? Growth : LeastGrowthWithSensitivities))
        {
            return Math.Min(idealFactor, Growth);
        }

        return idealFactor > 1 ? 1 : Math.Clamp(idealFactor, DeepestCutIfAccepted, MildestCut);
    }

    private void Accept(in TimeStep step, bool shouldLower)
    {
        bool repeatsLast = step.Size == _lastAccepted.Size && step.Order == _lastAccepted.Order;
        _equalSteps = repeatsLast ? _equalSteps + 1 : 1;
        if (shouldLower || step.Order >= scheme.Order)
        {
            _isStartingUp = false;
        }

        if (!_isStartingUp)
        {
            _order = shouldLower ? step.Order - 1 : ReconsiderOrder(step.Order);
            _size = step.Size * FactorIfAccepted(IdealFactor(_order));
        }
        else if (IsFirstStep)
        {
            // The second step repeats the first, so that order 2 starts from computed states alone.
            _order = step.Order;
            _size = step.Size;
        }
        else
        {
            _order = step.Order + 1;
            _size = Growth * step.Size;
        }

        _lastAccepted = step;
        _rejections = 0;
    }

    private void Reject(double size, int order)
    {
        _isStartingUp = false;
        _rejections++;
        if (_rejections >= (problem.Nonlinear is { HasMetKink: true } ? MostRejectionsAtKink : MostRejections))
        {
            throw new StepFailureException(
                FailureCause.StepUnderflow,
                _rejections == MostRejections
                    ? "The error test failed ten times in a row."
                    : "The error test keeps failing at a kink."
            );
        }

        double factor =
            _rejections == 1
                ? Math.Clamp(SafetyIfRejected * IdealFactor(order), DeepestCutIfRejected, MildestCut)
                : DeepestCutIfRejected;
        _size = size * factor;
        _order = _rejections <= RejectionsAtOwnOrder ? order : scheme.MinOrder;
    }

    /// <summary>The order falls when the scaled derivatives no longer shrink as the order rises.</summary>
    private bool ShouldLowerOrder(int order)
    {
        if (order <= scheme.MinOrder)
        {
            return false;
        }

        if (order == 2)
        {
            return ScaledDerivative(1) <= ScaledDerivative(2) / 2;
        }

        return Math.Max(ScaledDerivative(order - 1), ScaledDerivative(order - 2)) <= ScaledDerivative(order);
    }

    /// <summary>After order + 2 equal steps, picks the neighbouring order with the least scaled derivative.</summary>
    private int ReconsiderOrder(int order)
    {
        if (order >= scheme.Order || _equalSteps < order + 2)
        {
            return order;
        }

        double current = ScaledDerivative(order);
        double higher = ScaledDerivative(order + 1);
        if (order == 1)
        {
            return higher < current / 2 ? 2 : 1;
        }

        if (order > scheme.MinOrder && ScaledDerivative(order - 1) <= Math.Min(current, higher))
        {
            return order - 1;
        }

        return higher < current ? order + 1 : order;
    }

    /// <summary>T(q) = (q + 1) E(q), which estimates the scaled derivative of order q + 1.</summary>
    private double ScaledDerivative(int order) => (order + 1) * attempts.EstimateError(order);

    /// <summary>
    /// IDA's r: the factor on the step at which the error would be half the tolerance; 0 if not known.
    /// </summary>
    private double IdealFactor(int order)
    {
        double error = attempts.EstimateError(order);
        if (double.IsNaN(error))
        {
            error = attempts.EstimateError();
        }

        return double.IsNaN(error) ? 0 : Math.Pow((2 * error) + ErrorFloor, -1.0 / (order + 1));
    }
}
