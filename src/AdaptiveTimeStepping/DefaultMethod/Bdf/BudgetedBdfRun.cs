namespace AdaptiveTimeStepping;

/// <summary>
/// BDF with its global error. The error obeys the same formula as the solution, driven by the truncation error, so it
/// costs one more solve a step with the same matrix. The steps follow <see cref="BdfController"/> at the local
/// tolerance that the budget allows, and are kept short enough to meet pulses in the data.
/// </summary>
internal sealed class BudgetedBdfRun(ProblemRun problem, ErrorBudget budget) : BudgetedRun
{
    public const int MaxOrder = 5;

    // Once started, a run stays at this order or above. It is the highest that is stable for every decaying mode.
    private const int SteadyOrder = 2;

    // How far the local tolerance stays above the noise of a step.
    private const double LeastToleranceOverRounding = 64;

    // Above both of these, rounding matters so little that a bound on it will do, which saves a pass over the state.
    private const double TightRelativeTolerance = 1e-7;
    private const double TightLocalTarget = 1e-5;

    // A budget must not end a run that the scheme could finish. So a step that keeps failing is allowed more and more,
    // up to the tolerance itself, and the estimate shows what that has cost.
    private const int PatientRejections = 4;
    private const double RelaxationPerRejection = 10;

    // Where the solution is smooth, one cut nearly always mends a step.
    private const int RejectionsAtKink = 2;

    // A step across a kink errs by about this share of its distance from the predictor, however long the past steps
    // were.
    private const double ErrorConstantAtKink = 0.5;

    private readonly BdfRun _bdf = new(problem, MaxOrder) { Deviation = new double[problem.Size] };
    private readonly double[] _scratch = new double[problem.Size];
    private ControllerRun? _controller;
    private PulseStepLimit? _pulseLimit;
    private TimeStep _step;
    private double _localTarget = budget.UsualLocalTarget;
    private double _localTolerance;
    private double _rounding;
    private int _rejections;
    private int _stepsSinceRestart;

    public override string Name => nameof(Bdf);

    private BdfSensitivity[] Sensitivities =>
        field ??= Array.ConvertAll(budget.Sensitivities, run => new BdfSensitivity(problem, _bdf, run));

    /// <summary>The error of the state reached; null until it has taken over that of the budget.</summary>
    public double[]? Error => _controller is null ? null : Errors.Newest;

    private IGlobalError Errors =>
        field ??= problem.IsNonlinear
            ? new NonlinearGlobalError(problem, _bdf, MaxOrder, budget)
            : new BdfGlobalError(problem, _bdf, MaxOrder, budget.Growth);

    /// <summary>Whether the solution may be read within the last step.</summary>
    private bool IsRead => budget.IsReadIn(_step.Start, _step.End);

    private StepNoise Noise => field ??= new StepNoise(problem, _scratch);

    public override void Begin(double time, ReadOnlySpan<double> state)
    {
        _bdf.Restart(state);
        if (_controller is null)
        {
            if (budget.HasCarried)
            {
                Errors.Inherit(budget.Carried);
            }

            _pulseLimit = problem.Problem.IsConstant ? null : new PulseStepLimit(problem, budget.Span);

            // The controller reads this run's estimates, which are BDF's own over the local tolerance of the step.
            _controller = new BdfController { IsEager = true }.Start(problem, new Bdf(), this);
        }

        Errors.Restart();
        Array.ForEach(Sensitivities, sensitivity => sensitivity.Restart());
        _stepsSinceRestart = 0;
        _controller.Restart(state);
    }

