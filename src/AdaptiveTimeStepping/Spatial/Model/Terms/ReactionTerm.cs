namespace AdaptiveTimeStepping;

/// <summary>The loss r u per unit volume.</summary>
internal sealed class ReactionTerm(Coefficient rate) : ITerm
{
    public void AddTo(WeakForm form) =>
        form.AddReaction(Region.Interior, NamedCoefficient.Signed(nameof(IEquation.Reaction), rate));
}

internal partial interface IEquation
{
    Coefficient Reaction { get; }
}

public sealed partial record Diffusion1D
{
    /// <summary>r, positive for decay. The default is 0.</summary>
    public Coefficient Reaction
    {
        get;
        init => field = Checked(value, nameof(Reaction));
    } = 0;
}

public abstract partial record GridEquation
{
    /// <inheritdoc cref="Diffusion1D.Reaction"/>
    public Coefficient Reaction
    {
        get;
        init => field = Checked(value, nameof(Reaction));
    } = 0;
}

public sealed partial record MeshDiffusion
{
    /// <inheritdoc cref="Diffusion1D.Reaction"/>
    public Coefficient Reaction
    {
        get;
        init => field = Checked(value, nameof(Reaction));
    } = 0;
}
