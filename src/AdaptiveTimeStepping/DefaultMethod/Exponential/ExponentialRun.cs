namespace AdaptiveTimeStepping;

/// <summary>
/// The scheme for constant M and A. It projects the problem on a shift-and-invert Krylov space and solves the small system exactly,
/// so one factorisation and a few dozen solves cover a step that spans two decades of time. This class chooses the steps and the shift.
/// </summary>
internal sealed class ExponentialRun : ProjectionRun
{
    private const int MostFailures = 6;
    private const int MostWeights = 8;

    private readonly KrylovProjection _solver;
    private readonly bool _isSymmetric;
    private readonly bool _hasWaves;
    private readonly bool _givesUpEarly;
    private double _longest = double.PositiveInfinity;
    private int _patience;
    private int _setbacks;
    private int _failures;

    public ExponentialRun(ProblemRun problem, ErrorBudget budget)
        : base(problem, budget, Varying(problem).Select(term => (Func<double, double>)term.WeightAt))
    {
        _isSymmetric = HasMassMetric && problem.Stiffness(0).IsSymmetric;
        _hasWaves = !problem.HasSingularMass && Waves.ArePossible(problem);
        if (_hasWaves)
        {
            // A space made for late outputs takes every fast mode to have died by then, so it would lose a small, fast wave unnoticed.
            budget.CountAllTimes();
        }

        // With flow, a failed space has cost a series of unsymmetric eigendecompositions, which is more than BDF needs for a small rod.
        _givesUpEarly = !_isSymmetric && !_hasWaves && IsSteppingCheap && problem.Size < 1000;
        _solver = new KrylovProjection(
            problem,
            Projection,
            new KrylovSpace(problem, Projection.Basis, _isSymmetric, Scratch),
            Error,
            [.. Varying(problem)],
            budget.Span,
            Scratch
        );
    }

    public override string Name => "Exponential";

    private bool IsSteppingCheap => Problem.HasCheapSolves && Problem.Norm.RelativeTolerance >= 1e-8;

    // The first moments after a jump are graded by u″, which takes M⁻¹.
    public static bool Handles(ProblemRun problem, ErrorBudget budget) =>
        problem.Problem is { HasConstantMatrices: true, Source.Dependence: not TimeDependence.General }
        && Varying(problem).Count() <= MostWeights
        && !(budget.IsDense && problem.HasSingularMass);

    public override void Begin(double time, ReadOnlySpan<double> state)
    {
        base.Begin(time, state);
        _solver.Verify(state);
    }

    public override double Reach(double time, double limit, ReadOnlySpan<double> state)
    {
        if (IsCrawling || _failures > 8 + (Problem.Work.AcceptedSteps / 4))
        {
            // Stepping does better on weights that are rough everywhere, and on flow that hardly diffuses.
            return 0;
        }

        if (CountShortSteps(time, limit, 0.002) > 30 && IsSteppingCheap && !_hasWaves && limit > 1e-6 * Budget.Span)
        {
            // Stops force as many steps as BDF would take, and each of its steps costs less than a pass over the basis.
            return 0;
        }

        if (_solver.CanContinue && --_patience < 0 && Continue(time, limit) is > 0 and var continued)
        {
            return continued;
        }

        (double lead, double size) = Grade(time, Math.Min(limit, _longest), state);
        for (int failures = 0; failures < (_givesUpEarly ? 1 : MostFailures); failures++, _failures++)
        {
            PlannedStep step = Plan(time, size);
            if (_solver.Restart(state, Gamma(step, Math.Min(lead, step.Size)), step))
            {
                _longest =
                    failures > 0 && !IsAfterJump(time) ? step.Size : _longest * (_solver.IsComfortable ? 3 : 1.1);
                return step.Size;
            }

            // Just after a jump it is the earliest times that fail, and only a much smaller shift resolves those.
            size = step.Size / (Budget.IsDense && IsAfterJump(time) ? 30 : 3 << failures);
        }

        return 0;
    }

    public override void Accept()
    {
        base.Accept();
        _solver.Accept(StepSize);
    }

    public override void Cut(double fraction) => _solver.MoveTo(fraction * StepSize);

    private static IEnumerable<SourceTerm> Varying(ProblemRun problem) =>
        problem.Problem.Source.Terms.Where(term => term.Weight is not null);

    /// <summary>Goes on in the space at hand, which costs no solve if it is large enough already. Each failure doubles the wait for the next try.</summary>
    private double Continue(double time, double limit)
    {
        PlannedStep step = Plan(time, limit);
        if (step.Size > 3 * Range * _solver.Gamma)
        {
            return 0;
        }

        bool isReached = _solver.Continue(step);
        _setbacks = isReached ? 0 : Math.Min(_setbacks + 1, 10);
        _patience = (1 << _setbacks) - 2;
        return isReached ? step.Size : 0;
    }

    private double Gamma(PlannedStep step, double lead)
    {
        // The best shift falls as the number of vectors grows, and that grows with the digits asked for.
        double parts = 3 - (0.5 * Math.Log10(Math.Clamp(Problem.Norm.Resolution, 1e-14, 1))),
            gamma = Math.Sqrt(lead * step.Size) / (_isSymmetric ? parts : 2 * parts);
        gamma = step.Pieces.Length > 1 ? Math.Min(gamma, step.Pieces.Max(piece => piece.Size) * 2 / parts) : gamma;

        // The shift is not critical, so one that is near enough keeps its factorisation.
        return _solver.Gamma > gamma / 2 && _solver.Gamma < 2 * gamma ? _solver.Gamma : gamma;
    }
}
