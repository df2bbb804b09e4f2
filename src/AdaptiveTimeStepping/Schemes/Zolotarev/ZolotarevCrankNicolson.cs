namespace AdaptiveTimeStepping;

/// <summary>
/// Crank–Nicolson that does not ring: each step is divided into the fewest unequal sub-steps that damp every stiff
/// mode, see <see cref="ZolotarevSteps"/>. Second order, A-stable, one solve a sub-step; their number grows as the
/// logarithm of the stiffness. The damping holds for real eigenvalues, as in diffusion.
/// </summary>
/// <param name="damping">ω: the largest share of a stiff mode that may be left after a step, between 0 and 1.</param>
public sealed class ZolotarevCrankNicolson(double damping = 0.05) : Scheme
{
    /// <summary>The largest share of a stiff mode that may be left after a step.</summary>
    public double Damping { get; } = ZolotarevPlan.CheckDamping(damping);

    /// <summary>How the end of the spectrum is found.</summary>
    public SpectralRadius SpectralRadius
    {
        get;
        init => field = Require.NotNull(value, nameof(SpectralRadius));
    } = SpectralRadius.Automatic;

    /// <summary>
    /// The most factorisations to keep for later steps of the same size. By default 64, and fewer where they would
    /// together have over 2²³ rows. A step with more sub-steps than this factors each anew.
    /// </summary>
    public int? MaxFactorizations
    {
        get;
        init => field = value is { } count ? Require.AtLeast(count, 1, nameof(MaxFactorizations)) : null;
    }

    /// <inheritdoc/>
    public override int Order => 2;

    /// <summary>Set by the controller that prescribes the largest sub-step.</summary>
    internal double? LargestSubStep { get; private init; }

    /// <inheritdoc/>
    public override bool MayMissJumps => false;

    /// <inheritdoc/>
    public override SchemeRun Start(ProblemRun problem) => new ZolotarevRun(Require.NotNull(problem), this);

    internal ZolotarevCrankNicolson WithLargestSubStep(double size) =>
        new(Damping)
        {
            SpectralRadius = SpectralRadius,
            MaxFactorizations = MaxFactorizations,
            LargestSubStep = size,
        };
}
