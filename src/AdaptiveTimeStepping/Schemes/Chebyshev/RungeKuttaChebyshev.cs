namespace AdaptiveTimeStepping;

/// <summary>
/// The stabilised explicit scheme of Sommeijer, Shampine and Verwer, "RKC: An explicit solver for parabolic PDEs"
/// (1998). Second order, with an error estimate and no solves but those with M. A step τ costs about √(1.54 τλ)
/// products with A, λ being the largest eigenvalue of M⁻¹A, and is stable at any size if the spectrum is real. With
/// strong flow, use it under an adaptive controller.
/// </summary>
public sealed class RungeKuttaChebyshev : Scheme
{
    /// <inheritdoc/>
    public override int Order => 2;

    /// <inheritdoc/>
    public override bool HasErrorEstimate => true;

    /// <inheritdoc/>
    public override bool MayMissJumps => false;

    /// <inheritdoc/>
    public override SchemeRun Start(ProblemRun problem)
    {
        Require.NotNull(problem).RequireUnbounded(Name);
        return new ChebyshevRun(problem);
    }
}
