using System.Buffers;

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
            // Solving for the change keeps the huge σ M u out of the right-hand side, where it would hide the algebraic rows from an iterative solver.
            double[] storage = ArrayPool<double>.Shared.Rent(state.Length);
            Span<double> change = storage.AsSpan(0, state.Length);
            problem.Residual(0, state, scratch);
            problem.Solve(0, 1 / (Instant * problem.Duration), scratch, change);
            VectorMath.AddScaled(1, change, state);
            ArrayPool<double>.Shared.Return(storage);
        }
    }
}
