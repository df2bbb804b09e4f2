namespace AdaptiveTimeStepping;

/// <summary>
/// a u + b ∂u/∂n = g for b ≠ 0. Diffusion then brings in k (g − a u) / b, and the flow carries out what reaches the
/// boundary.
/// </summary>
internal sealed class MixedCondition(Coefficient a, Coefficient b, Coefficient g)
    : BoundaryCondition(nameof(Boundary.Mixed), a, b, g)
{
    private readonly Coefficient _rate = a / b;
    private readonly Coefficient _slope = g / b;

    public override bool NeedsOutside => true;

    public override void AddTo(WeakForm form, BoundaryPart part)
    {
        Coefficient conductivity = form.Transports[part.IsFace ? part.Axis : 0].Conductivity.Coefficient;
        if (!part.IsFace && Array.Exists(form.Transports, along => along.Conductivity.Coefficient != conductivity))
        {
            throw new ArgumentException(
                $"{part.Name} is Mixed, which on a mesh needs one Conductivity for all axes. Give its flux, with Flux.",
                part.Name
            );
        }

        if (form.Tensor is not null && !(form.IsNonDivergence && part.IsFace))
        {
            throw new ArgumentException(
                $"{part.Name} is Mixed, which does not fix the flux of a full conductivity tensor. "
                    + "Give that, with Flux.",
                part.Name
            );
        }

        if (form.IsNonDivergence && part.IsFace)
        {
            // Where a strong drift enters, the gradient acts through the conductivity that upwinding has raised.
            Coefficient entering = part.Inward * form.Transports[part.Axis].Velocity.Coefficient;
            conductivity = entering.IsZero
                ? conductivity
                : Coefficient.Max(conductivity, 0.5 * part.CellWidth * entering);
        }

        form.AddReaction(Region.On(part), Named(conductivity * _rate, "k a / b of "));
        form.AddSource(Region.On(part), Named(conductivity * _slope, "k g / b of "));
        new OutflowCondition().AddTo(form, part);

        NamedCoefficient Named(Coefficient data, string what) => new(data, new DataRule(part.Name, Part: what));
    }

    public override BoundaryCondition Map(DataMap map) =>
        Boundary.Mixed(map.Of(Data[0]), map.Of(Data[1]), map.Of(Data[2])).Condition;
}
