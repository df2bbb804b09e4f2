namespace AdaptiveTimeStepping;

/// <summary>The gain f per unit volume.</summary>
internal sealed class VolumeSourceTerm(Coefficient source) : ITerm
{
    public void AddTo(WeakForm form) =>
        form.AddSource(Region.Interior, NamedCoefficient.Signed(nameof(IEquation.Source), source));
}

internal partial interface IEquation
{
    Coefficient Source { get; }
}

public sealed partial record Diffusion1D
{
    /// <summary>f, per unit volume. The default is 0.</summary>
    public Coefficient Source
    {
        get;
        init => field = Checked(value, nameof(Source));
    } = 0;
}

public abstract partial record GridEquation
{
    /// <inheritdoc cref="Diffusion1D.Source"/>
    public Coefficient Source
    {
        get;
        init => field = Checked(value, nameof(Source));
    } = 0;
}

public sealed partial record MeshDiffusion
{
    /// <inheritdoc cref="Diffusion1D.Source"/>
    public Coefficient Source
    {
        get;
        init => field = Checked(value, nameof(Source));
    } = 0;
}
