namespace AdaptiveTimeStepping;

/// <summary>u = g.</summary>
internal sealed class DirichletCondition(Coefficient value) : BoundaryCondition(nameof(Boundary.Dirichlet), value)
{
    public override Coefficient HeldValue { get; } = value;
}
