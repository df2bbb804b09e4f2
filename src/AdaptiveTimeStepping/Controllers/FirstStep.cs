namespace AdaptiveTimeStepping;

/// <summary>The first step after a restart, for controllers with an error test.</summary>
internal sealed class FirstStep(ProblemRun problem)
{
    // IDA's rule: a thousandth of the segment, or less if the state would change by more than half the tolerance.
    private const double SegmentShare = 0.001;
    private const double MostChange = 0.5;

    // A first-order step of this share of the time to bend uses a hundredth of the tolerance.
    private const double BendShare = 0.1;

    // The curvature at the start says nothing of later data. A larger share saves doublings, but may step over them.
    private const double SegmentShareByCurvature = 0.002;

    private readonly double[] _scratch = new double[problem.Size];
    private readonly double[] _slope = new double[problem.Size];

    /// <summary>The step that u′ allows.</summary>
    public double Size(ReadOnlySpan<double> state)
    {
        double size = SegmentShare * problem.Duration;
        if (!problem.Norm.HasScale)
        {
            return size;
        }

        InitialSlope.Compute(problem, 0, size, state, _scratch, _slope);
        double bySlope = MostChange / problem.Norm.Of(_slope);
        return bySlope > 0 ? Math.Min(size, bySlope) : size;
    }

    /// <summary>The longer step that u″ allows, where that can be measured.</summary>
    public double SizeByCurvature(ReadOnlySpan<double> state)
    {
        if (problem.HasSingularMass || !problem.Norm.HasScale)
        {
            return Size(state);
        }

        double bend = TimeToBend.At(problem, 0, problem.Duration, state, _scratch, _slope);
        return Math.Min(SegmentShareByCurvature * problem.Duration, BendShare * bend);
    }
}
