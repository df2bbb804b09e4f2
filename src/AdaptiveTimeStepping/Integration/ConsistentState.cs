namespace AdaptiveTimeStepping;

/// <summary>Makes a state satisfy the algebraic equations of a singular mass matrix.</summary>
internal static class ConsistentState
{
    // An implicit step this short leaves M u as it is, to rounding.
    private const double Instant = 1e-30;

    public static void Impose(ProblemRun problem, Span<double> scratch, Span<double> state)
    {
        if (problem.Duration > 0 && problem.HasSingularMass)
        {
            double shift = 1 / (Instant * problem.Duration);
            problem.Mass(0).Apply(state, scratch);
            System.Numerics.Tensors.TensorPrimitives.Multiply(scratch, shift, scratch);
            problem.AddSource(0, 1, scratch);
            problem.Solve(0, shift, scratch, state);
        }
    }
}
