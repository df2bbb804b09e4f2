namespace AdaptiveTimeStepping;

/// <summary>
/// The scheme for M, A and f that are sums of constant terms times functions of time. Each term is projected once on a small basis,
/// which grows from the residual, and only the small system is stepped through time.
/// </summary>
internal sealed class SeparableRun : ProjectionRun
{
    // Below this many unknowns the small systems cost more than stepping the large one.
    private const int LeastSize = 2000;
    private const int MostTerms = 8;
    private const double LeastShare = 20 * VectorMath.Epsilon;

    private readonly ReducedSystem _system;
    private readonly ReducedIntegrator _integrator;
    private readonly ResidualGreedy _greedy;
    private PlannedStep _step = null!;
    private double _firstSize;
    private int _failures;

    public SeparableRun(ProblemRun problem, ErrorBudget budget)
        : base(problem, budget, problem.Problem.Weights)
    {
        _system = new ReducedSystem(problem, Projection, Scratch);
        _integrator = new ReducedIntegrator(problem, _system);
        _greedy = new ResidualGreedy(problem, Projection, _system, Scratch);
    }

    public override string Name => "ReducedBasis";

    // A conductivity that changes its shape takes some dozens of vectors, which pays only where solves are dear.
    public static bool Handles(ProblemRun problem) =>
        problem.Problem is { HasGeneralPart: false } data
        && data.Mass.Terms.Length + data.Stiffness.Terms.Length <= MostTerms
        && data.InnerProduct.Total(problem.Size) >= LeastSize
        && (
            !problem.HasCheapSolves
            || data.Stiffness.Terms is [_]
            || data.Stiffness.Terms.All(term => term.Weight is null || term.Matrix is DiagonalOperator)
        )
        && problem.Mass(0).IsSymmetric
        && !problem.HasSingularMass;

    public override double Reach(double time, double limit, ReadOnlySpan<double> state)
    {
        // A basis is built for each step, which does not pay when stops keep the steps short.
        if (IsCrawling || CountShortSteps(time, limit, 0.02) > 2 || Problem.HasSingularMass)
        {
            return 0;
        }

        (double lead, double size) = Grade(time, limit, state);
        for (; _failures < 2 + (Problem.Work.AcceptedSteps / 8); _failures++)
        {
            _step = Plan(time, size);
            if (Converge(state, Math.Min(lead, _step.Size)))
            {
                return _step.Size;
            }

            size = _step.Size / 10;
        }

        return 0;
    }

    public override void Accept()
    {
        base.Accept();
        Error.Commit(parts =>
            _integrator.Solve(_step, parts, isForced: false, _step.Size, 0.05 * VectorMath.Length(parts), 0)
        );
    }

    private bool Converge(ReadOnlySpan<double> state, double lead)
    {
        double gamma = Math.Min(Math.Sqrt(lead * _step.Size) / 5, _step.Pieces.Max(piece => piece.Size) / 2);
        try
        {
            Projection.Reset(state);
            if (!(_system.ProbeScale > gamma / 5 && _system.ProbeScale < 5 * gamma))
            {
                _system.MakeProbes(_step.Start + (_step.Size / 2), gamma);
            }

            _system.Reset();
            Error.Begin(_step, gamma);
            _firstSize = Math.Min(lead, _step.Size / 2);
            return Grow(Budget.IsDense ? lead / 100 : lead);
        }
        catch (StepFailureException failure) when (failure.IsRecoverable)
        {
            Problem.Work.FailedSolves++;
            return false;
        }
    }

    /// <summary>Whether one more integration of the small system costs less than a hundred steps of the large one.</summary>
    private bool IsWorthwhile(CollocationPath path) =>
        path.Intervals.Count * Math.Pow(ReducedIntegrator.Stages * path.Size, 3) / 3
        < 100 * (Problem.HasCheapSolves ? 40 : 1000) * -Problem.Problem.InnerProduct.Largest(-Problem.Size);

    private bool Grow(double lead)
    {
        CollocationPath? coarse = _integrator.Solve(_step, [], isForced: true, _firstSize, 1, 0);
        double loosest = 1,
            coarseShare = 0;
        while (coarse is not null && _system.Size < ReducedSystem.MostVectors && IsWorthwhile(coarse))
        {
            _greedy.Enrich(_step, coarse, lead, Math.Min(3 + (coarse.Size / 12), ReducedSystem.Probes - 1));

            // The error of the integration stays well below that of the projection, which the last comparison tells.
            double share = Math.Max(Math.Min(2e-3 * Error.Remainder, loosest), LeastShare);
            CollocationPath? fine = _integrator.Solve(
                _step,
                new double[_system.Size],
                isForced: true,
                _firstSize,
                0,
                share
            );
            bool isWithin = fine is not null && Error.IsWithinBudget(coarse, fine);
            bool isFiner = share < coarseShare / 10 && fine?.Intervals.Count > coarse.Intervals.Count;
            bool isRefined = isWithin && !isFiner && share * Error.Size > Budget.Target && share > LeastShare;
            if (isRefined)
            {
                // Two loose integrations can agree because they took the same intervals.
                share = loosest = Math.Max(0.1 * Budget.Target / Error.Size, LeastShare);
                fine = _integrator.Solve(_step, new double[_system.Size], isForced: true, _firstSize, 0, share);
                isWithin = fine is not null && Error.IsWithinBudget(coarse, fine);
            }

            if (isWithin)
            {
                Projection.Path = coarse;
                return true;
            }

            (_firstSize, coarseShare) = (fine?.Intervals[0].Size ?? 0, share);
            coarse = isRefined || fine?.Size > coarse.Size ? fine : null;
        }

        return false;
    }
}
