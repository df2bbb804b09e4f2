using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// A run of generalised-α. The method's own derivative v is u′ at a time that lags by (αm − αf) times the last step.
/// The weights allow for that lag, which keeps second order when the step changes; on equal steps they are those of
/// Jansen, Whiting and Hulbert.
/// </summary>
internal sealed class GeneralizedAlphaRun(ProblemRun problem, double damping) : SchemeRun
{
    private readonly StageSolver _stages = StageSolver.For(problem);

    // αf, which equals γ; αm = 2αf − ½.
    private readonly double _alpha = 1 / (1 + damping);

    // The difference quotients and the sizes of the last attempt and of the two steps before it. u′ at a restart counts
    // as the quotient of a step of size 0.
    private readonly double[][] _quotients = VectorMath.Allocate(3, problem.Size);
    private readonly double[] _sizes = new double[3];

    // The history, as storage rates: v, the rate at the start of the step, and what the two carry into the stage.
    private readonly double[] _laggingRate = new double[problem.Size];
    private readonly double[] _startRate = new double[problem.Size];
    private readonly double[] _carried = new double[problem.Size];
    private double _shift;

    // NaN until it is asked for.
    private double _error;
    private bool _hasHistory;
    private bool _isAccepted;

    public override int InterpolantDegree => IsFirstStep ? 1 : 2;

    private bool IsFirstStep => _sizes[1] == 0;

    /// <summary>αm − αf.</summary>
    private double Lag => _alpha - 0.5;

    public override void Restart(ReadOnlySpan<double> state)
    {
        _sizes[1] = 0;
        _hasHistory = false;
        _isAccepted = false;
    }

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        // The history moves only now, so that the interpolant of an accepted step stays valid until the next attempt.
        if (_isAccepted)
        {
            AdvanceHistory(state);
        }
        else if (!_hasHistory)
        {
            StartHistory(step, state);
        }

        // With D the difference quotient, v + w(D − v) = (1 − αf) u′(start) + αf u′(end), so u′(end) = σ Δu − carried.
        double weight = WeightAt(_alpha, step.Size);
        _sizes[0] = step.Size;
        _shift = weight / (_alpha * step.Size);
        _error = double.NaN;
        VectorMath.Combine((weight - 1) / _alpha, _laggingRate, damping, _startRate, _carried);

        // Solving for Δu keeps D free of cancellation, however short the step.
        _stages.SolveForChange(step.End, _shift, _carried, state, next);
        TensorPrimitives.Multiply(next, 1 / step.Size, _quotients[0]);
        VectorMath.AddScaled(1, state, next);
    }

    public override double EstimateError()
    {
        if (double.IsNaN(_error))
        {
            _error = MeasureError();
        }

        return _error;
    }

    public override void Accept() => _isAccepted = true;

    // The parabola through the last three states. The first step is linear: on rough data u′ at a restart is far too
    // steep to use.
    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    )
    {
        base.Interpolate(fraction, state, next, result);
        if (!IsFirstStep)
        {
            double bend = fraction * (fraction - 1) * _sizes[0] * (_sizes[0] / (_sizes[0] + _sizes[1]));
            VectorMath.AddScaled(bend, _quotients[0], result);
            VectorMath.AddScaled(-bend, _quotients[1], result);
        }
    }

    /// <summary>The w for which v + w(D − v) is u′ at a fraction of the step, D being u′ at its middle.</summary>
    private double WeightAt(double fraction, double size)
    {
        double lag = Lag * (_sizes[1] / size);
        return (fraction + lag) / (0.5 + lag);
    }

    private double MeasureError()
    {
        double size = _sizes[0];
        if (IsFirstStep)
        {
            // Only u″ is known yet, so this is the error of a first-order step.
            return problem.Norm.Of([size / 2, -size / 2], _quotients);
        }

        // C τ² (τ + τ₋)/2 · u‴ with C = 1/12 + (αf − ½)², and u‴ from the third divided difference.
        double constant = (1.0 / 12) + (Lag * Lag);
        double newerPair = size + _sizes[1];
        double olderPair = _sizes[1] + _sizes[2];
        double scale = 3 * constant * size * (size / (newerPair + _sizes[2]));
        double ratio = newerPair / olderPair;
        return problem.Norm.Of([scale, -scale * (1 + ratio), scale * ratio], _quotients);
    }

    private void StartHistory(in TimeStep step, ReadOnlySpan<double> state)
    {
        InitialSlope.Compute(problem, step.Start, step.Size, state, _stages.Scratch, _quotients[1]);
        ReadOnlySpan<double> rate = _stages.StorageRate(state, 0, _quotients[1]);
        rate.CopyTo(_startRate);
        rate.CopyTo(_laggingRate);
        _hasHistory = true;
    }

    private void AdvanceHistory(ReadOnlySpan<double> state)
    {
        ReadOnlySpan<double> rate = _stages.StorageRate(state, _sizes[0], _quotients[0]);
        double weight = WeightAt(1 - Lag, _sizes[0]);
        VectorMath.Combine(1 - weight, _laggingRate, weight, rate, _laggingRate);
        VectorMath.Combine(_shift * _sizes[0], rate, -1, _carried, _startRate);

        double[] oldest = _quotients[2];
        _quotients[2] = _quotients[1];
        _quotients[1] = _quotients[0];
        _quotients[0] = oldest;
        _sizes[2] = _sizes[1];
        _sizes[1] = _sizes[0];
        _isAccepted = false;
    }
}
