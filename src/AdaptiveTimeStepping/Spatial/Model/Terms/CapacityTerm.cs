namespace AdaptiveTimeStepping;

/// <summary>c uₜ.</summary>
internal sealed class CapacityTerm(Coefficient capacity) : ITerm
{
    public void AddTo(WeakForm form) =>
        form.AddStorage(Region.Interior, NamedCoefficient.NotNegative(nameof(IEquation.Capacity), capacity));
}
