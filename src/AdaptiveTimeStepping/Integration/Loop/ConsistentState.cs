using System.Buffers;

namespace AdaptiveTimeStepping;

/// <summary>Makes a state satisfy the algebraic equations of a singular mass matrix.</summary>
internal static class ConsistentState
{
    // An implicit step this short leaves M u as it is, to rounding.
    private const double Instant = 1e-30;

    public static void Impose(ProblemRun problem, Span<double> scratch, Span<double> state)
    {
        if (!problem.HasSingularMass)
        {
            return;
        }

        double shift = 1 / (Instant * (problem.Duration > 0 ? problem.Duration : 1));
        if (problem.LinearSolver is IterativeSolver)
        {
            // The huge σ M u would hide the algebraic rows from an iteration, so it solves for the change, at the price of the rounding in A u.
            double[] storage = ArrayPool<double>.Shared.Rent(state.Length);
            Span<double> change = storage.AsSpan(0, state.Length);
            problem.Residual(0, state, scratch);
            problem.Solve(0, shift, scratch, change);
            VectorMath.AddScaled(1, change, state);
            ArrayPool<double>.Shared.Return(storage);
        }
        else
        {
            problem.Mass(0).Apply(state, scratch);
            System.Numerics.Tensors.TensorPrimitives.Multiply(scratch, shift, scratch);
            problem.AddSource(0, 1, scratch);
            problem.Solve(0, shift, scratch, state);
        }
    }
}
