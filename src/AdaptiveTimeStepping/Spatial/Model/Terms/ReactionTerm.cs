namespace AdaptiveTimeStepping;

/// <summary>The loss r u per unit volume.</summary>
internal sealed class ReactionTerm(Coefficient rate) : ITerm
{
    public void AddTo(WeakForm form) =>
        form.AddReaction(Region.Interior, NamedCoefficient.Signed(nameof(IEquation.Reaction), rate));
}
