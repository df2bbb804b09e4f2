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

    // The rounding that a step adds to the state, and how far above that a local tolerance must stay to be met.
    private const double Rounding = 2 * VectorMath.Epsilon;
    private const double LeastToleranceOverRounding = 64;

    // The estimate at the end of a step holds only if the polynomial is not far off within it. So the error there may
    // be at most this many times the target, even where nobody reads it.
    private const double MostUnreadError = 100;

    // The error within a step is below this share of its bound, except in the first hundredth of the step. There the
    // fastest modes come near the bound, which the safety factor of the budget covers.
    private const double ShareOfBound = 0.6;

    // The errors of fast modes do not add up. So a step may fill the global error up to this share of the target, and
    // only beyond that is it held to the budget's local target.
    private const double FreeShare = 0.6;

    // A global error below this share of the target is counted as the step's own, which saves a solve.
    private const double SmallShare = 0.1;

    // An error has time to decay if nothing is read for this many steps. It is just below 1, so that the first of two
    // equal steps to an output qualifies.
    private const double UnreadSteps = 0.99;

    // An error below this share of what is allowed limits no step, so its decay is not worth a solve.
    private const double NegligibleShare = 1e-3;

    // A time past this fraction of an interval is at its end, but for rounding.
    private const double NearlyAll = 1 - 1e-9;

    private readonly RadauStep _radau = new(problem);
    private readonly RadauStepSize _size = new();
    private readonly double[] _scratch = new double[problem.Size];
    private readonly double[] _oldError = new double[problem.Size];
    private PulseStepLimit? _pulseLimit;
    private TimeStep _step;
    private double _globalError;
    private double? _errorWithin;
    private double _rounding;
    private bool _isStopped;
    private bool _needsPivoting;

    public override string Name => "Radau";

    public override int InterpolantDegree => RadauStep.Degree;

    private RadauErrorEquation Errors => field ??= new RadauErrorEquation(problem, _radau);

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
        _step = step;
        _needsPivoting = !_radau.TryAttempt(step, state, next);
        if (_needsPivoting)
        {
            throw new StepFailureException(
                FailureCause.SingularMatrix,
                "The stages cannot be solved without pivoting."
            );
        }

        if (problem.ResidualMeter is { } meter)
        {
            _radau.MeasureResidual(meter, step);
        }
    }

    public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        double oldError = EstimateErrors();
        _rounding = Rounding * problem.Norm.Of(next);
        double error = Math.Max(TestEnd(oldError), TestWithin(state, next));
        _size.NoteAttempt(step, error);
        trial.NoteAttempt(_isStopped);
        return error <= 1;
    }

    public override void Accept()
    {
        double errorAtStart = _globalError;
        VectorMath.Combine(1, _oldError, 1, Errors.AtEnd, budget.Carried);
        budget.HasCarried = true;
        _globalError = problem.Norm.Of(budget.Carried);
        if (IsReadBy(_step.End))
        {
            double within = _errorWithin is { } added ? double.Hypot(added, errorAtStart) : 0;

            // The roundings of the steps add up like a random walk.
            double rounding = _rounding * Math.Sqrt(problem.Work.AcceptedSteps + 1);
            budget.Report(Math.Max(_globalError, within), rounding);
        }
    }

    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    ) => _radau.Interpolate(fraction, state, result);

    public override SavedStep Save(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        ReadOnlySpan<double[]> kept,
        StateKeeper keeper
    )
    {
        double[][] values = new double[RadauStep.Degree + 1][];
        values[0] = kept[1];
        values[^1] = kept[0];
        for (int node = 1; node < RadauStep.Degree; node++)
        {
            _radau.ReadStage(node - 1, state, _scratch);
            values[node] = keeper.Keep(_scratch);
        }

        return new PolynomialStep(RadauStep.Rule.Nodes, values);
    }

    /// <summary>Whether the solution may be read after the start of the step, and no later than a time.</summary>
    private bool IsReadBy(double time) => budget.CountsEnds || !budget.OutputsIn(_step.Start, time).IsEmpty;

    /// <summary>Computes the errors of the attempt, and returns the norm of what is left of earlier ones.</summary>
    private double EstimateErrors()
    {
        if (_globalError < SmallShare * budget.Target)
        {
            // A small old error is carried along in the step's own, which saves a solve and leaves none apart.
            Errors.Estimate(_step.Size, errorAtStart: budget.Carried);
            Array.Clear(_oldError);
            return 0;
        }

        Errors.Estimate(_step.Size, errorAtStart: null);
        Errors.Propagate(_step.Size, budget.Carried, _oldError);
        return problem.Norm.Of(_oldError);
    }

    /// <summary>The error that the attempt passes on, over the error allowed.</summary>
    private double TestEnd(double oldError)
    {
        double room = (FreeShare * budget.Target) - oldError;
        double allowed = AboveRounding(Math.Max(room, budget.LocalTarget(oldError, _step.Size)));
        double error = problem.Norm.Of(Errors.AtEnd);
        if (error > NegligibleShare * allowed && !IsReadBy(_step.End + (UnreadSteps * _step.Size)))
        {
            // Most of the error is in fast modes, and dies before anyone reads it.
            Errors.Propagate(_step.Size, Errors.AtEnd, _scratch);
            error = problem.Norm.Of(_scratch);
        }

        return error / allowed;
    }

    /// <summary>The error that the attempt adds between its ends, over the error allowed.</summary>
    private double TestWithin(ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        double allowed = AboveRounding(budget.Target);
        bool isRead = budget.CountsAllTimes || !budget.OutputsIn(_step.Start, _step.At(NearlyAll)).IsEmpty;
        if (!isRead)
        {
            _errorWithin = null;
            return problem.Norm.Of(Errors.Within) / (MostUnreadError * allowed);
        }

        // Each unknown must meet the tightest tolerance that it has during the step.
        _radau.LeastMagnitudes(state, _scratch);
        problem.Norm.Weigh(_scratch);
        _errorWithin = ShareOfBound * problem.Norm.Of(Errors.Within);
        problem.Norm.Weigh(next);
        return _errorWithin.Value / allowed;
    }

    private double AboveRounding(double tolerance) => Math.Max(tolerance, LeastToleranceOverRounding * _rounding);
}
