namespace AdaptiveTimeStepping;

/// <summary>
/// u = g, where g depends on the solution. The end stays an unknown, and exchanges with g through a very thin layer.
/// </summary>
internal sealed class PinnedCondition(Coefficient value) : BoundaryCondition(nameof(Boundary.Dirichlet), value)
{
    private readonly Coefficient _value = value;

    public override void AddTo(WeakForm form, BoundaryPart part)
    {
        NamedCoefficient conductivity = form.Transports[0].Conductivity;
        if (form.Transports.Length > 1 || conductivity.IsZero)
        {
            throw new ArgumentException(
                $"{part.Name} is held at a value that depends on the solution, which needs one dimension and a "
                    + "Conductivity. Use Robin with a large transfer coefficient.",
                part.Name
            );
        }

        form.AddExchange(Region.Pinned(part), conductivity, NamedCoefficient.Signed(part.Name, _value));
    }

    public override BoundaryCondition Map(DataMap map) => Boundary.Dirichlet(map.Of(_value)).Condition;
}
