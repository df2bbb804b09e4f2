namespace AdaptiveTimeStepping;

/// <summary>
/// Runs the route that <see cref="RoutingPolicy"/> chooses, until that hands over to BDF. On a long table, Radau
/// collocation goes first for as long as <see cref="RadauTrial"/> finds it the cheaper.
/// </summary>
internal sealed class AutomaticRun : SchemeRun
{
    private readonly ErrorBudget _budget;
    private BudgetedRun _route;

    // The route that follows Radau collocation.
    private readonly Route _reserve;

    public AutomaticRun(ProblemRun problem, ErrorBudget budget, int breakpoints)
    {
        Problem = problem;
        _budget = budget;
        _reserve = RoutingPolicy.MethodFor(problem);
        _route = Start(RoutingPolicy.StartsWithRadau(problem, breakpoints) ? Route.Radau : _reserve);
        problem.Work.GlobalError = 0;
        problem.Work.ChosenScheme = _route.Name;
    }

    public ProblemRun Problem { get; }

    /// <inheritdoc cref="ErrorBudget.Sensitivities"/>
    public SensitivityRun[] Sensitivities => _budget.Sensitivities;

    /// <summary>The estimated error of the state reached; null if none is known yet.</summary>
    public double[]? Error => (_route as BudgetedBdfRun)?.Error ?? (_budget.HasCarried ? _budget.Carried : null);

    /// <summary>Starts with the <see cref="Error"/> of an earlier run, unless that is empty.</summary>
    public void Inherit(double[] error)
    {
        error.CopyTo(_budget.Carried, 0);
        _budget.HasCarried = error.Length > 0;
    }

    /// <inheritdoc cref="ControllerRun.Propose"/>
    public StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state)
    {
        if (_route.Propose(time, remaining, state) is { } proposal)
        {
            return proposal;
        }

        HandOver(time, state);
        return Propose(time, remaining, state);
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

    private BudgetedRun Start(Route route) =>
        route switch
        {
            Route.Exponential => new ExponentialRun(Problem, _budget),
            Route.ReducedBasis => new ReducedBasisRun(Problem, _budget),
            Route.Radau => new RadauRun(Problem, _budget, new RadauTrial(Problem, _reserve, _budget.CountsAllTimes)),
            _ => new BudgetedBdfRun(Problem, _budget),
        };

    private void HandOver(double time, ReadOnlySpan<double> state)
    {
        // No route is tried again once it has given up, so BDF is the last.
        _route = Start(_route is RadauRun ? _reserve : Route.Bdf);
        WorkCounters work = Problem.Work;
        work.ChosenScheme = work.AcceptedSteps == 0 ? _route.Name : $"{work.ChosenScheme}, then {_route.Name}";
        Problem.Norm.Weigh(state);
        _route.Begin(time, state);
    }
}
