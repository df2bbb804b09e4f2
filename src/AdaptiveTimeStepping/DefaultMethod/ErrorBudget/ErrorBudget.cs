namespace AdaptiveTimeStepping;

/// <summary>The global error of a run: where it must meet the tolerances, how much of it a step may use, and what it is so far.</summary>
/// <param name="problem">The run.</param>
/// <param name="end">The user's time at which the run ends.</param>
/// <param name="outputs">The user's times at which the error counts, or null if it counts at all times.</param>
/// <param name="strictness">1, or less to repeat a run whose error grew too large.</param>
internal sealed class ErrorBudget(ProblemRun problem, double end, double[]? outputs, double strictness)
{
    // The estimate that the user sees leans to the safe side, so that a value below 1 can be relied on.
    private const double Margin = 1.7;

    private readonly double _span = end - problem.Origin;

    public bool IsDense => outputs is null;

    /// <summary>With no output times at all, the caller reads the state between steps.</summary>
    public bool CountsEnds => outputs is null or [];

    public double Span => _span;

    /// <summary>The error that one step may add at an output. The rest is left for earlier steps, and for the error of the estimate.</summary>
    public double Target => 0.35 * strictness;

    /// <summary>The estimated error of the current state, exact minus computed. It holds only if <see cref="HasCarried"/>.</summary>
    public double[] Carried => field ??= new double[problem.Size];

    public bool HasCarried { get; set; }

    /// <summary>The largest error reported so far.</summary>
    public double Worst { get; private set; }

    /// <summary>The error that a step may pass on. Over a run these shares sum to little more than one, so they suffice even if no error decays.</summary>
    public double EndTarget(double size) => Target * Math.Max(size / _span, 0.1 / (problem.Work.AcceptedSteps + 1));

    /// <summary>Makes the error count at all times, whatever the outputs.</summary>
    public void CountAllTimes() => outputs = null;

    public bool EndsRun(double time) => time >= end - problem.Origin;

    /// <summary>The user's output times in (from, to]; subtract <see cref="ProblemRun.Origin"/> from them.</summary>
    public ReadOnlySpan<double> OutputsIn(double from, double to) => outputs.AsSpan()[CountUpTo(from)..CountUpTo(to)];

    /// <summary>Records the estimated global error at an output, and the level of rounding there, in the norm of the tolerances.</summary>
    public void Report(double error, double rounding)
    {
        Worst = Math.Max(Worst, double.IsNaN(error) ? double.PositiveInfinity : Math.Max(error, rounding));
        (problem.Work.GlobalError, problem.Work.RoundingError) = (
            Margin * Worst,
            Math.Max(problem.Work.RoundingError, Margin * rounding)
        );
    }

    private int CountUpTo(double time)
    {
        int low = 0,
            high = outputs?.Length ?? 0;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = outputs![middle] - problem.Origin <= time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
