namespace AdaptiveTimeStepping;

/// <summary>
/// The scheme for M, A and f that are sums of constant terms times functions of time. Each term is projected once on a
/// small basis, which grows from the residual, and only the small system is stepped through time.
/// </summary>
internal sealed class ReducedBasisRun : ProjectionRun
{
    // A basis is built for each step, which does not pay when stops keep so many in a row below this share of the span.
    private const int MostShortSteps = 2;
    private const double ShortStep = 0.02;

    // Bases that may fail before BDF takes over. The run earns one more every few steps.
    private const int MostFailures = 2;
    private const int StepsPerExtraFailure = 8;
    private const double CutAfterFailure = 10;

    // The shift γ of the probes is a mean time over this. Probes whose shift is within the slack are kept.
    private const double ShiftDivisor = 5;
    private const double ShiftSlack = 5;

    // Between two comparisons the basis grows by a few vectors, and by one more for each so many that it has. The
    // probes can tell only so many residuals apart.
    private const int LeastGrowth = 3;
    private const int VectorsPerExtraGrowth = 12;
    private const int MostGrowth = ReducedSystem.Probes - 1;

    // The error of the integration is kept to this share of the projection's, but above rounding.
    private const double IntegrationShare = 2e-3;
    private const double TightestAccuracy = 20 * VectorMath.Epsilon;

    // Two integrations check each other if one is this many times tighter. Otherwise one is repeated at this share of
    // the target.
    private const double IndependentAccuracyRatio = 10;
    private const double RepeatedShareOfTarget = 0.1;

    // An estimate needs the error of earlier steps to no more than a digit.
    private const double OldErrorAccuracy = 0.05;

    // An integration of the small system may cost as much as so many large steps, at these operations an unknown.
    private const int MostStepsWorth = 100;
    private const int CheapStepCost = 40;
    private const int DearStepCost = 1000;

    // A basis that is chosen by residuals can lack a tiny part of the solution. It must not grow by more than this.
    private const double MostAmplification = 100;

    private readonly ReducedSystem _system;
    private readonly ReducedIntegrator _integrator;
    private readonly ResidualGreedy _greedy;
    private PlannedStep _step = null!;
    private double _firstInterval;
    private int _failures;

    public ReducedBasisRun(ProblemRun problem, ErrorBudget budget)
        : base(problem, budget)
    {
        _system = new ReducedSystem(problem, Projection, Scratch);
        _integrator = new ReducedIntegrator(problem, _system);
        _greedy = new ResidualGreedy(problem, Projection, _system, Scratch);
    }

    public override string Name => "ReducedBasis";

    public override void Accept()
    {
        base.Accept();
        Error.Commit(IntegrateUnforced);
    }

    protected override double Reach(double time, double limit, ReadOnlySpan<double> state)
    {
        // M changes with time, and may have become singular since the route was chosen.
        if (CountShortSteps(time, limit, ShortStep) > MostShortSteps || Problem.HasSingularMass)
        {
            return 0;
        }

        (double timeScale, double size) = Grade(time, limit, state);
        while (_failures < MostFailures + (Problem.Work.AcceptedSteps / StepsPerExtraFailure))
        {
            _step = Plan(time, size);
            if (MayHideGrowth(_step))
            {
                return 0;
            }

            if (TryConverge(state, Math.Min(timeScale, _step.Size)))
            {
                return _step.Size;
            }

            size = _step.Size / CutAfterFailure;
            _failures++;
        }

        return 0;
    }

    private bool MayHideGrowth(PlannedStep step)
    {
        Budget.Growth.SearchAlong(step.Start, step.Size);
        return Problem.Norm.Amplification > MostAmplification;
    }

