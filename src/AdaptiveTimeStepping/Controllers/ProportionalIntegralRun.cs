namespace AdaptiveTimeStepping;

/// <summary>Gustafsson's PI step rule on a scheme's error estimate.</summary>
internal sealed class ProportionalIntegralRun(ProblemRun problem, SchemeRun attempts) : ControllerRun
{
    // The share of the tolerance that steps aim for. A higher one means fewer steps and more rejections.
    private const double Target = 0.5;

    // Gustafsson's gains, which are divided by the order + 1.
    private const double IntegralGain = 0.3;
    private const double ProportionalGain = 0.4;

    // The estimate speaks only for steps of about the last size, so the factor on the step is limited.
    private const double LeastFactorIfRejected = 0.1;
    private const double LeastFactorIfAccepted = 0.2;
    private const double MostFactor = 5;

    // It keeps the factor finite when a step is exact.
    private const double LeastError = 1e-10;

    // Far below the target the estimate is mostly rounding, and its trend means nothing.
    private const double LeastErrorForTrend = 0.01 * Target;

    private readonly FirstStep _first = new(problem);
    private double _size;
    private double _lastError;
    private bool _wasRejected;

    public override void Restart(ReadOnlySpan<double> state)
    {
        _size = _first.Size(state);
        _lastError = double.NaN;
        _wasRejected = false;
    }

    public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state) => new(_size);

    public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        double error = Math.Max(attempts.EstimateError(), LeastError);
        double exponent = 1.0 / (step.Order + 1);
        double factor = Math.Pow(Target / error, exponent);
        if (!(error <= 1))
        {
            // An estimate of NaN gets the deepest cut.
            _size = step.Size * double.MaxNumber(factor, LeastFactorIfRejected);
            _wasRejected = true;
            return false;
        }

        if (_lastError > LeastErrorForTrend)
        {
            factor = Math.Pow(factor, IntegralGain) * Math.Pow(_lastError / error, ProportionalGain * exponent);
        }

        factor = Math.Clamp(factor, LeastFactorIfAccepted, _wasRejected ? 1 : MostFactor);

        // A step that was cut far short for a stop says little about the one proposed.
        bool wasCutShort = step.Size < _size / 2;
        if (!wasCutShort || factor < 1)
        {
            _size = step.Size * DeadBand.Apply(factor);
            _lastError = error;
        }

        _wasRejected = false;
        return true;
    }
}
