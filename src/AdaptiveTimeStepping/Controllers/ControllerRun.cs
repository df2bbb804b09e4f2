namespace AdaptiveTimeStepping;

/// <summary>
/// A controller at work in one run. It proposes steps, and accepts or rejects them. Times count from the last restart.
/// </summary>
public abstract class ControllerRun
{
    /// <summary>What the controller has to tell the user, who reads it as <c>Solution.ControllerReport</c>.</summary>
    /// <remarks>
    /// It is read before the first step, so return an object that the run goes on to fill, such as a list. The solution
    /// keeps it alive, so it should hold none of the run's workspace.
    /// </remarks>
    public virtual object? Report => null;

    /// <summary>Forgets all history. It is called before the first step and after each breakpoint.</summary>
    public virtual void Restart(ReadOnlySpan<double> state) { }

    /// <summary>The next step to attempt.</summary>
    /// <param name="time">The time reached.</param>
    /// <param name="remaining">
    /// The time to the next stop. A longer step is cut to it, as it is to the largest step allowed.
    /// </param>
    /// <param name="state">The state reached.</param>
    public abstract StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state);

    /// <summary>
    /// Whether to accept the attempt. After a rejection <see cref="Propose"/> is called again for the same time.
    /// </summary>
    public virtual bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next) => true;
}
