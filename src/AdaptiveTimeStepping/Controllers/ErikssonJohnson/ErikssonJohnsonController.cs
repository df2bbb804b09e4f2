namespace AdaptiveTimeStepping;

/// <summary>
/// The step rule of Eriksson, Johnson and Lennblad, "Optimal error estimates and adaptive time and space step control
/// for linear parabolic problems": (2.6b) with the check (2.4) for dG(1), and (2.7) for backward Euler and dG(0). It
/// aims at the global error, and <see cref="ErrorBoundExtensions.ErrorBounds"/> gives its a posteriori bound for each
/// step.
/// </summary>
/// <remarks>
/// The rule rests on parabolic smoothing, which keeps errors from adding up. It does not suit problems in which flow or
/// growth dominates.
/// </remarks>
/// <param name="tolerance">
/// The global error δ aimed at: absolute, in the norm of <see cref="LinearProblem.InnerProduct"/>.
/// </param>
public sealed class ErikssonJohnsonController(double tolerance) : StepController
{
    /// <summary>
    /// The global error δ aimed at. The tolerances of the options play no part in the choice of steps.
    /// </summary>
    public double Tolerance { get; } = Require.Positive(tolerance);

    /// <inheritdoc/>
    /// <remarks>
    /// <see cref="BackwardEuler"/> runs as dG(0), the text's form of it, which averages the source over the step and is
    /// otherwise the same. The errors of a source sampled at the end of each step add up unseen by (2.7).
    /// </remarks>
    public override Scheme Pair(Scheme scheme) =>
        Require.NotNull(scheme) switch
        {
            BackwardEuler => new DiscontinuousGalerkin(0),
            DiscontinuousGalerkin { Degree: <= 1 } => scheme,
            _ => throw Refuse(
                scheme,
                "its error bound does not hold for that scheme",
                "DiscontinuousGalerkin(1), DiscontinuousGalerkin(0) or BackwardEuler"
            ),
        };

    /// <inheritdoc/>
    public override ControllerRun Start(ProblemRun problem, Scheme scheme, SchemeRun attempts)
    {
        Require.NotNull(problem).RequireLinear(Name);
        Require.NotNull(attempts);
        var rule = new ErikssonJohnsonRule(Tolerance, IsThirdOrder: Pair(scheme).Order == 3);
        return new ErikssonJohnsonRun(problem, attempts, rule);
    }
}
