namespace AdaptiveTimeStepping;

/// <summary>Runs the route that <see cref="RoutingPolicy"/> chooses, until that hands over to BDF.</summary>
internal sealed class AutomaticRun : SchemeRun
{
    private readonly ErrorBudget _budget;
    private BudgetedRun _route;

    public AutomaticRun(ProblemRun problem, ErrorBudget budget)
    {
        Problem = problem;
        _budget = budget;
        _route = RoutingPolicy.MethodFor(problem, budget.CountsAllTimes) switch
        {
            Route.Exponential => new ExponentialRun(problem, budget),
            Route.ReducedBasis => new ReducedBasisRun(problem, budget),
            _ => new BudgetedBdfRun(problem, budget),
        };
        problem.Work.GlobalError = 0;
        problem.Work.ChosenScheme = _route.Name;
    }

    public ProblemRun Problem { get; }

    /// <inheritdoc cref="ControllerRun.Propose"/>
    public StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state)
    {
        if (_route.Propose(time, remaining, state) is { } proposal)
        {
            return proposal;
        }

        HandOverToBdf(time, state);
        return _route.Propose(time, remaining, state)!.Value;
    }

    /// <inheritdoc cref="ControllerRun.Judge"/>
    public bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next) =>
        _route.Judge(step, state, next);

    public override void Restart(ReadOnlySpan<double> state) => _route.Restart(state);

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next) =>
        _route.Attempt(step, state, next);

    public override void Accept() => _route.Accept();

    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    ) => _route.Interpolate(fraction, state, next, result);

    public override void AddSamplePoints(List<double> fractions) => _route.AddSamplePoints(fractions);

    public override void Cut(double fraction) => _route.Cut(fraction);

    public override void Keep(
        ReadOnlySpan<double> fractions,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        StateKeeper keeper,
        List<double[]> kept
    ) => _route.Keep(fractions, state, next, keeper, kept);

    public override SavedStep Save(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        ReadOnlySpan<double[]> kept,
        StateKeeper keeper
    ) => _route.Save(state, next, kept, keeper);

    private void HandOverToBdf(double time, ReadOnlySpan<double> state)
    {
        _route = new BudgetedBdfRun(Problem, _budget);
        WorkCounters work = Problem.Work;
        work.ChosenScheme = work.AcceptedSteps == 0 ? _route.Name : $"{work.ChosenScheme}, then {_route.Name}";
        Problem.Norm.Weigh(state);
        _route.Begin(time, state);
    }
}
