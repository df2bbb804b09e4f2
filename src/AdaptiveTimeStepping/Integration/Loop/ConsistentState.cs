using System.Buffers;
using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>Makes a state satisfy its bounds, and the algebraic equations of a singular mass matrix.</summary>
internal static class ConsistentState
{
    // No shorter step can help Newton's method here, so it gets more iterations.
    private const int NewtonIterationLimit = 100;

    public static void Impose(ProblemRun problem, Span<double> scratch, Span<double> state)
    {
        problem.Begin(state);
        if (!problem.HasSingularMass)
        {
            return;
        }

        double shift = problem.InstantShift;
        if (problem.IsNonlinear)
        {
            SolveByNewton(problem, shift, scratch, state);
        }
        else if (problem.LinearSolver is IterativeSolver)
        {
            SolveForChange(problem, shift, scratch, state);
        }
        else
        {
            SolveForState(problem, shift, scratch, state);
        }
    }

    private static void SolveByNewton(ProblemRun problem, double shift, Span<double> solution, Span<double> state)
    {
        try
        {
            problem.Norm.WeighIterate(state);
            new NewtonStageSolver(problem) { IterationLimit = NewtonIterationLimit }.Solve(0, shift, state, solution);
            solution.CopyTo(state);
        }
        catch (StepFailureException failure)
            when (failure.IsRecoverable && !ZeroRows.Exist(problem.LinearMass(0).Matrix))
        {
            // A capacity that vanishes only at this very state leaves no equation to satisfy.
        }
        catch (StepFailureException failure) when (failure.IsNonlinear)
        {
            const string Context =
                "The algebraic equations could not be solved from the initial values, which are the first guess.";
            throw new StepFailureException(failure.Cause, $"{Context} {failure.Message}");
        }

        problem.Linearize(0, state);
    }

    private static void SolveForState(ProblemRun problem, double shift, Span<double> load, Span<double> state)
    {
        problem.Mass(0).Apply(state, load);
        TensorPrimitives.Multiply(load, shift, load);
        problem.AddSource(0, 1, load);
        problem.Solve(0, shift, load, state);
    }

    // The huge σ M u would hide the algebraic rows from an iteration. This form is free of it, at the price of the
    // rounding in A u.
    private static void SolveForChange(ProblemRun problem, double shift, Span<double> residual, Span<double> state)
    {
        double[] storage = ArrayPool<double>.Shared.Rent(state.Length);
        Span<double> change = storage.AsSpan(0, state.Length);
        problem.Residual(0, state, residual);
        problem.Solve(0, shift, residual, change);
        VectorMath.AddScaled(1, change, state);
        ArrayPool<double>.Shared.Return(storage);
    }
}
