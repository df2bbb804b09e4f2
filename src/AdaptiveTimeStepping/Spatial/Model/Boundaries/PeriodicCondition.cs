namespace AdaptiveTimeStepping;

/// <summary>Two opposite faces are one. That is a matter of numbering the unknowns, and adds no integral.</summary>
internal sealed class PeriodicCondition() : BoundaryCondition(nameof(Boundary.Periodic))
{
    public override bool IsPeriodic => true;
}
