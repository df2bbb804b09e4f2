namespace AdaptiveTimeStepping;

/// <summary>
/// The global error of a run: where it must meet the tolerances, how much of it a step may use, and what it is so far.
/// Errors are in the norm in which the tolerances are 1.
/// </summary>
/// <param name="problem">The run.</param>
/// <param name="end">The user's time at which the run ends.</param>
/// <param name="outputs">
/// The user's times at which the error counts. Null means all times, and an empty list the ends of the steps.
/// </param>
/// <param name="budgetShare">1, or less in a run that <see cref="RerunPolicy"/> has asked for.</param>
internal sealed class ErrorBudget(ProblemRun problem, double end, double[]? outputs, double budgetShare)
{
    /// <summary>No budget brings down an error this large.</summary>
    public const double HopelessError = 1e6;

    // One step may add this at an output. The rest is left for earlier steps, and for the error of the estimate.
    private const double TargetShare = 0.35;

    // The estimate that the user sees leans to the safe side, so that a value below 1 can be relied on.
    private const double SafetyFactor = 1.7;

    // However short it is, the nth step of a projection may pass on this share of the target over n.
    private const double ShortStepShare = 0.1;

    // Shares of the target for the local error of a step of BDF. Smaller ones cost steps, and larger ones reruns.
    // The second is for nonlinear problems that do not grow, where kinks make a tight tolerance far dearer.
    private const double UsualLocalShare = 0.08;
    private const double NonlinearLocalShare = 0.2;
    private const double LeastLocalShare = 1e-4;
    private const double MostLocalShareByLength = UsualLocalShare / 10;

    /// <summary>Whether the error counts at all times.</summary>
    public bool CountsAllTimes => outputs is null;

    /// <summary>Whether it counts at the end of every step. With no output times, the caller reads it there.</summary>
    public bool CountsEnds => outputs is null or [];

    /// <summary>The length of the run.</summary>
    public double Span { get; } = end - problem.Origin;

    /// <summary>The error that one step may add at an output.</summary>
    public double Target => TargetShare * budgetShare;

    /// <summary>The local error allowed in a step of BDF while the global error is still zero.</summary>
    public double UsualLocalTarget => UsualLocalShare * Target;

    /// <summary>The estimated error of the state, exact minus computed, if <see cref="HasCarried"/>.</summary>
    public double[] Carried => field ??= new double[problem.Size];

    /// <summary>By how much the problem amplifies errors.</summary>
    public GrowthWatch Growth => field ??= new GrowthWatch(problem, Span);

    public bool HasCarried { get; set; }

    /// <summary>The sensitivities, whose errors count as those of the solution do.</summary>
    public SensitivityRun[] Sensitivities { get; } =
        Array.ConvertAll(problem.Variations, variation => new SensitivityRun(problem, variation));

    /// <summary>The largest error reported so far.</summary>
    public double Worst { get; private set; }

    /// <summary>
    /// The error that a step of a projection may pass on. Over a run these sum to little more than the target, so they
    /// suffice even if no error decays.
    /// </summary>
    public double EndTarget(double stepSize) =>
        Target * Math.Max(stepSize / Span, ShortStepShare / (problem.Work.AcceptedSteps + 1));

    /// <summary>
    /// The local error allowed in the next step of BDF. The less is left of the target, the less a step may add, but
    /// it always gets its share by length.
    /// </summary>
    public double LocalTarget(double globalError, double stepSize)
    {
        if (!(globalError < HopelessError))
        {
            // No step can mend this, and the estimate itself may have gone astray. The run should still finish.
            return UsualLocalTarget;
        }

        double unused = Math.Max(1 - (globalError / Target), 0);
        double shareByLength = Math.Clamp(stepSize / Span, LeastLocalShare, MostLocalShareByLength);
        double share = problem.IsNonlinear ? NonlinearLocalShare : UsualLocalShare;
        return Math.Max(share * unused * unused, shareByLength) * Target;
    }

    /// <summary>Makes the error count at all times, whatever the outputs.</summary>
    public void CountAllTimes() => outputs = null;

    /// <summary>How much of the run lies after a time since the last restart.</summary>
    public double TimeLeft(double time) => end - problem.Origin - time;

    /// <summary>Whether a time since the last restart is the end of the run.</summary>
    public bool EndsRun(double time) => time >= end - problem.Origin;

    /// <summary>The user's output times that lie in (from, to], which count from the last restart.</summary>
    public ReadOnlySpan<double> OutputsIn(double from, double to) => outputs.AsSpan()[CountUpTo(from)..CountUpTo(to)];

    /// <summary>Whether the solution may be read in (from, to], which count from the last restart.</summary>
    public bool IsReadIn(double from, double to) => CountsEnds || !OutputsIn(from, to).IsEmpty;

    /// <summary>Records the estimated global error at an output, and the level of rounding there.</summary>
    public void Report(double error, double rounding)
    {
        double credible = double.IsNaN(error) ? double.PositiveInfinity : Math.Max(error, rounding);
        Worst = Math.Max(Worst, credible);
        problem.Work.GlobalError = SafetyFactor * Worst;
        problem.Work.RoundingError = Math.Max(problem.Work.RoundingError, SafetyFactor * rounding);
    }

    private int CountUpTo(double time)
    {
        ReadOnlySpan<double> times = outputs;
        int low = 0;
        int high = times.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (times[middle] - problem.Origin <= time)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
