namespace AdaptiveTimeStepping;

/// <summary>
/// A scheme that works to an <see cref="ErrorBudget"/>. In <see cref="SchemeRun.Accept"/> it reports the global error at the
/// outputs, and carries it to the step's end.
/// </summary>
internal abstract class BudgetedRun : SchemeRun
{
    public abstract string Name { get; }

    /// <summary>Starts at a restart, or takes over from another scheme. The data, and the state, may have jumped.</summary>
    public abstract void Begin(double time, ReadOnlySpan<double> state);

    public sealed override void Restart(ReadOnlySpan<double> state) => Begin(0, state);
}
