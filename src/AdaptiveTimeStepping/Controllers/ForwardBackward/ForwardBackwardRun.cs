namespace AdaptiveTimeStepping;

/// <summary>A <see cref="ForwardBackwardController"/> at work.</summary>
internal sealed class ForwardBackwardRun : ControllerRun
{
    // A step below this share of the usual one is a sliver before a stop.
    private const double SliverShare = 0.1;

    private static readonly StepTerms UnknownTerms = new()
    {
        OperatorChange = double.NaN,
        SourceChange = double.NaN,
        SolutionChange = double.NaN,
    };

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
        _problem = problem;
        _settings = settings;
        _order = order;
        _mismatch = new ExplicitMismatch(problem);
        _change = new RecentChange(problem.Size, order);

        // The data are differenced over order + 1 times, and the scheme reads them at one more.
        problem.Reserve(times: order + 2, factorizations: 1);
    }

    public override object Report => _report;

    public override void Restart(ReadOnlySpan<double> state)
    {
        _change.Restart(state);
        _usual = _settings.MinStep;
    }

    public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state)
    {
        _terms = UnknownTerms;
        _proposed = _change.IsKnown ? Math.Max(_settings.MinStep, Predict(time, state)) : _settings.MinStep;
        return new StepProposal(_proposed);
    }

    public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        _report.Add(_terms with { Time = _problem.Origin + step.Start, StepSize = step.Size });
        _usual = Math.Max(step.Size, Math.Min(_usual, _proposed));
        _change.Add(step.Size, next, SliverShare * _usual);
        return true;
    }

    private double Predict(double time, ReadOnlySpan<double> state)
    {
        double longest = _settings.MaxGrowth * _usual;
        double reach = Math.Min(longest, _problem.Duration - time);
        if (!(reach > 0))
        {
            return longest;
        }

        if (_settings.Estimate == ExplicitEstimate.SecondOrderRoundTrip)
        {
            _terms = new StepTerms { SolutionChange = _mismatch.RoundTrip(time, reach, state) };
            return Math.Min(longest, StepAtTolerance(reach, _mismatch.RoundTripOrder));
        }

        _terms = _mismatch.Terms(_order, time, _usual, reach, state, _change);
        return Math.Min(longest, StepAtTolerance(_usual, _order));
    }

    /// <summary>
    /// The step at which the terms meet the tolerance, if they were measured for a size and go as a power of it.
    /// </summary>
    private double StepAtTolerance(double size, int power)
    {
        // Vabishchevich (3.10): the three terms are normed separately.
        double estimate = _terms.OperatorChange + _terms.SourceChange + _terms.SolutionChange;
        if (double.IsNaN(estimate))
        {
            throw new StepFailureException(
                FailureCause.BlowUp,
                "The explicit estimate is not finite: the solution is too large, "
                    + "or the mass matrix has become singular."
            );
        }

        double allowed = _settings.Tolerance;
        if (_settings.Estimate == ExplicitEstimate.StepDoubling)
        {
            // (4.4): two half steps differ from a whole one by τ²u″/4 in place of τ²u″, and at second order by τ³u‴/8
            // in place of τ³u‴/4.
            allowed *= power == 1 ? 4 : 2;
        }

        return size * double.RootN(allowed / estimate, power);
    }
}
