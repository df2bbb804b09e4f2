namespace AdaptiveTimeStepping;

/// <summary>A given flux enters.</summary>
internal sealed class FluxCondition(Coefficient inflow) : BoundaryCondition(nameof(Boundary.Flux), inflow)
{
    private readonly Coefficient _inflow = inflow;

    public override bool IsInsulating => _inflow.IsZero;

    public override void AddTo(WeakForm form, BoundaryPart part) =>
        form.AddSource(Region.On(part), NamedCoefficient.Signed(part.Name, _inflow));

    public override BoundaryCondition Map(DataMap map) => new FluxCondition(map.Of(_inflow));
}
