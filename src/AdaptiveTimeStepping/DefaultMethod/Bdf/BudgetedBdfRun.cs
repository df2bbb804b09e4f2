namespace AdaptiveTimeStepping;

/// <summary>
/// BDF with its global error. The error obeys the same formula as the solution, driven by the truncation error, so it
/// costs one more solve a step with the same matrix. The steps follow <see cref="BdfController"/> at the local
/// tolerance that the budget allows, and are kept short enough to meet pulses in the data.
/// </summary>
internal sealed class BudgetedBdfRun(ProblemRun problem, ErrorBudget budget) : BudgetedRun
{
    private const int MaxOrder = 5;

    // No estimate falls below the rounding of the states that it is a difference of, so a local tolerance near that
    // would shrink the steps for nothing.
    private const double Rounding = 12 * VectorMath.Epsilon;
    private const double LeastToleranceOverRounding = 64;

    // Above both of these, rounding matters so little that a bound on it will do, which saves a pass over the state.
    private const double TightRelativeTolerance = 1e-7;
    private const double TightLocalTarget = 1e-5;

    // A step far longer than the time in which a mode grows would damp it, in the error equation too. Data that change
    // keep the steps below this share of the span anyway.
    private const double LongestStep = 0.02;

    // A budget must not end a run that the scheme could finish. So a step that keeps failing is allowed more and more,
    // up to the tolerance itself, and the estimate shows what that has cost.
    private const int PatientRejections = 4;
    private const double RelaxationPerRejection = 10;

    private readonly BdfRun _bdf = new(problem, MaxOrder) { Deviation = new double[problem.Size] };
    private readonly double[] _scratch = new double[problem.Size];
    private ControllerRun? _controller;
    private PulseStepLimit? _pulseLimit;
    private TimeStep _step;
    private double _localTarget = budget.UsualLocalTarget;
    private double _localTolerance;
    private double _rounding;
    private int _rejections;

    public override string Name => nameof(Bdf);

    private BdfErrorEquation Errors => field ??= new BdfErrorEquation(problem, _bdf, MaxOrder);

    public override void Begin(double time, ReadOnlySpan<double> state)
    {
        _bdf.Restart(state);
        if (_controller is null)
        {
            if (budget.HasCarried)
            {
                budget.Carried.CopyTo(Errors.Newest, 0);
            }

            _pulseLimit = problem.Problem.IsConstant ? null : new PulseStepLimit(problem, budget.Span);

            // The controller reads this run's estimates, which are BDF's own over the local tolerance of the step.
            _controller = new BdfController { IsEager = true }.Start(problem, new Bdf(), this);
        }

        Errors.Restart();
        _controller.Restart(state);
    }

    public override StepProposal? Propose(double time, double remaining, ReadOnlySpan<double> state)
    {
        StepProposal proposal = _controller!.Propose(time, remaining, state);
        double limit = _pulseLimit?.At(problem.Origin + time) ?? (LongestStep * budget.Span);
        return proposal with { Size = Math.Min(proposal.Size, limit) };
    }

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        double relativeTolerance = problem.Norm.RelativeTolerance;
        bool isTight = relativeTolerance < TightRelativeTolerance || _localTarget < TightLocalTarget;
        _rounding = isTight ? Rounding * problem.Norm.Of(state) : Rounding / relativeTolerance;
        double noise = problem.HasSingularMass ? Math.Max(_rounding, AlgebraicNoise(state)) : _rounding;
        _localTolerance = Math.Max(_localTarget, LeastToleranceOverRounding * noise);
        if (_rejections >= PatientRejections)
        {
            double relaxed = _localTolerance * Math.Pow(RelaxationPerRejection, 1 + _rejections - PatientRejections);
            _localTolerance = Math.Max(_localTolerance, Math.Min(relaxed, 1));
        }

        _step = step;
        problem.LocalShare = _localTolerance;
        _bdf.Attempt(step, state, next);
    }

    public override double EstimateError() => _bdf.EstimateError() / _localTolerance;

    public override double EstimateError(int order) => _bdf.EstimateError(order) / _localTolerance;

    public override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        _pulseLimit?.NoteAttempt(step, EstimateError(), state, next);
        bool isAccepted = _controller!.Judge(step, state, next);
        _rejections = isAccepted ? 0 : _rejections + 1;
        return isAccepted;
    }

    public override void Accept()
    {
        Errors.Advance(_step);
        double error = problem.Norm.Of(Errors.Newest);
        Report(error);
        _localTarget = budget.LocalTarget(error, _step.Size);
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

    /// <summary>
    /// An algebraic unknown that passes zero is a difference of larger terms, and has their rounding however short the
    /// step is. This never loosens the local tolerance beyond the usual one.
    /// </summary>
    private double AlgebraicNoise(ReadOnlySpan<double> state)
    {
        Array.Fill(_scratch, Rounding * problem.Problem.InnerProduct.Largest(VectorMath.MaxMagnitude(state)));
        return Math.Min(problem.Norm.Of(_scratch), budget.UsualLocalTarget / LeastToleranceOverRounding);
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
        Errors.Interpolate(fraction, _scratch);
        budget.Report(problem.Norm.Of(_scratch), _rounding);
    }
}
