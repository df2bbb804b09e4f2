namespace AdaptiveTimeStepping;

/// <summary>Runs the scheme that suits the problem, until that hands over to BDF.</summary>
internal sealed class AutomaticRun : SchemeRun
{
    private readonly ProblemRun _problem;
    private readonly ErrorBudget _budget;

    public AutomaticRun(ProblemRun problem, ErrorBudget budget)
    {
        (_problem, _budget) = (problem, budget);
        Current =
            ExponentialRun.Handles(problem, budget) ? new ExponentialRun(problem, budget)
            : SeparableRun.Handles(problem) ? new SeparableRun(problem, budget)
            : new BudgetedBdfRun(problem, budget);
        (problem.Work.GlobalError, problem.Work.ChosenScheme) = (0, Current.Name);
    }

    public BudgetedRun Current { get; private set; }

    public double Span => _budget.Span;

    public void HandOver(double time, ReadOnlySpan<double> state)
    {
        Current = new BudgetedBdfRun(_problem, _budget);
        _problem.Norm.Weigh(state);
        Current.Begin(time, state);
        WorkCounters work = _problem.Work;
        work.ChosenScheme = work.AcceptedSteps == 0 ? Current.Name : $"{work.ChosenScheme}, then {Current.Name}";
    }

    public override void Restart(ReadOnlySpan<double> state) => Current.Restart(state);

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next) =>
        Current.Attempt(step, state, next);

    public override void Accept() => Current.Accept();

    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    ) => Current.Interpolate(fraction, state, next, result);

    public override void AddSamplePoints(List<double> fractions) => Current.AddSamplePoints(fractions);

    public override void Cut(double fraction) => Current.Cut(fraction);

    public override void Keep(
        ReadOnlySpan<double> fractions,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        StateKeeper keeper,
        List<double[]> kept
    ) => Current.Keep(fractions, state, next, keeper, kept);

    public override SavedStep Save(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        ReadOnlySpan<double[]> kept,
        StateKeeper keeper
    ) => Current.Save(state, next, kept, keeper);
}
