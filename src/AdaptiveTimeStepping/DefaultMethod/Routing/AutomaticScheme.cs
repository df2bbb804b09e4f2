namespace AdaptiveTimeStepping;

/// <summary>The default: a projection scheme if the problem's declared structure allows one, with BDF in reserve.</summary>
internal sealed class AutomaticScheme(Func<ProblemRun, ErrorBudget> budget) : Scheme
{
    /// <summary>For a projection, the number of vectors stands in for the order.</summary>
    public override int Order => int.MaxValue;

    public override int MinOrder => 0;

    public override bool IsLStable => true;

    public override SchemeRun Start(ProblemRun problem) => new AutomaticRun(problem, budget(problem));
}
