namespace AdaptiveTimeStepping;

/// <summary>The settings of a run that adapts its mesh. They are immutable, so one object can serve many runs at once; <c>with</c> makes a changed copy.</summary>
public sealed record AdaptiveOptions
{
    /// <summary>
    /// The most nodes that a mesh may have. The default is 1,100,000, which admits 2²⁰ cells.
    /// A tolerance that needs more ends the run with <see cref="FailureCause.NodeLimit"/>.
    /// </summary>
    public int NodeLimit
    {
        get;
        init => field = Require.AtLeast(value, 3, nameof(NodeLimit));
    } = 1_100_000;

    /// <inheritdoc cref="SolverOptions.OutputTimes"/>
    public IReadOnlyList<double>? OutputTimes
    {
        get => Shared.OutputTimes;
        init => Shared = Shared with { OutputTimes = value };
    }

    /// <inheritdoc cref="SolverOptions.Breakpoints"/>
    public IReadOnlyList<double>? Breakpoints
    {
        get => Shared.Breakpoints;
        init => Shared = Shared with { Breakpoints = value };
    }

    /// <inheritdoc cref="SolverOptions.MaxStep"/>
    public double MaxStep
    {
        get => Shared.MaxStep;
        init => Shared = Shared with { MaxStep = value };
    }

    /// <inheritdoc cref="SolverOptions.StepLimit"/>
    public int StepLimit
    {
        get => Shared.StepLimit;
        init => Shared = Shared with { StepLimit = value };
    }

    /// <inheritdoc cref="SolverOptions.Progress"/>
    public IProgress<SolverProgress>? Progress
    {
        get => Shared.Progress;
        init => Shared = Shared with { Progress = value };
    }

    /// <inheritdoc cref="SolverOptions.CancellationToken"/>
    public CancellationToken CancellationToken
    {
        get => Shared.CancellationToken;
        init => Shared = Shared with { CancellationToken = value };
    }

    /// <summary>The settings that a run on a fixed mesh has too.</summary>
    internal SolverOptions Shared { get; private init; } = new();
}
