namespace AdaptiveTimeStepping;

/// <summary>
/// One route of the default method: a scheme that chooses its own steps to keep within an <see cref="ErrorBudget"/>.
/// In <see cref="SchemeRun.Accept"/> it reports the global error at the outputs, and carries it to the step's end.
/// </summary>
internal abstract class BudgetedRun : SchemeRun
{
    /// <summary>The name in the statistics.</summary>
    public abstract string Name { get; }

    /// <summary>Starts at a restart, or takes over from another route. The data and state may have jumped.</summary>
    public abstract void Begin(double time, ReadOnlySpan<double> state);

    /// <summary>The next step, as in <see cref="ControllerRun.Propose"/>, or null to hand over to BDF.</summary>
    public abstract StepProposal? Propose(double time, double remaining, ReadOnlySpan<double> state);

    /// <summary>Whether to accept the attempt, as in <see cref="ControllerRun.Judge"/>.</summary>
    public abstract bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next);

    public sealed override void Restart(ReadOnlySpan<double> state) => Begin(0, state);
}
