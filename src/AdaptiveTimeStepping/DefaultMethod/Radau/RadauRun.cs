namespace AdaptiveTimeStepping;

/// <summary>
/// The route for long tables: Radau collocation with its global error. It lands on every row, and pays nothing to start
/// again there, so a row with a slight corner takes one step.
/// </summary>
internal sealed class RadauRun(ProblemRun problem, ErrorBudget budget, RadauTrial trial) : BudgetedRun
{
    private const int Order = (2 * RadauStep.Degree) - 1;

    // The data are read at the stages, which are at most this share of a step apart.
    private const double GapBetweenStages = 0.38;

    // As a share of the span. The stages then sample the data as closely as a projection does, also where rows are few.
    private const double LongestStep = 1.0 / RoutingPolicy.LeastRowsOfLongTable;

    // As a share of the time. Steps this short mean that the estimates have failed, which must not end the run.
    private const double LeastStep = 1e3 * VectorMath.Epsilon;

    // A time past this fraction of an interval is at its end, but for rounding.
    public const double NearlyAll = 1 - 1e-9;

    private readonly RadauTrack _solution = new(problem, budget, new RadauStep(problem), problem.Norm, budget.Carried);
    private readonly RadauStepSize _size = new();

    private PulseStepLimit? _pulseLimit;

    private bool _isStopped;
    private bool _needsPivoting;

    public override string Name => "Radau";

    public override int InterpolantDegree => RadauStep.Degree;

    private RadauSensitivities Sensitivities => field ??= new RadauSensitivities(problem, budget, _solution.Step);

    public override void Begin(double time, ReadOnlySpan<double> state)
    {
        _pulseLimit ??= problem.Problem.IsConstant ? null : new PulseStepLimit(problem, budget.Span);
        _size.Restart();
        trial.NoteRestart();
    }

    public override StepProposal? Propose(double time, double remaining, ReadOnlySpan<double> state)
    {
        // The other routes allow for growth in their estimates.
        budget.Growth.Search(time);
        if (_needsPivoting || trial.FavoursReserve || budget.Growth.Rate > 0)
        {
            return null;
        }

        double widestGap = _pulseLimit?.At(problem.Origin + time) ?? double.PositiveInfinity;
        double size = _size.Propose(
            remaining,
            largest: Math.Min(widestGap / GapBetweenStages, LongestStep * budget.Span)
        );
        if (size < remaining && size < LeastStep * Math.Max(time, VectorMath.Epsilon * budget.Span))
        {
            return null;
        }

        bool endsAtInnerStop = size == remaining && remaining < NearlyAll * (problem.Duration - time);
        _isStopped = endsAtInnerStop || size > problem.LargestStep;
        return new StepProposal(size, Order);
    }

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        _needsPivoting = !_solution.Step.System.Prepare(step);
        if (_needsPivoting)
        {
            throw new StepFailureException(
                FailureCause.SingularMatrix,
                "The stages cannot be solved without pivoting."
            );
        }

        _solution.Attempt(step, state, next);
        if (problem.ResidualMeter is { } meter)
        {
            _solution.Step.MeasureResidual(meter, step);
        }
    }

    public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        double error = Math.Max(_solution.Test(state, next), Sensitivities.AttemptAndTest(step, state));
        _size.NoteAttempt(step, error);
        trial.NoteAttempt(_isStopped);
        return error <= 1;
    }

    public override void Accept()
    {
        _solution.Accept();
        Sensitivities.Accept();
        budget.HasCarried = true;
    }

    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    ) => _solution.Interpolate(fraction, state, next, result);

    public override SavedStep Save(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        ReadOnlySpan<double[]> kept,
        StateKeeper keeper
    ) => _solution.Save(state, next, kept, keeper);
}