    public override StepProposal? Propose(double time, double remaining, ReadOnlySpan<double> state)
    {
        double limitByGrowth = Errors.WatchForGrowth(time);
        StepProposal proposal = _controller!.Propose(time, remaining, state);

        // Constant data need a limit too: a step far longer than the time in which a mode grows would damp it unseen.
        double limit = _pulseLimit?.At(problem.Origin + time) ?? (PulseStepLimit.LongestStep * budget.Span);
        limit = Math.Min(limit, limitByGrowth);

        // At tight tolerances the steps of order 1 are tiny, and the controller can cycle between orders 1 and 2.
        bool hasHistory = _stepsSinceRestart > SteadyOrder && _rejections <= PatientRejections;
        int order = Math.Max(proposal.Order ?? 1, hasHistory ? SteadyOrder : 1);
        return new StepProposal(Math.Min(proposal.Size, limit), order);
    }

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        _rounding = RoundingOf(state);
        _localTolerance = LocalTolerance();
        _step = step;
        problem.LocalShare = _localTolerance / problem.Norm.Amplification;
        _bdf.Attempt(step, state, next);
        foreach (BdfSensitivity sensitivity in Sensitivities)
        {
            sensitivity.Attempt(step);
        }
    }

    public override double EstimateError()
    {
        bool mayCrossKink = problem.Nonlinear is { HasMetKink: true } && _rejections > 0;
        double caution = mayCrossKink ? Math.Max(1, ErrorConstantAtKink / _bdf.Formula.ErrorConstant()) : 1;
        return caution * WithSensitivities(_bdf.EstimateError() / _localTolerance, order: null);
    }

    public override double EstimateError(int order) =>
        WithSensitivities(_bdf.EstimateError(order) / _localTolerance, order);

    public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        _pulseLimit?.NoteAttempt(step, EstimateError(), state, next);
        bool isAccepted = _controller!.Judge(step, state, next);
        _rejections = isAccepted ? 0 : _rejections + 1;
        bool isAtKink = _rejections >= RejectionsAtKink && _stepsSinceRestart > MaxOrder;
        if (isAtKink && problem.Nonlinear is { } equation)
        {
            equation.HasMetKink = true;
        }

        return isAccepted;
    }

    public override void Accept()
    {
        _stepsSinceRestart++;
        double error = Errors.Advance(_step);
        foreach (BdfSensitivity sensitivity in Sensitivities)
        {
            error = Math.Max(error, sensitivity.Accept(_step, IsRead));
        }

        Noise.NoteStep(_step, _bdf);
        if (problem.Norm.ResolvedShare is null)
        {
            Report(error);
            _localTarget = budget.LocalTarget(error, _step.Size);
        }
        else
        {
            ReportInUsersNorm();
        }

        _bdf.Accept();
    }

    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    ) => _bdf.Interpolate(fraction, state, next, result);

    public override void AddSamplePoints(List<double> fractions) => _bdf.AddSamplePoints(fractions);

    public override SavedStep Save(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        ReadOnlySpan<double[]> kept,
        StateKeeper keeper
    ) => _bdf.Save(state, next, kept, keeper);

    /// <summary>The largest of the solution's local error and those of its sensitivities.</summary>
    private double WithSensitivities(double error, int? order)
    {
        foreach (BdfSensitivity sensitivity in Sensitivities)
        {
            error = Math.Max(error, sensitivity.EstimateError(_localTolerance, order));
        }

        return error;
    }

    private double RoundingOf(ReadOnlySpan<double> state)
    {
        double relativeTolerance = problem.Norm.RelativeTolerance;
        bool isTight = relativeTolerance < TightRelativeTolerance || _localTarget < TightLocalTarget;
        double sizeOfState = isTight ? problem.Norm.Of(state) : 1 / relativeTolerance;
        return Math.Max(StepNoise.Rounding * sizeOfState, Noise.Inherited);
    }

    private double LocalTolerance()
    {
        // The noise of algebraic unknowns is only a bound, so it does no more than stop the budget from tightening.
        double algebraic = Math.Min(LeastToleranceOverRounding * Noise.OfAlgebraicUnknowns(), budget.UsualLocalTarget);
        double tolerance = Math.Max(_localTarget, Math.Max(LeastToleranceOverRounding * _rounding, algebraic));
        if (_rejections < PatientRejections)
        {
            return tolerance;
        }

        double relaxed = tolerance * Math.Pow(RelaxationPerRejection, 1 + _rejections - PatientRejections);
        return Math.Max(tolerance, Math.Min(relaxed, 1));
    }

    // The local target stays as it is: errors that grow are those of earlier steps, and shorter ones now cannot mend
    // them.
    private void ReportInUsersNorm()
    {
        if (!IsRead)
        {
            return;
        }

        double? resolvedShare = problem.Norm.ResolvedShare;
        problem.Norm.ResolvedShare = null;
        problem.Norm.Weigh(_bdf.Newest);
        Report(GlobalErrorAt(1));
        problem.Norm.ResolvedShare = resolvedShare;
        problem.Norm.Weigh(_bdf.Newest);
    }

    private void Report(double errorAtEnd)
    {
        if (budget.CountsAllTimes)
        {
            // Where the solution changes sign within a step, only the absolute tolerance is left.
            ReportAt(0.5);
        }

        if (budget.CountsEnds)
        {
            budget.Report(errorAtEnd, _rounding);
        }

        foreach (double output in budget.OutputsIn(_step.Start, _step.End))
        {
            ReportAt(Math.Min((output - problem.Origin - _step.Start) / _step.Size, 1));
        }
    }

    private void ReportAt(double fraction)
    {
        _bdf.Interpolate(fraction, [], [], _scratch);
        problem.Norm.Weigh(_scratch);
        budget.Report(GlobalErrorAt(fraction), _rounding);
    }

    private double GlobalErrorAt(double fraction)
    {
        double error = Errors.At(fraction, _scratch);
        foreach (BdfSensitivity sensitivity in Sensitivities)
        {
            error = Math.Max(error, sensitivity.ErrorAt(fraction));
        }

        return error;
    }
}
