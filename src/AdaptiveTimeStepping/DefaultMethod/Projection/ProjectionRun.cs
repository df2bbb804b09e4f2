namespace AdaptiveTimeStepping;

/// <summary>
/// What the projection schemes share: planning a step that one basis can cover, and reading the solution from it.
/// A step is known to be within budget when it is proposed, so none is rejected.
/// </summary>
internal abstract class ProjectionRun : BudgetedRun
{
    /// <summary>One basis serves times up to this many times the earliest that matters.</summary>
    protected const double TimeRange = 100;

    // The weights are fitted to this share of the smallest error that matters, so their error need not be estimated.
    private const double FitShare = 1e-3;

    // Shares of the span. Weights that end a step this soon are rough, or have breaks that are suspiciously close.
    private const double TinyStep = 1e-6;
    private const double CloseBreak = 1e-3;

    // After so many such steps, the roughness is taken for noise. After so many tiny ones in a row, BDF takes over.
    private const int MostRoughSteps = 3;
    private const int MostTinySteps = 50;

    // The functions of events may have time scales of their own, so they are sampled this often over the span.
    private const int LeastEventSamples = 64;

    // No time scale below this share of the time is resolved, since the time itself is rounded.
    private const double LeastTimeScale = 1e3 * VectorMath.Epsilon;

    // An output that only rounding sets apart from the start of a step is the start, and likewise at its end.
    private const double StartRounding = 8 * VectorMath.Epsilon;
    private const double EndStretch = 1 + 1e-9;

    private readonly WeightFitter _fitter;
    private readonly FaultApproach _faults;
    private readonly HiddenTable _table;
    private double _lastJump;
    private int _tinyStepsInARow;
    private int _roughSteps;
    private int _shortStepsInARow;
    private TimeStep _step;

    protected ProjectionRun(ProblemRun problem, ErrorBudget budget)
    {
        Problem = problem;
        Budget = budget;
        _fitter = new WeightFitter(problem, [.. problem.Problem.Weights], budget.Span);
        _faults = new FaultApproach(problem);
        _table = new HiddenTable(problem);
        Scratch = GC.AllocateUninitializedArray<double>(problem.Size);

        // In the inner product of M, the projection of a problem that does not grow does not grow either.
        HasMassMetric = problem.Mass(0).IsSymmetric && !problem.HasSingularMass;
        LinearOperator metric = HasMassMetric
            ? problem.Problem.Mass.CreateAssembler()(problem.Segment.First)
            : DiagonalOperator.Identity(problem.Size);
        Projection = new Projection(new OrthonormalBasis(metric, problem.Problem.InnerProduct), problem.Size);
        Error = new ProjectionError(problem, budget, Projection, Scratch);
    }

    protected ProblemRun Problem { get; }

    protected ErrorBudget Budget { get; }

    protected Projection Projection { get; }

    protected ProjectionError Error { get; }

    protected double[] Scratch { get; }

    protected bool HasMassMetric { get; }

    protected double StepSize => _step.Size;

    public override void Begin(double time, ReadOnlySpan<double> state) => _lastJump = time;

