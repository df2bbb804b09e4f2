namespace AdaptiveTimeStepping;

/// <summary>What the projection schemes share: planning a step that one basis can cover, and reading the solution from it.</summary>
internal abstract class ProjectionRun : BudgetedRun
{
    /// <summary>One basis serves times up to this many times the earliest that matters.</summary>
    protected const double Range = 100;

    private readonly WeightFitter _fitter;
    private double _smoothSince;
    private int _crawls;
    private int _stumbles;
    private int _shortSteps;
    private TimeStep _step;

    protected ProjectionRun(ProblemRun problem, ErrorBudget budget, IEnumerable<Func<double, double>> weights)
    {
        (Problem, Budget) = (problem, budget);
        _fitter = new WeightFitter(problem, [.. weights], budget.Span);
        Scratch = GC.AllocateUninitializedArray<double>(problem.Size);

        // In the inner product of M, the projection of a problem that does not grow does not grow either.
        HasMassMetric = problem.Mass(0).IsSymmetric && !problem.HasSingularMass;
        LinearOperator metric = HasMassMetric
            ? problem.Problem.Mass.CreateAssembler()(problem.Segment.First)
            : DiagonalOperator.Identity(problem.Size);
        Projection = new Projection(new OrthonormalBasis(metric, problem.Problem.InnerProduct), problem.Size);
        Error = new ProjectionError(problem, budget, Projection, Scratch);
    }

    /// <summary>The number of vectors in the last step planned.</summary>
    public int Dimension => Projection.Path.Size;

    protected ProblemRun Problem { get; }

    protected ErrorBudget Budget { get; }

    protected Projection Projection { get; }

    protected ProjectionError Error { get; }

    protected double[] Scratch { get; }

    protected bool HasMassMetric { get; }

    /// <summary>Whether the weights are so rough that polynomials get nowhere.</summary>
    protected bool IsCrawling => _crawls > 50;

    protected double StepSize => _step.Size;

    /// <summary>The longest step, up to <paramref name="limit"/>, that it has found to be within budget; 0 to hand over to the next scheme.</summary>
    public abstract double Reach(double time, double limit, ReadOnlySpan<double> state);

    public override void Begin(double time, ReadOnlySpan<double> state) => _smoothSince = time;

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        _step = step;
        Projection.Evaluate(step.Size, next);
    }

    public override void Accept()
    {
        if (_fitter.EndedAtBreak)
        {
            _smoothSince = _step.End;
            Problem.Work.Pulses.NoteJump(Problem.Origin + _step.End);
        }

        _crawls = _step.Size < 1e-6 * Budget.Span && (_fitter.EndedAtBreak || _fitter.RanOutOfPieces) ? _crawls + 1 : 0;
        _stumbles += _crawls > 0 || (_fitter.EndedAtBreak && _step.Size < 1e-3 * Budget.Span) ? 1 : 0;
        Budget.Report(0, _fitter.Jitter * Error.Size);
        _fitter.IgnoresNoise |= _stumbles > 3;
    }

    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    ) => Projection.Evaluate(fraction * _step.Size, result);

    public override void AddSamplePoints(List<double> fractions)
    {
        // The functions of events may have time scales of their own, which a step this long would hide.
        int parts = 1 + (int)(64 * _step.Size / Budget.Span);
        fractions.AddRange(
            Error
                .Times.Select(time => time / _step.Size)
                .Where(fraction => fraction < 1)
                .Union(Enumerable.Range(0, parts + 1).Select(k => (double)k / parts))
                .Order()
        );
    }

    public override void Keep(
        ReadOnlySpan<double> fractions,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        StateKeeper keeper,
        List<double[]> kept
    )
    {
        int inner = fractions.Length - (fractions is [.., 1] ? 1 : 0);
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

    /// <summary>Counts the steps in a row that something other than a breakpoint has kept below a share of the span.</summary>
    protected int CountShortSteps(double time, double limit, double share) =>
        _shortSteps = limit < Math.Min(share * Budget.Span, Problem.Duration - time) ? _shortSteps + 1 : 0;

    /// <summary>Whether the data or the state may have jumped at <paramref name="time"/>.</summary>
    protected bool IsAfterJump(double time) => time == _smoothSince;

    /// <summary>The shortest time scale that must be resolved, which is the time from the last jump to the first output, and the step that it allows.</summary>
    protected (double Lead, double Size) Grade(double time, double limit, ReadOnlySpan<double> state)
    {
        double age = time - _smoothSince;
        ReadOnlySpan<double> outputs = Outputs(time, limit);
        double lead = Budget.IsDense
            ? Math.Max(
                age > 0 ? age : TimeToBend.At(Problem, time, limit, state, Scratch, Projection.Basis.Candidate),
                1e3 * VectorMath.Epsilon * time
            )
            : age + (outputs.IsEmpty ? limit : outputs[0] - Problem.Origin - time);
        return (lead, Range * lead > limit / 2 ? limit : Range * lead);
    }

    protected PlannedStep Plan(double time, double size)
    {
        LoadPiece[] pieces = FaultAhead.Guard(Problem.Problem.InnerProduct, () =>
            _fitter.Cover(time, size, 1e-3 * Problem.Norm.Resolution)
        );
        size = _fitter.EndedAtBreak || _fitter.RanOutOfPieces ? pieces[^1].Start + pieces[^1].Size : size;
        ReadOnlySpan<double> outputs = Outputs(time, size);
        double[] times = new double[outputs.Length];
        for (int i = 0; i < times.Length; i++)
        {
            times[i] = Math.Min(outputs[i] - Problem.Origin - time, size);
        }

        return new PlannedStep(
            time,
            time - _smoothSince,
            pieces,
            size,
            Budget.IsDense ? null : times,
            Budget.EndsRun(time + (size * (1 + 1e-9))),
            Budget.CountsEnds
        );
    }

    // An output that only rounding sets apart from the start of the step is the start.
    private ReadOnlySpan<double> Outputs(double time, double size) =>
        Budget.OutputsIn(time + (8 * VectorMath.Epsilon * Math.Abs(Problem.Origin + time)), time + (size * (1 + 1e-9)));
}
