namespace AdaptiveTimeStepping;

/// <summary>
/// Classical step doubling with a proportional–integral step rule, for any one-step scheme. Each step is taken whole
/// and as two halves; the halves are kept, and the difference estimates their local error, which must meet the
/// tolerances. So must the error of the interpolant, which is estimated in the same way at the middle of the step.
/// </summary>
public sealed class StepDoublingController : StepController
{
    /// <inheritdoc/>
    public override Scheme Pair(Scheme scheme)
    {
        if (!Require.NotNull(scheme).IsOneStep)
        {
            throw Refuse(
                scheme,
                "it is not a one-step scheme",
                "BackwardEuler, CrankNicolson or DiscontinuousGalerkin"
            );
        }

        return new StepDoubling(scheme);
    }

    /// <inheritdoc/>
    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts) =>
        new ProportionalIntegralRun(Require.NotNull(problem), attempts);
}
