namespace AdaptiveTimeStepping;

/// <summary>
/// Bornemann's control of <see cref="Laguerre"/>. Each correction estimates the local error of the order before it, and
/// the last must meet the tolerances. The next step and order are those with the least work per unit of time.
/// </summary>
public sealed class LaguerreController : StepController
{
    /// <inheritdoc/>
    public override Scheme UsualScheme => new Laguerre();

    /// <inheritdoc/>
    public override Scheme Pair(Scheme scheme) =>
        CanDrive(Require.NotNull(scheme))
            ? scheme
            : throw Refuse(scheme, "it computes no Laguerre corrections", "Laguerre of order 2 or more");

    /// <inheritdoc/>
    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts) =>
        new LaguerreControllerRun(Require.NotNull(problem), Pair(scheme).Order, Require.NotNull(attempts));

    internal static bool CanDrive(Scheme scheme) => scheme is Laguerre { Order: > 1 };
}
