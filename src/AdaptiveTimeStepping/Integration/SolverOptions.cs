namespace AdaptiveTimeStepping;

/// <summary>The settings of a run. They are immutable, so one object can serve many runs at once; <c>with</c> makes a changed copy.</summary>
public sealed record SolverOptions
{
    /// <summary>The error allowed, as a share of each unknown's size. The default is 10⁻⁶.</summary>
    public double RelativeTolerance { get; init => field = Require.Positive(value, nameof(RelativeTolerance)); } = 1e-6;

    /// <summary>
    /// The error allowed on top of that, in the units of the solution. By default it is <see cref="RelativeTolerance"/> times a
    /// hundredth of the largest value so far, so that results do not depend on the units.
    /// </summary>
    public double? AbsoluteTolerance { get; init => field = value is { } given ? Require.Positive(given, nameof(AbsoluteTolerance)) : null; }

    /// <summary>The times at which to keep the state, in any order. By default every step is kept, and any time can be asked for.</summary>
    public IReadOnlyList<double>? OutputTimes { get; init => field = value is null ? null : Sorted(value, nameof(OutputTimes)); }

    /// <summary>Times at which the data jump or have a corner. The run stops there and starts afresh. Those outside the span are ignored.</summary>
    public IReadOnlyList<double>? Breakpoints { get; init => field = value is null ? null : Sorted(value, nameof(Breakpoints)); }

    /// <summary>The largest step allowed. By default there is no limit.</summary>
    public double MaxStep { get; init => field = double.IsPositiveInfinity(value) ? value : Require.Positive(value, nameof(MaxStep)); } = double.PositiveInfinity;

    /// <summary>The most steps to attempt before the run fails. The default is ten million.</summary>
    public int StepLimit { get; init => field = Require.AtLeast(value, 1, nameof(StepLimit)); } = 10_000_000;

    /// <summary>How to take a step. By default one is chosen that suits the problem and the controller.</summary>
    public Scheme? Scheme { get; init; }

    /// <summary>How to choose the steps. By default one is chosen that suits the scheme.</summary>
    public StepController? Controller { get; init; }

    /// <summary>How to solve the linear systems. By default one is chosen from the structure of the matrices.</summary>
    public LinearSolver? LinearSolver { get; init; }

    /// <summary>Told of the progress, at most once for each thousandth of the span.</summary>
    public IProgress<SolverProgress>? Progress { get; init; }

    /// <summary>Ends the run before its next step, with a <see cref="SolverCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    private static System.Collections.ObjectModel.ReadOnlyCollection<double> Sorted(IReadOnlyList<double> times, string name)
    {
        double[] copy = Require.FiniteCopy([.. times], name);
        Array.Sort(copy);
        return copy.AsReadOnly();
    }
}