    public sealed override StepProposal? Propose(double time, double remaining, ReadOnlySpan<double> state)
    {
        if (_tinyStepsInARow > MostTinySteps || _table.TryWeighCorners(time, state))
        {
            // Stepping does better on weights that are rough everywhere.
            return null;
        }

        double size = ReachShortOfFault(time, Math.Min(remaining, Problem.LargestStep), state);
        return size > 0 ? new StepProposal(size, Projection.Path.Size) : null;
    }

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        _step = step;
        Projection.Evaluate(step.Size, next);
    }

    public sealed override bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next) => true;

    public override void Accept()
    {
        bool isCutShort = _fitter.EndedEarly && _step.Size < CloseBreak * Budget.Span;
        bool isRowOfTable =
            RoutingPolicy.IsSteppingCheap(Problem) && _table.NoteStep(_step, isCutShort, _fitter.IgnoresNoise);
        if (_fitter.EndedAtBreak)
        {
            _lastJump = _step.End;
        }

        if (_fitter.EndedAtBreak && !isRowOfTable)
        {
            Problem.Work.Pulses.NoteJump(Problem.Origin + _step.End);
        }

        CountRoughSteps();
        Budget.Report(0, _fitter.Jitter * Error.SolutionNorm);
    }

    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    ) => Projection.Evaluate(fraction * _step.Size, result);

    public override void AddSamplePoints(List<double> fractions)
    {
        int parts = 1 + (int)(LeastEventSamples * _step.Size / Budget.Span);
        IEnumerable<double> even = Enumerable.Range(0, parts + 1).Select(k => (double)k / parts);
        IEnumerable<double> checks = Error.Times.Select(time => time / _step.Size).Where(fraction => fraction < 1);
        fractions.AddRange(checks.Union(even).Order());
    }

    public override void Keep(
        ReadOnlySpan<double> fractions,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        StateKeeper keeper,
        List<double[]> kept
    )
    {
        int inner = fractions is [.., 1] ? fractions.Length - 1 : fractions.Length;
        if (inner > 0)
        {
            kept.AddRange(Projection.Keep(fractions[..inner], _step.Size, keeper));
        }

        base.Keep(fractions[inner..], state, next, keeper, kept);
    }

    public override SavedStep Save(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        ReadOnlySpan<double[]> kept,
        StateKeeper keeper
    ) => Projection.Save(_step.Size, keeper);

    /// <summary>Solves the longest step up to <paramref name="limit"/> that it finds to be within budget.</summary>
    /// <returns>The length of the step, or 0 to hand over to BDF.</returns>
    protected abstract double Reach(double time, double limit, ReadOnlySpan<double> state);

    /// <summary>Counts the steps in a row that a stop, but no breakpoint, has kept below a share of the span.</summary>
    protected int CountShortSteps(double time, double limit, double share)
    {
        bool isShort = limit < Math.Min(share * Budget.Span, Problem.Duration - time);
        _shortStepsInARow = isShort ? _shortStepsInARow + 1 : 0;
        return _shortStepsInARow;
    }

    /// <summary>Whether the data or the state may have jumped at <paramref name="time"/>.</summary>
    protected bool IsAfterJump(double time) => time == _lastJump;

    /// <summary>The shortest time scale that a step must resolve, and the step that one basis then covers.</summary>
    protected (double TimeScale, double Size) Grade(double time, double limit, ReadOnlySpan<double> state)
    {
        double timeScale = ShortestTimeScale(time, limit, state);
        double covered = TimeRange * timeScale;

        // Stretching a basis costs less than a second one for what is left.
        return (timeScale, covered > limit / 2 ? limit : covered);
    }

    /// <summary>Fits the weights over a step, which that may shorten, and finds the outputs in it.</summary>
    protected PlannedStep Plan(double time, double size)
    {
        double accuracy = FitShare * Problem.Norm.Resolution;
        LoadPiece[] pieces = FaultAhead.Guard(Problem.Problem.InnerProduct, () => _fitter.Cover(time, size, accuracy));
        double covered = _fitter.EndedEarly ? pieces[^1].Start + pieces[^1].Size : size;
        return new PlannedStep(
            Start: time,
            Age: time - _lastJump,
            Pieces: pieces,
            Size: covered,
            Outputs: Budget.CountsAllTimes ? null : OutputOffsets(time, covered),
            EndsRun: Budget.EndsRun(time + (covered * EndStretch)),
            CountsEnd: Budget.CountsEnds
        );
    }

    private double ReachShortOfFault(double time, double limit, ReadOnlySpan<double> state)
    {
        while (true)
        {
            limit = _faults.Limit(time, limit);
            try
            {
                return Reach(time, limit, state);
            }
            catch (Exception exception) when (_faults.CanRetreatFrom(exception))
            {
                _faults.NoteFault(exception, time + limit);
            }
        }
    }

    private void CountRoughSteps()
    {
        bool isTiny = _fitter.EndedEarly && _step.Size < TinyStep * Budget.Span;
        bool hasCloseBreak = _fitter.EndedAtBreak && _step.Size < CloseBreak * Budget.Span;
        _tinyStepsInARow = isTiny ? _tinyStepsInARow + 1 : 0;
        if (isTiny || hasCloseBreak)
        {
            _roughSteps++;
        }

        _fitter.IgnoresNoise = _roughSteps > MostRoughSteps;
    }

    /// <summary>The time from the last jump to the first time at which the error counts.</summary>
    private double ShortestTimeScale(double time, double limit, ReadOnlySpan<double> state)
    {
        double age = time - _lastJump;
        if (Budget.CountsAllTimes)
        {
            double scale =
                age > 0 ? age : TimeToBend.At(Problem, time, limit, state, Scratch, Projection.Basis.Candidate);
            return Math.Max(scale, LeastTimeScale * time);
        }

        ReadOnlySpan<double> outputs = Outputs(time, limit);
        return age + (outputs.IsEmpty ? limit : outputs[0] - Problem.Origin - time);
    }

    private double[] OutputOffsets(double time, double size)
    {
        ReadOnlySpan<double> outputs = Outputs(time, size);
        double[] offsets = new double[outputs.Length];
        for (int i = 0; i < offsets.Length; i++)
        {
            offsets[i] = Math.Min(outputs[i] - Problem.Origin - time, size);
        }

        return offsets;
    }

    private ReadOnlySpan<double> Outputs(double time, double size) =>
        Budget.OutputsIn(time + (StartRounding * Math.Abs(Problem.Origin + time)), time + (size * EndStretch));
}
