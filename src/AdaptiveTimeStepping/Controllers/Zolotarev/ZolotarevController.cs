namespace AdaptiveTimeStepping;

/// <summary>
/// Medovikov and Lebedev's second formulation, for <see cref="ZolotarevCrankNicolson"/>: the largest sub-step, which
/// decides the error, is given, and each step is the sum of the fewest sub-steps that keep the damping. There is no
/// error test.
/// </summary>
/// <param name="largestSubStep">The size of the largest sub-step.</param>
public sealed class ZolotarevController(double largestSubStep) : StepController
{
    /// <summary>The size of the largest sub-step.</summary>
    public double LargestSubStep { get; } = Require.Positive(largestSubStep);

    /// <inheritdoc/>
    public override Scheme UsualScheme => new ZolotarevCrankNicolson();

    /// <inheritdoc/>
    public override Scheme Pair(Scheme scheme) =>
        Require.NotNull(scheme) is ZolotarevCrankNicolson zolotarev
            ? zolotarev.WithLargestSubStep(LargestSubStep)
            : throw NoSubSteps(scheme);

    /// <inheritdoc/>
    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts)
    {
        // The step to propose is the sum of the sub-steps that this one scheme plans and then takes. No other scheme
        // has such a plan, so it is not part of SchemeRun.
        if (attempts is not ZolotarevRun subSteps)
        {
            throw NoSubSteps(scheme);
        }

        return new Run(subSteps, LargestSubStep);
    }

    private ArgumentException NoSubSteps(Scheme scheme) =>
        Refuse(scheme, "it takes no Zolotarev sub-steps", nameof(ZolotarevCrankNicolson));

    private sealed class Run(ZolotarevRun subSteps, double largest) : ControllerRun
    {
        public override StepProposal Propose(double time, double remaining, ReadOnlySpan<double> state) =>
            new(subSteps.StepFrom(time, largest, state));
    }
}
