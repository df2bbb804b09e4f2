namespace AdaptiveTimeStepping;

/// <summary>A rule for choosing steps. It holds settings only, so it can be shared between threads; a <see cref="ControllerRun"/> does the work.</summary>
public abstract class StepController
{
    /// <summary>The name in statistics and messages.</summary>
    public virtual string Name => GetType().Name;

    /// <summary>The scheme to drive when the options name none.</summary>
    public virtual Scheme UsualScheme => new DiscontinuousGalerkin(1);

    /// <summary>Checks the pairing before the first step, and returns the scheme to run, which may wrap the one given.</summary>
    /// <exception cref="ArgumentException">The pairing cannot work.</exception>
    public virtual Scheme Pair(Scheme scheme) => scheme;

    /// <summary>Makes the workspace of one run.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="scheme">What <see cref="Pair"/> returned.</param>
    /// <param name="attempts">That scheme's run, to ask for error estimates.</param>
    public abstract ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts);

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The error for a pairing that cannot work.</summary>
    private protected ArgumentException Refuse(Scheme scheme, string reason, string working) =>
        new(
            $"{Name} cannot drive {scheme.Name}: {reason}. Use {Name} with {working}, or leave Controller unset to get one that suits {scheme.Name}.",
            nameof(scheme)
        );
}
