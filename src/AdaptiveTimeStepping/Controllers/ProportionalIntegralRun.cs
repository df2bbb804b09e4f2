namespace AdaptiveTimeStepping;

/// <summary>Gustafsson's PI step rule on a scheme's error estimate.</summary>
internal sealed class ProportionalIntegralRun(ProblemRun problem, SchemeRun attempts) : ControllerRun
{
    private const double Target = 0.5;
    private const double LeastFactor = 0.1;
    private const double MostFactor = 5;

    // A smaller gain is not worth a new factorisation.
    private const double HeldBelow = 1.2;

    private readonly FirstStep _first = new(problem);
    private double _size;
    private double _lastError;
    private bool _wasRejected;

    public override void Restart(ReadOnlySpan<double> state) =>
        (_size, _lastError, _wasRejected) = (_first.Size(state), double.NaN, false);

    public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state) => new(_size);

    public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        double error = Math.Max(attempts.EstimateError(), 1e-10),
            exponent = 1.0 / (step.Order + 1);
        double factor = Math.Pow(Target / error, exponent);
        if (!(error <= 1))
        {
            (_size, _wasRejected) = (step.Size * (factor > LeastFactor ? factor : LeastFactor), true);
            return false;
        }

        // Far below the target the estimate is mostly rounding, and its trend means nothing.
        if (_lastError > 0.01 * Target)
        {
            factor = Math.Pow(factor, 0.3) * Math.Pow(_lastError / error, 0.4 * exponent);
        }

        factor = Math.Clamp(factor, 2 * LeastFactor, _wasRejected ? 1 : MostFactor);
        if (step.Size >= _size / 2 || factor < 1)
        {
            // A step that was cut far short for a stop says little about the one proposed.
            (_size, _lastError) = (step.Size * (factor is > 0.95 and < HeldBelow ? 1 : factor), error);
        }

        _wasRejected = false;
        return true;
    }
}
