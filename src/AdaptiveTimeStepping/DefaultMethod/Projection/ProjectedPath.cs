namespace AdaptiveTimeStepping;

/// <summary>The solution y(t) of a projected system over one step, timed from its start. It is immutable.</summary>
internal abstract class ProjectedPath
{
    /// <summary>The number of basis vectors that it uses.</summary>
    public abstract int Size { get; }

    /// <summary>Whether the system has modes that last many periods, so that fast does not mean short-lived.</summary>
    public virtual bool Oscillates => false;

    /// <summary>By how much its computation amplifies rounding.</summary>
    public virtual double Condition => 1;

    /// <summary>The coordinates at a time. Any beyond <see cref="Size"/> are zero.</summary>
    public abstract void Evaluate(double time, Span<double> coordinates);
}
