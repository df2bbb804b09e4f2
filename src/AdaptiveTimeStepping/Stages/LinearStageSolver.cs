using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>The stage solver of a linear problem: each stage is one solve with σM + A.</summary>
internal sealed class LinearStageSolver(ProblemRun problem) : StageSolver(problem.Size)
{
    public override void Solve(double time, double shift, ReadOnlySpan<double> state, Span<double> solution)
    {
        CheckSizes(state, solution);
        double[] rightHandSide = ShiftedMassTimes(time, shift, state);
        problem.AddSource(time, 1, rightHandSide);
        problem.SolveForState(time, shift, rightHandSide, state, solution);
    }

    public override void Solve(
        double time,
        double shift,
        ReadOnlySpan<double[]> states,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> guessWeights,
        Span<double> solution
    )
    {
        CheckSizes(states, weights, guessWeights, solution);

        // The solution's room holds first the history and then the guess.
        double[] rightHandSide = Scratch;
        VectorMath.Combine(weights, states, solution);
        problem.Mass(time).Apply(solution, rightHandSide);
        problem.AddSource(time, 1, rightHandSide);
        if (problem.SolvesFromGuess)
        {
            VectorMath.Combine(guessWeights, states, solution);
        }

        problem.SolveForState(time, shift, rightHandSide, solution, solution);
    }

    // One solve gives the mean of the old and the new state, with no product with A.
    internal override void SolveMidpoint(
        in TimeStep step,
        bool averagesSource,
        ReadOnlySpan<double> state,
        Span<double> next
    )
    {
        double shift = 2 / step.Size;
        double middle = step.At(0.5);
        double[] rightHandSide = ShiftedMassTimes(middle, shift, state);
        if (averagesSource)
        {
            problem.AddSource(step.Start, 0.5, rightHandSide);
            problem.AddSource(step.End, 0.5, rightHandSide);
        }
        else
        {
            problem.AddSource(middle, 1, rightHandSide);
        }

        problem.SolveForState(middle, shift, rightHandSide, state, next);
        VectorMath.Combine(2, next, -1, state, next);
    }

    internal override void SolveForChange(
        double time,
        double shift,
        ReadOnlySpan<double> carried,
        ReadOnlySpan<double> state,
        Span<double> change
    )
    {
        double[] rightHandSide = Scratch;
        problem.Mass(time).Apply(carried, change);
        problem.Residual(time, state, rightHandSide);
        VectorMath.AddScaled(1, change, rightHandSide);
        problem.Solve(time, shift, rightHandSide, change);
    }

    // In a linear problem M multiplies u itself.
    internal override ReadOnlySpan<double> StorageRate(
        ReadOnlySpan<double> state,
        double size,
        ReadOnlySpan<double> slope
    ) => slope;

    internal override ICoupledStageSolver Couple(RadauRule rule) => new LinearCoupledStageSolver(problem, rule);

    /// <summary>σ M · state, in <see cref="StageSolver.Scratch"/>.</summary>
    private double[] ShiftedMassTimes(double time, double shift, ReadOnlySpan<double> state)
    {
        double[] product = Scratch;
        problem.Mass(time).Apply(state, product);
        TensorPrimitives.Multiply(product, shift, product);
        return product;
    }
}
