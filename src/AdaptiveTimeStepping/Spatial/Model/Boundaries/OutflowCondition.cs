namespace AdaptiveTimeStepping;

/// <summary>The flux (v·n) u leaves, where n is the outward normal, and so does any extra flux.</summary>
internal sealed class OutflowCondition() : BoundaryCondition(nameof(Boundary.Outflow))
{
    public override void AddTo(WeakForm form, BoundaryPart part)
    {
        NamedCoefficient velocity = form.Transports[part.Axis].Velocity;
        Coefficient outward = part.Side == Side.Left ? -velocity.Coefficient : velocity.Coefficient;
        form.AddReaction(Region.Outlet(part), velocity with { Coefficient = outward });
        NamedCoefficient extra = form.Transports[part.Axis].Flux;
        form.AddSource(Region.Outlet(part), extra with { Coefficient = part.Inward * extra.Coefficient });
    }
}
