namespace AdaptiveTimeStepping;

/// <summary>
/// What a nonlinear run knows of growth, from its Jacobians. It makes the steps resolve the two things that grow
/// unseen: small values, as ahead of a front, and a small disturbance of an unstable state.
/// </summary>
internal sealed class NonlinearGrowthWatch(ProblemRun problem, ErrorBudget budget)
{
    // Values down to this share of the largest are resolved relatively. Those further down are overtaken by diffusion
    // before they can grow.
    private const double LeastResolvedShare = 1e-4;

    // A search looks for growth within so many steps.
    private const double StepsSearched = 12;

    // It is made again after so many steps, or when the step has grown by this factor.
    private const double StepsBetweenSearches = 2 * StepsSearched;
    private const double GrowthOfStep = 2;

    private long _boundStamp;
    private double _bound;
    private double _rate;
    private (double Time, double StepSize) _lastSearch;

    /// <summary>Whether Gershgorin's discs have ever failed to rule growth out.</summary>
    public bool MayGrow => _bound > 0;

    /// <inheritdoc cref="GrowthWatch.LongestStep"/>
    public double LongestStep => GrowthWatch.LongestStepAt(_rate, budget.Span);

    /// <summary>Looks at the run's Jacobian, at a time between two steps of about a size.</summary>
    public void Watch(double time, double stepSize)
    {
        long stamp = problem.StampedStiffness(time).Stamp;

        // The bound costs a pass over the matrix, and a higher one changes nothing once the share is at its least.
        bool couldChangeShare = problem.Norm.ResolvedShare != LeastResolvedShare;
        if (stamp != _boundStamp && couldChangeShare)
        {
            _boundStamp = stamp;
            _bound = Math.Max(_bound, GrowthProbe.BoundAt(problem, time));
        }

        double decay = Math.Exp(-_bound * budget.TimeLeft(time));
        problem.Norm.ResolvedShare = MayGrow ? double.MaxNumber(decay, LeastResolvedShare) : null;
        if (IsSearchDue(problem.Origin + time, stepSize))
        {
            _lastSearch = (problem.Origin + time, stepSize);
            _rate = GrowthProbe.RateAt(problem, time, StepsSearched * stepSize);
        }
    }

    private bool IsSearchDue(double time, double stepSize)
    {
        bool couldDampGrowth = MayGrow && stepSize >= GrowthWatch.LongestStepAt(_bound, budget.Span) / GrowthOfStep;
        bool hasStepGrown = stepSize >= GrowthOfStep * _lastSearch.StepSize;
        bool isOld = time - _lastSearch.Time > StepsBetweenSearches * stepSize;
        return couldDampGrowth && (hasStepGrown || isOld);
    }
}
