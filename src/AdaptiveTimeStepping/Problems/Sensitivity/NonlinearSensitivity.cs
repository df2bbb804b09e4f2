namespace AdaptiveTimeStepping;

/// <summary>
/// The sensitivity equation of any problem, as the difference of the stage's residuals in the two moved problems. Each
/// is taken at its own states, u + offset · s, so that it holds the derivatives by the solution too.
/// </summary>
internal sealed class NonlinearSensitivity(ProblemRun problem, Variation variation)
    : SensitivityEquation(problem, variation)
{
    private readonly MovedStage _low = new(problem, variation.Low);
    private readonly MovedStage _high = new(problem, variation.High);
    private readonly double[] _lowResidual = new double[problem.Size];

    // The moved states keep only the leading digits of offset · s.
    public override double Noise => State is [] ? 0 : VectorMath.Epsilon / Variation.Width * Norm.Of(State);

    public override void Residual(ReadOnlySpan<double> sensitivity, Span<double> result)
    {
        try
        {
            _low.Residual(Time, Shift, State, sensitivity, _lowResidual);
            _high.Residual(Time, Shift, State, sensitivity, result);
        }
        catch (StepFailureException failure) when (failure.Cause == FailureCause.InvalidData)
        {
            string hint =
                $"That is where {Variation.Name} has been moved a little for its sensitivity. Give it a "
                + "Minimum or a Maximum, or a smaller Scale.";
            throw StepFailureException.OutsideDomain(
                $"{failure.Message} {hint}",
                failure.ParameterName ?? Variation.Name
            );
        }

        Variation.Quotient(_lowResidual, result, result);
    }

    protected override void PoseHistory(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> pastStates,
        ReadOnlySpan<double[]> pastSensitivities
    )
    {
        _low.Pose(weights, pastStates, pastSensitivities);
        _high.Pose(weights, pastStates, pastSensitivities);
    }
}
