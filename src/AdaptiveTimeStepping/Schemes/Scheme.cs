namespace AdaptiveTimeStepping;

/// <summary>
/// A rule for taking one step. It holds settings only, so it can be shared between threads; a <see cref="SchemeRun"/>
/// does the work.
/// </summary>
public abstract class Scheme
{
    /// <summary>The name in statistics and messages.</summary>
    public virtual string Name => GetType().Name;

    /// <summary>The order of accuracy; the highest, if it can vary.</summary>
    public abstract int Order { get; }

    /// <summary>The lowest order that a controller may ask for.</summary>
    public virtual int MinOrder => Order;

    /// <summary>Whether its runs implement <see cref="SchemeRun.EstimateError()"/>.</summary>
    public virtual bool HasErrorEstimate => false;

    /// <summary>Whether a step depends on the state at its start alone, and on no earlier step.</summary>
    public virtual bool IsOneStep => true;

    /// <summary>Whether it damps infinitely stiff modes to zero in one step, as a singular mass matrix needs.</summary>
    public virtual bool IsLStable => false;

    /// <summary>
    /// Whether a step can pass its error test although the data jump within it, as when no stage lies at its end.
    /// If so, the run searches each step for jumps before attempting it. True is the safe default.
    /// </summary>
    public virtual bool MayMissJumps => true;

    /// <summary>
    /// Whether it reads the data at the very start of a step. If so, it is refused data that are unbounded at the start
    /// of the run, such as 1/√t. By default this is assumed of every scheme that is not L-stable.
    /// </summary>
    public virtual bool ReadsStepStart => !IsLStable;

    /// <summary>Makes the workspace of one run.</summary>
    /// <exception cref="ArgumentException">The scheme does not apply to the problem.</exception>
    public abstract SchemeRun Start(ProblemRun problem);

    /// <inheritdoc/>
    public override string ToString() => Name;
}
