namespace AdaptiveTimeStepping;

/// <summary>
/// The settings of a run that adapts its mesh. They are immutable, so one object can serve many runs at once;
/// <c>with</c> makes a changed copy.
/// </summary>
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

    /// <summary>
    /// Jumps of the solution at given times, best made by <see cref="Diffusion1D.Dose"/>, whose function the mesh
    /// resolves. A dose with a callback gets the values at all the nodes of the mesh in use. A vector is refused.
    /// </summary>
    public IReadOnlyList<Dose>? Doses
    {
        get => Shared.Doses;
        init => Shared = Shared with { Doses = value };
    }

    /// <summary>
    /// The events to look for, best made by <see cref="Diffusion1D.Crossing"/>. The callbacks of an event get the
    /// values at all the nodes of the mesh in use, from left to right with both ends, so their number changes.
    /// </summary>
    public IReadOnlyList<SolverEvent>? Events
    {
        get => Shared.Events;
        init => Shared = Shared with { Events = value };
    }

    /// <summary>Whether to keep the <see cref="Solution.Log"/> although output times are given.</summary>
    public bool KeepLog
    {
        get => Shared.KeepLog;
        init => Shared = Shared with { KeepLog = value };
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
    internal SolverOptions Shared { get; init; } = new();

    /// <summary>Refuses options of a run on a fixed mesh that have no meaning here, by name.</summary>
    internal static void RequireSupported(SolverOptions options)
    {
        var usual = new SolverOptions();
        (string Name, bool IsSet)[] unsupported =
        [
            (nameof(options.RelativeTolerance), options.RelativeTolerance != usual.RelativeTolerance),
            (nameof(options.AbsoluteTolerance), options.AbsoluteTolerance is not null),
            (nameof(options.FieldAbsoluteTolerances), options.FieldAbsoluteTolerances is not null),
            (nameof(options.ComponentAbsoluteTolerances), options.ComponentAbsoluteTolerances is not null),
            (nameof(options.ToleranceNorm), options.ToleranceNorm != usual.ToleranceNorm),
            (nameof(options.Scheme), options.Scheme is not null),
            (nameof(options.Controller), options.Controller is not null),
            (nameof(options.LinearSolver), options.LinearSolver is not null),
            (nameof(options.Outputs), options.Outputs is not null),
            (nameof(options.OnOutput), options.OnOutput is not null),
            (nameof(options.Stepping), options.Stepping != usual.Stepping),
            (nameof(options.StopAtSteadyState), options.StopAtSteadyState),
            (nameof(options.Sensitivities), options.Sensitivities is [_, ..]),
            (nameof(options.Checkpoint), options.Checkpoint is not null),
            (nameof(options.MemoryLimit), options.MemoryLimit != usual.MemoryLimit),
        ];
        string names = string.Join(", ", unsupported.Where(option => option.IsSet).Select(option => option.Name));
        if (names.Length > 0)
        {
            throw new ArgumentException(
                $"A run that adapts its mesh cannot be continued with {names}. It keeps its method and its tolerance, "
                    + $"and takes only the options that {nameof(AdaptiveOptions)} has too.",
                nameof(options)
            );
        }
    }
}
