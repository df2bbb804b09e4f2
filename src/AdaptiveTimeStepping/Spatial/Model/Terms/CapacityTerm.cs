namespace AdaptiveTimeStepping;

/// <summary>c uₜ.</summary>
internal sealed class CapacityTerm(Coefficient capacity) : ITerm
{
    public void AddTo(WeakForm form) =>
        form.AddStorage(Region.Interior, NamedCoefficient.NotNegative(nameof(IEquation.Capacity), capacity));
}

internal partial interface IEquation
{
    Coefficient Capacity { get; }
}

public sealed partial record Diffusion1D
{
    /// <summary>c, for heat the density times the specific heat. It must not be negative. The default is 1.</summary>
    public Coefficient Capacity
    {
        get;
        init => field = Checked(value, nameof(Capacity));
    } = 1;
}

public abstract partial record GridEquation
{
    /// <inheritdoc cref="Diffusion1D.Capacity"/>
    public Coefficient Capacity
    {
        get;
        init => field = Checked(value, nameof(Capacity));
    } = 1;
}

public sealed partial record MeshDiffusion
{
    /// <inheritdoc cref="Diffusion1D.Capacity"/>
    public Coefficient Capacity
    {
        get;
        init => field = Checked(value, nameof(Capacity));
    } = 1;
}
