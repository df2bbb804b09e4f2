using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>u′ where a run starts, also when the mass matrix is singular.</summary>
internal static class InitialSlope
{
    // Short enough to be a tangent on the scale of the step, and long enough to stand above rounding.
    public const double ProbeShare = 1e-3;

    public static void Compute(
        ProblemRun problem,
        double time,
        double stepSize,
        ReadOnlySpan<double> state,
        Span<double> scratch,
        Span<double> slope
    )
    {
        if (!problem.HasSingularMass)
        {
            problem.Residual(time, state, scratch);
            problem.SolveMass(time, scratch, slope);
            return;
        }

        // The difference quotient of a short implicit step covers the algebraic unknowns too.
        double probe = ProbeShare * stepSize;
        problem.Residual(time + probe, state, scratch);
        problem.Solve(time + probe, 1 / probe, scratch, slope);
        TensorPrimitives.Divide(slope, probe, slope);
    }
}
