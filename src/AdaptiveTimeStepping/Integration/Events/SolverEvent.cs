namespace AdaptiveTimeStepping;

/// <summary>
/// Something that happens when a function of time and state changes sign. Every occurrence is recorded in
/// <see cref="Solution.Events"/>; it can also stop the run or change the state.
/// </summary>
public sealed record SolverEvent
{
    /// <summary>
    /// An event at the zeros of <paramref name="condition"/>, which should be continuous and have no side effects.
    /// </summary>
    public SolverEvent(Func<double, ReadOnlySpan<double>, double> condition) => Condition = Require.NotNull(condition);

    /// <summary>The function of time and state.</summary>
    public Func<double, ReadOnlySpan<double>, double> Condition { get; }

    /// <summary>Which crossings count. By default both do.</summary>
    public EventDirection Direction
    {
        get;
        init =>
            field = Enum.IsDefined(value)
                ? value
                : throw Require.OutOfRange(nameof(Direction), (int)value, "an EventDirection");
    }

    /// <summary>Whether the run ends at the first occurrence.</summary>
    public bool Stops { get; init; }

    /// <summary>
    /// Called with the time and the state, which it may change. It may also switch inputs that the data read. The run
    /// then starts afresh.
    /// </summary>
    public Action<double, Span<double>>? Change { get; init; }

    /// <summary>A name for messages, and to tell occurrences apart.</summary>
    public string? Name { get; init; }

    /// <summary>The number of unknowns that it was made for, if it was made from an equation.</summary>
    internal int? StateSize { get; init; }

    /// <summary>The position and the level that it watches, if it was made from an equation on a line.</summary>
    internal (double X, double Level)? Crossing { get; init; }

    internal bool Interrupts => Stops || Change is not null;
}
