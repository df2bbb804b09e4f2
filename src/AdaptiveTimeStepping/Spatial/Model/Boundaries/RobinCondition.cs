namespace AdaptiveTimeStepping;

/// <summary>The flux transfer · (ambient − u) enters.</summary>
internal sealed class RobinCondition(Coefficient transfer, Coefficient ambient)
    : BoundaryCondition(nameof(Boundary.Robin), ambient, transfer)
{
    private readonly Coefficient _transfer = transfer;
    private readonly Coefficient _ambient = ambient;

    public override void AddTo(WeakForm form, BoundaryPart part)
    {
        var transferRule = new DataRule(part.Name, IsSigned: false, "The transfer coefficient of ");
        form.AddExchange(
            Region.On(part),
            new NamedCoefficient(_transfer, transferRule),
            NamedCoefficient.Signed(part.Name, _ambient)
        );
    }

    public override BoundaryCondition Map(DataMap map) => new RobinCondition(map.Of(_transfer), map.Of(_ambient));
}
