namespace AdaptiveTimeStepping;

/// <summary>
/// A well-mixed store. The nodes of its part are one unknown, which has this capacity beside their own.
/// </summary>
internal sealed class StoreCondition(double capacity, double initial) : BoundaryCondition(nameof(Boundary.Store))
{
    /// <summary>Per unit area.</summary>
    public double Capacity => capacity;

    public double Initial => initial;

    public override StoreCondition Store => this;

    public static ArgumentException Touching(BoundaryPart store, BoundaryPart other) =>
        new(
            $"{store.Name} is a Store and touches {other.Name}, "
                + "which also fixes the value there. Leave a gap between them.",
            store.Name
        );

    public override void AddTo(WeakForm form, BoundaryPart part)
    {
        if (form.HasNonlinearStorage || form.Capacity.Dependence != TimeDependence.Constant)
        {
            throw new ArgumentException(
                $"{part.Name} is a Store, which needs a Capacity that depends on position alone, and no PhaseChange.",
                part.Name
            );
        }

        form.AddStorage(Region.On(part), NamedCoefficient.NotNegative(part.Name, capacity));
    }
}
