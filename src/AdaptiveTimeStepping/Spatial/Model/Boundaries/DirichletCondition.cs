namespace AdaptiveTimeStepping;

/// <summary>u = g.</summary>
internal sealed class DirichletCondition(Coefficient value) : BoundaryCondition(nameof(Boundary.Dirichlet), value)
{
    public override Coefficient HeldValue { get; } = value;

    public override BoundaryCondition Map(DataMap map) => Boundary.Dirichlet(map.Of(HeldValue)).Condition;
}
