namespace AdaptiveTimeStepping;

/// <summary>The latent heat, which is stored beside ∫ c du.</summary>
internal sealed class PhaseChangeTerm(PhaseChange? change) : ITerm
{
    public void AddTo(WeakForm form) => form.PhaseChange = change;

    public static PhaseChange? Within(int dimensions, PhaseChange? change)
    {
        change?.LatentHeat.Within(dimensions, nameof(IEquation.PhaseChange));
        return change;
    }
}

internal partial interface IEquation
{
    PhaseChange? PhaseChange { get; }
}

public sealed partial record Diffusion1D
{
    /// <summary>Melting and freezing. By default there is none.</summary>
    public PhaseChange? PhaseChange
    {
        get;
        init => field = PhaseChangeTerm.Within(1, value);
    }
}

public abstract partial record GridEquation
{
    /// <inheritdoc cref="Diffusion1D.PhaseChange"/>
    public PhaseChange? PhaseChange
    {
        get;
        init => field = PhaseChangeTerm.Within(Dimensions, value);
    }
}

public sealed partial record MeshDiffusion
{
    /// <inheritdoc cref="Diffusion1D.PhaseChange"/>
    public PhaseChange? PhaseChange
    {
        get;
        init => field = PhaseChangeTerm.Within(Mesh.Dimensions, value);
    }
}
