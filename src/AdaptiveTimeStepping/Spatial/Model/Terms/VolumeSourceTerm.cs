namespace AdaptiveTimeStepping;

/// <summary>The gain f per unit volume.</summary>
internal sealed class VolumeSourceTerm(Coefficient source) : ITerm
{
    public void AddTo(WeakForm form) =>
        form.AddSource(Region.Interior, NamedCoefficient.Signed(nameof(IEquation.Source), source));
}
