namespace AdaptiveTimeStepping;

/// <summary>A controller at work in one run. It proposes steps, and accepts or rejects them. Times count from the last restart.</summary>
public abstract class ControllerRun
{
    /// <summary>What the controller has to tell the user, which the solution keeps. It must hold none of the run's workspace.</summary>
    public virtual object? Report => null;

    /// <summary>Forgets all history. It is called before the first step and after each breakpoint.</summary>
    public virtual void Restart(ReadOnlySpan<double> state) { }

    /// <summary>The next step to attempt.</summary>
    /// <param name="time">The time reached.</param>
    /// <param name="remaining">The time to the next stop. A longer step is cut to it, as it is to the largest step allowed.</param>
    /// <param name="state">The state reached.</param>
    public abstract StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state);

    /// <summary>Whether to accept the attempt. After a rejection <see cref="Propose"/> is called again for the same time.</summary>
    public virtual bool Judge(in TimeStep step, ReadOnlySpan<double> state, ReadOnlySpan<double> next) => true;
}