    private bool TryConverge(ReadOnlySpan<double> state, double timeScale)
    {
        double gamma = Math.Sqrt(timeScale * _step.Size) / ShiftDivisor;
        try
        {
            Projection.Reset(state);
            bool probesServe = _system.ProbeScale > gamma / ShiftSlack && _system.ProbeScale < ShiftSlack * gamma;
            if (!probesServe)
            {
                _system.MakeProbes(_step.Start + (_step.Size / 2), gamma);
            }

            _system.Reset();
            Error.Begin(_step, gamma);
            _firstInterval = Math.Min(timeScale, _step.Size / 2);
            return Converge(timeScale);
        }
        catch (StepFailureException failure) when (failure.IsRecoverable)
        {
            Problem.Work.FailedSolves++;
            return false;
        }
    }

    /// <summary>Grows the basis until the solution before the last growth is within budget.</summary>
    private bool Converge(double timeScale)
    {
        CollocationPath? coarse = Integrate(accuracy: 0);
        double coarseAccuracy = 0;
        double loosestAccuracy = 1;
        while (coarse is not null && IsWorthGrowing(coarse))
        {
            int growth = Math.Min(LeastGrowth + (coarse.Size / VectorsPerExtraGrowth), MostGrowth);
            _greedy.Enrich(_step, coarse, timeScale, growth);
            double accuracy = Math.Max(Math.Min(IntegrationShare * Error.Remainder, loosestAccuracy), TightestAccuracy);
            CollocationPath? fine = Integrate(accuracy);
            bool isWithin = IsWithinBudget(coarse, fine);
            bool mustRepeat = isWithin && MayAgreeByChance(coarse, coarseAccuracy, fine!, accuracy);
            if (mustRepeat)
            {
                accuracy = Math.Max(RepeatedShareOfTarget * Budget.Target / Error.SolutionNorm, TightestAccuracy);
                loosestAccuracy = accuracy;
                fine = Integrate(accuracy);
                isWithin = IsWithinBudget(coarse, fine);
            }

            if (isWithin)
            {
                Projection.Path = coarse;
                return true;
            }

            bool hasImproved = mustRepeat || fine?.Size > coarse.Size;
            if (fine is null || !hasImproved)
            {
                return false;
            }

            _firstInterval = fine.Intervals[0].Size;
            coarse = fine;
            coarseAccuracy = accuracy;
        }

        return false;
    }

    private bool IsWithinBudget(CollocationPath coarse, CollocationPath? fine) =>
        fine is not null && Error.IsWithinBudget(coarse, fine);

    /// <summary>Two loose integrations can agree because they took the same intervals.</summary>
    private bool MayAgreeByChance(CollocationPath coarse, double coarseAccuracy, CollocationPath fine, double accuracy)
    {
        bool isMuchTighter = accuracy < coarseAccuracy / IndependentAccuracyRatio;
        bool isIndependent = isMuchTighter && fine.Intervals.Count > coarse.Intervals.Count;
        bool isLoose = accuracy * Error.SolutionNorm > Budget.Target && accuracy > TightestAccuracy;
        return isLoose && !isIndependent;
    }

    private bool IsWorthGrowing(CollocationPath path)
    {
        if (_system.Size >= ReducedSystem.MostVectors)
        {
            return false;
        }

        // Each interval takes one dense elimination. All processes go by the one with the fewest unknowns.
        double integrationCost = path.Intervals.Count * Math.Pow(ReducedIntegrator.Stages * path.Size, 3) / 3;
        double unknowns = -Problem.Problem.InnerProduct.Largest(-Problem.Size);
        int stepCost = Problem.HasCheapSolves ? CheapStepCost : DearStepCost;
        return integrationCost < MostStepsWorth * stepCost * unknowns;
    }

    /// <summary>The solution on all the vectors so far, to a share of its coordinates in each interval.</summary>
    private CollocationPath? Integrate(double accuracy) =>
        _integrator.Solve(_step, new double[_system.Size], isForced: true, _firstInterval, absolute: 0, accuracy);

    private CollocationPath? IntegrateUnforced(double[] initial)
    {
        double absolute = OldErrorAccuracy * VectorMath.Length(initial);
        return _integrator.Solve(_step, initial, isForced: false, _step.Size, absolute, relative: 0);
    }
}
