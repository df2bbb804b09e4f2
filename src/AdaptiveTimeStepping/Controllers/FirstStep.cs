namespace AdaptiveTimeStepping;

/// <summary>The first step after a restart, for controllers with an error test.</summary>
internal sealed class FirstStep(ProblemRun problem)
{
    private readonly double[] _scratch = new double[problem.Size];
    private readonly double[] _slope = new double[problem.Size];

    /// <summary>
    /// The step at which a first-order scheme uses a small part of the tolerance, up to a five-hundredth of the
    /// segment.
    /// </summary>
    public double SizeByCurvature(ReadOnlySpan<double> state) =>
        problem.HasSingularMass || !problem.Norm.HasScale
            ? Size(state)
            : Math.Min(
                0.002 * problem.Duration,
                0.1 * TimeToBend.At(problem, 0, problem.Duration, state, _scratch, _slope)
            );

    /// <summary>
    /// A thousandth of the segment, or less if the state would change by more than half the tolerance.
    /// </summary>
    public double Size(ReadOnlySpan<double> state)
    {
        double size = 0.001 * problem.Duration;
        if (!problem.Norm.HasScale)
        {
            return size;
        }

        InitialSlope.Compute(problem, 0, size, state, _scratch, _slope);
        double cautious = 0.5 / problem.Norm.Of(_slope);
        return cautious > 0 ? Math.Min(size, cautious) : size;
    }
}
