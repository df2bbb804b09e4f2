namespace AdaptiveTimeStepping;

/// <summary>
/// dG(q): a polynomial of degree q in each step, with the source integrated over the step. Order 2q + 1 at the ends of
/// the steps and at most q + 2 between them; L-stable. Degrees 0 and 1 are (1.5) and (1.6) of Eriksson, Johnson and
/// Lennblad, "Optimal error estimates and adaptive time and space step control for linear parabolic problems".
/// </summary>
/// <param name="degree">The degree q, from 0 to 3.</param>
public sealed class DiscontinuousGalerkin(int degree) : Scheme
{
    /// <summary>The degree q.</summary>
    public int Degree { get; } = Require.InRange(degree, 0, 3);

    /// <inheritdoc/>
    public override string Name => FormattableString.Invariant($"DiscontinuousGalerkin({Degree})");

    /// <inheritdoc/>
    public override int Order => (2 * Degree) + 1;

    /// <inheritdoc/>
    public override bool IsLStable => true;

    /// <inheritdoc/>
    public override SchemeRun Start(ProblemRun problem) =>
        new GalerkinRun(Require.NotNull(problem), RadauRule.OfDegree(Degree));
}
