namespace AdaptiveTimeStepping;

/// <summary>
/// Step and order from the scheme's own error estimates, by the rules of the COMSOL article "Automatic Time Step and
/// Order Selection in Time-Dependent Problems" and of SUNDIALS IDA, which it describes. The step doubles, stays or
/// shrinks, so factorisations last.
/// </summary>
public sealed class BdfController : StepController
{
    /// <inheritdoc/>
    public override Scheme UsualScheme => new Bdf();

    /// <summary>Whether to take the first step from u″, which starts some doublings above the published rule.</summary>
    internal bool IsEager { get; init; }

    /// <inheritdoc/>
    public override Scheme Pair(Scheme scheme) =>
        Require.NotNull(scheme).HasErrorEstimate ? scheme : throw Refuse(scheme, "it has no error estimate", "Bdf");

    /// <inheritdoc/>
    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts) =>
        new BdfControllerRun(Require.NotNull(problem), Require.NotNull(scheme), attempts, IsEager);
}
