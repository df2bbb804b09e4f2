namespace AdaptiveTimeStepping;

/// <summary>The fluxes of two conditions enter together.</summary>
internal sealed class SumCondition(BoundaryCondition first, BoundaryCondition second)
    : BoundaryCondition($"{first.Name} + {second.Name}", [.. first.Data, .. second.Data])
{
    public override bool IsInsulating => first.IsInsulating && second.IsInsulating;

    public override StoreCondition? Store { get; } =
        first.Store is null || second.Store is null
            ? first.Store ?? second.Store
            : throw new ArgumentException("Two stores cannot be added. Give one with both capacities.", nameof(second));

    public override bool NeedsOutside => first.NeedsOutside || second.NeedsOutside;

    public override void AddTo(WeakForm form, BoundaryPart part)
    {
        first.AddTo(form, part);
        second.AddTo(form, part);
    }

    public override BoundaryCondition Map(DataMap map) => new SumCondition(first.Map(map), second.Map(map));
}
