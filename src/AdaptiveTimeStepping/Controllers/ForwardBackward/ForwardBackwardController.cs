namespace AdaptiveTimeStepping;

/// <summary>
/// Chooses each step beforehand, from what explicit steps forward and back would miss by: Vabishchevich (2015), rule
/// (3.10). It drives <see cref="BackwardEuler"/> or <see cref="CrankNicolson"/>, rejects no step and adds no solve with
/// σM + A. It looks ahead at the data, so it finds undeclared jumps. M must be invertible.
/// </summary>
/// <param name="tolerance">
/// δ: the error allowed per unit time, in the norm of <see cref="LinearProblem.InnerProduct"/>.
/// </param>
/// <param name="minStep">
/// τ₀: the first step after the start or a breakpoint, and the least, even where it misses the tolerance.
/// </param>
/// <param name="maxGrowth">γ: the largest ratio of a step to the one before; above 1, and usually 1.25 to 2.</param>
public sealed class ForwardBackwardController(double tolerance, double minStep, double maxGrowth) : StepController
{
    /// <summary>
    /// The error allowed per unit time. The tolerances of the options play no part in the choice of steps.
    /// </summary>
    public double Tolerance { get; } = Require.Positive(tolerance);

    /// <summary>The first and the least step.</summary>
    public double MinStep { get; } = Require.Positive(minStep);

    /// <summary>The largest ratio of a step to the one before.</summary>
    public double MaxGrowth { get; } =
        Require.Finite(maxGrowth) > 1 ? maxGrowth : throw Require.OutOfRange(nameof(maxGrowth), maxGrowth, "above 1");

    /// <summary>The explicit steps that are compared.</summary>
    public ExplicitEstimate Estimate
    {
        get;
        init =>
            field = Enum.IsDefined(value)
                ? value
                : throw Require.OutOfRange(nameof(Estimate), (int)value, "an ExplicitEstimate");
    }

    /// <inheritdoc/>
    public override Scheme UsualScheme =>
        Estimate == ExplicitEstimate.SecondOrderRoundTrip ? new CrankNicolson() : new BackwardEuler();

    /// <inheritdoc/>
    public override Scheme Pair(Scheme scheme)
    {
        Require.NotNull(scheme);
        if (Estimate == ExplicitEstimate.SecondOrderRoundTrip && scheme is not CrankNicolson)
        {
            throw Refuse(scheme, "SecondOrderRoundTrip is derived for another scheme", "CrankNicolson");
        }

        if (scheme is not (BackwardEuler or CrankNicolson))
        {
            throw Refuse(scheme, "its step rule is derived for other schemes", "BackwardEuler or CrankNicolson");
        }

        return scheme;
    }

    /// <inheritdoc/>
    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts)
    {
        Require.NotNull(problem).RequireLinear(Name);
        if (problem.HasSingularMass)
        {
            throw new ArgumentException(
                $"{Name} takes explicit steps, which a singular mass matrix does not allow. "
                    + "Use BdfController or StepDoublingController.",
                nameof(problem)
            );
        }

        return new ForwardBackwardRun(problem, this, Require.NotNull(scheme).Order);
    }
}
