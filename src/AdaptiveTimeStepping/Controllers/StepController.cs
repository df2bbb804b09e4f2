namespace AdaptiveTimeStepping;

/// <summary>
/// A rule for choosing steps. It holds settings only, so it can be shared between threads; a
/// <see cref="ControllerRun"/> does the work.
/// </summary>
public abstract class StepController
{
    /// <summary>The name in statistics and messages.</summary>
    public virtual string Name => GetType().Name;

    /// <summary>
    /// The scheme to drive when the options name this controller and no scheme. It goes through <see cref="Pair"/> like
    /// any other. The default is dG(1).
    /// </summary>
    public virtual Scheme UsualScheme => new DiscontinuousGalerkin(1);

    /// <summary>
    /// Checks the pairing before the first step, and returns the scheme to run, which may wrap the one given.
    /// </summary>
    /// <exception cref="ArgumentException">The pairing cannot work; see <see cref="Refuse"/>.</exception>
    public virtual Scheme Pair(Scheme scheme) => scheme;

    /// <summary>Makes the workspace of one run.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="scheme">What <see cref="Pair"/> returned.</param>
    /// <param name="attempts">That scheme's run, to ask for error estimates.</param>
    public abstract ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts);

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>Makes the exception that <see cref="Pair"/> throws for a scheme that it cannot drive.</summary>
    /// <param name="scheme">The scheme refused.</param>
    /// <param name="reason">Why, as a clause such as "it has no error estimate".</param>
    /// <param name="alternatives">The schemes that would work, such as "Bdf or GeneralizedAlpha".</param>
    protected ArgumentException Refuse(Scheme scheme, string reason, string alternatives)
    {
        string refused = Require.NotNull(scheme).Name;
        return new ArgumentException(
            $"{Name} cannot drive {refused}: {reason}. "
                + $"Use {Name} with {alternatives}, or leave Controller unset to get one that suits {refused}.",
            nameof(scheme)
        );
    }
}
