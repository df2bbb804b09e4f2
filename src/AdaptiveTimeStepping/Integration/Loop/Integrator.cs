namespace AdaptiveTimeStepping;

/// <summary>
/// What the <see cref="TimeLoop"/> advances: a state, and the method that steps it. This is also the loop's hook for a
/// mesh that changes. An integrator may move to another mesh at a restart or before any attempt, and
/// <see cref="Nodes"/> then says where the entries of its state lie. Times count from the last restart.
/// </summary>
internal abstract class Integrator : IStepSource, IDisposable
{
    /// <summary>The state reached. The loop may change its entries, and then calls <see cref="Restart"/>.</summary>
    public abstract double[] State { get; }

    /// <summary>The mesh of the state and of the last step, which is never written to; null if it is fixed.</summary>
    public virtual double[]? Nodes => null;

    /// <summary>By how much a change of mesh can move an entry of the state.</summary>
    public virtual double MeshNoise => 0;

    /// <summary>The stretch of smooth data that the steps are crossing.</summary>
    public abstract Segment Segment { get; }

    /// <summary>What keeps the processes of a distributed run in step.</summary>
    public abstract InnerProduct InnerProduct { get; }

    /// <summary>Whether a step can pass its error test although the data jump within it.</summary>
    public virtual bool CanOverlookJumps => false;

    /// <summary>Refuses a dose that was not made for this kind of state.</summary>
    public abstract void RequireFits(Dose dose);

    /// <summary>Refuses an event that was not made for this kind of state.</summary>
    public abstract void RequireFits(SolverEvent watched);

    /// <summary>Changes the state just before the restart at the origin of <paramref name="segment"/>.</summary>
    public virtual void Give(Dose dose, Segment segment) => dose.Apply(State);

    /// <summary>An event's condition for a state on the present mesh.</summary>
    public virtual double ConditionOf(SolverEvent watched, double time, ReadOnlySpan<double> state) =>
        watched.Condition(time, state);

    /// <summary>Forgets all history, since the data or the state may have jumped.</summary>
    public abstract void Restart(Segment segment);

    /// <summary>The next step to attempt. The loop cuts it to the time remaining and to the largest size.</summary>
    public abstract (double Size, int Order) Propose(double elapsed, double remaining, double largest);

    /// <summary>Attempts a step, and moves the state to its end if it is accepted.</summary>
    /// <returns>Whether it was accepted.</returns>
    public abstract bool TryStep(in TimeStep step);

    /// <summary>Ends the segment early if the data jump within a step, by the given share of their size.</summary>
    public virtual void EndSegmentAtJump(in TimeStep step, double leastJump) { }

    /// <summary>The solution at a fraction of the last step. The span holds until the next call.</summary>
    public abstract ReadOnlySpan<double> StateAt(double fraction);

    /// <inheritdoc cref="SchemeRun.AddSamplePoints"/>
    public abstract void AddSamplePoints(List<double> fractions);

    /// <summary>Adds to <paramref name="kept"/> a copy of the solution at each fraction of the last step.</summary>
    public abstract void Keep(ReadOnlySpan<double> fractions, StateKeeper keeper, List<double[]> kept);

    /// <summary>A lasting interpolant of the last step. It may share the recent states, newest first.</summary>
    public abstract SavedStep Save(ReadOnlySpan<double[]> recent, StateKeeper keeper);

    /// <summary>Learns how much of the last step stands, and moves the state back if an event cut it short.</summary>
    public abstract void Complete(in TakenStep step);

    /// <summary>Learns that the last state is being kept although it lies at no output time.</summary>
    public virtual void KeepLast() { }

    /// <summary>The failure to report for steps that cannot go on from a time: this one, or a better reason.</summary>
    public virtual StepFailureException Explain(StepFailureException failure, double elapsed) => failure;

    /// <summary>Frees the linear solvers.</summary>
    public abstract void Dispose();

    protected static StepFailureException StateNotFinite() =>
        new(FailureCause.InvalidData, "A dose or an event has left a value in the state that is not finite.");
}
