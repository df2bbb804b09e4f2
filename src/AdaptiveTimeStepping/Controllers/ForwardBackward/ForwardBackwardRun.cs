namespace AdaptiveTimeStepping;

/// <summary>A <see cref="ForwardBackwardController"/> at work.</summary>
internal sealed class ForwardBackwardRun : ControllerRun
{
    // A step below this share of the usual one is a sliver before a stop.
    private const double Sliver = 0.1;

    private readonly ProblemRun _problem;
    private readonly ForwardBackwardController _settings;
    private readonly int _order;
    private readonly ExplicitMismatch _mismatch;
    private readonly RecentChange _change;
    private readonly List<StepTerms> _report = [];
    private StepTerms _terms;
    private double _proposed;

    // τₙ of the text; after a step that was cut short, the size that the run had reached.
    private double _usual;

    public ForwardBackwardRun(ProblemRun problem, ForwardBackwardController settings, int order)
    {
        (_problem, _settings, _order) = (problem, settings, order);
        (_mismatch, _change) = (new ExplicitMismatch(problem), new RecentChange(problem.Size, order));
        problem.Reserve(order + 2, 1);
    }

    public override object Report => _report;

    public override void Restart(ReadOnlySpan<double> state)
    {
        _change.Restart(state);
        _usual = _settings.MinStep;
    }

    public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state)
    {
        _terms = new StepTerms
        {
            OperatorChange = double.NaN,
            SourceChange = double.NaN,
            SolutionChange = double.NaN,
        };
        _proposed = _change.IsKnown ? Math.Max(_settings.MinStep, Predict(time, state)) : _settings.MinStep;
        return new(_proposed);
    }

    public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        _report.Add(_terms with { Time = _problem.Origin + step.Start, StepSize = step.Size });
        _usual = Math.Max(step.Size, Math.Min(_usual, _proposed));
        _change.Add(step.Size, next, Sliver * _usual);
        return true;
    }

    private double Predict(double time, ReadOnlySpan<double> state)
    {
        double longest = _settings.MaxGrowth * _usual,
            reach = Math.Min(longest, _problem.Duration - time);
        if (!(reach > 0))
        {
            return longest;
        }

        // The estimate is that of a step of `size`, and goes as the step to the power `order`.
        bool isRoundTrip = _settings.Estimate == ExplicitEstimate.SecondOrderRoundTrip;
        (double size, int order) = isRoundTrip ? (reach, _mismatch.RoundTripOrder) : (_usual, _order);
        _terms = isRoundTrip
            ? new StepTerms { SolutionChange = _mismatch.RoundTrip(time, reach, state) }
            : _mismatch.Terms(order, time, size, reach, state, _change);

        // Vabishchevich (3.10): the three terms are normed separately.
        double estimate = _terms.OperatorChange + _terms.SourceChange + _terms.SolutionChange;
        if (double.IsNaN(estimate))
        {
            throw new StepFailureException(
                FailureCause.BlowUp,
                "The explicit estimate is not finite: the solution is too large, or the mass matrix has become singular."
            );
        }

        // (4.4): two half steps differ from a whole one by τ²u″/4 in place of τ²u″, and at second order by τ³u‴/8 in
        // place of τ³u‴/4.
        double allowed = _settings.Tolerance * (_settings.Estimate == ExplicitEstimate.StepDoubling ? 4 / order : 1);
        return Math.Min(longest, size * double.RootN(allowed / estimate, order));
    }
}
