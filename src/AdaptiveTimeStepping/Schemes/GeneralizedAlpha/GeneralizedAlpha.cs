namespace AdaptiveTimeStepping;

/// <summary>
/// The generalised-α method for first-order systems, after Jansen, Whiting and Hulbert (2000). Second order on any
/// sequence of steps, A-stable, one solve a step, with adjustable damping of stiff modes and an error estimate.
/// </summary>
/// <param name="highFrequencyDamping">
/// ρ∞, the share of an infinitely stiff mode that survives a step: from 0, which damps most and is BDF2, to 1, which is
/// the trapezoidal rule.
/// </param>
public sealed class GeneralizedAlpha(double highFrequencyDamping = 0.5) : Scheme
{
    /// <summary>ρ∞, the share of an infinitely stiff mode that survives a step.</summary>
    public double HighFrequencyDamping { get; } = Require.InRange(highFrequencyDamping, 0, 1);

    /// <inheritdoc/>
    public override int Order => 2;

    /// <inheritdoc/>
    public override bool HasErrorEstimate => true;

    /// <inheritdoc/>
    public override bool IsOneStep => false;

    /// <inheritdoc/>
    public override bool IsLStable => HighFrequencyDamping == 0;

    /// <inheritdoc/>
    public override bool MayMissJumps => false;

    /// <inheritdoc/>
    public override SchemeRun Start(ProblemRun problem) =>
        new GeneralizedAlphaRun(Require.NotNull(problem), HighFrequencyDamping);
}
