namespace AdaptiveTimeStepping;

/// <summary>The flux (v·n) u leaves, where n is the outward normal, and so does any extra flux.</summary>
internal sealed class OutflowCondition() : BoundaryCondition(nameof(Boundary.Outflow))
{
    public override bool NeedsOutside => true;

    public override void AddTo(WeakForm form, BoundaryPart part)
    {
        // In the non-divergence form, the flow is no part of the flux through the boundary.
        if (form.IsNonDivergence)
        {
            return;
        }

        if (part.IsFace)
        {
            AddAlong(part.Axis, outward: -part.Inward, form, part);
            return;
        }

        for (int axis = 0; axis < form.Transports.Length; axis++)
        {
            AddAlong(axis, outward: 1, form, part);
        }
    }

    private static void AddAlong(int axis, int outward, WeakForm form, BoundaryPart part)
    {
        (NamedCoefficient velocity, NamedCoefficient extra) = (
            form.Transports[axis].Velocity,
            form.Transports[axis].Flux
        );
        Coefficient leaving = outward < 0 ? -velocity.Coefficient : velocity.Coefficient;
        form.AddReaction(Region.Outlet(part, axis), velocity with { Coefficient = leaving });
        form.AddSource(Region.Outlet(part, axis), extra with { Coefficient = -outward * extra.Coefficient });
    }
}
