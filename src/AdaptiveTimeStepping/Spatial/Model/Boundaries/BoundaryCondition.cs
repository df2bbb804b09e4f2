namespace AdaptiveTimeStepping;

/// <summary>
/// What a <see cref="Boundary"/> means. It holds the solution at a value, joins two faces, or names the integrals
/// that make up the flux through the boundary.
/// </summary>
/// <param name="name">The kind of condition, for messages.</param>
/// <param name="data">
/// Its coefficients, so that their dimensions can be checked when it is given to an equation.
/// </param>
internal abstract class BoundaryCondition(string name, params Coefficient[] data)
{
    public string Name => name;

    public Coefficient[] Data => data;

    /// <summary>The value at which it holds the solution; null if the nodes on the boundary are unknowns.</summary>
    public virtual Coefficient? HeldValue => null;

    public virtual bool IsPeriodic => false;

    /// <summary>The well-mixed store in it, if there is one.</summary>
    public virtual StoreCondition? Store => null;

    /// <summary>Whether it has a meaning only where there is an outward normal.</summary>
    public virtual bool NeedsOutside => IsPeriodic;

    /// <summary>Whether it lets nothing through, whatever the equation is.</summary>
    public virtual bool IsInsulating => false;

    /// <summary>Adds the law of the flux. The assembler and the readers of results both work from it.</summary>
    public virtual void AddTo(WeakForm form, BoundaryPart part) { }

    /// <summary>The same condition with other <see cref="Data"/>. Each that has any must override it.</summary>
    public virtual BoundaryCondition Map(DataMap map) =>
        Data is [] ? this : throw new NotSupportedException($"{Name} does not override {nameof(Map)}.");
}
