using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>The symmetric scheme. Second order, A-stable, one solve a step; it hardly damps stiff modes, so large steps ring on rough data.</summary>
public sealed class CrankNicolson : Scheme
{
    /// <inheritdoc/>
    public override int Order => 2;

    /// <inheritdoc/>
    public override SchemeRun Start(ProblemRun problem) => new Run(Require.NotNull(problem));

    private sealed class Run(ProblemRun problem) : SchemeRun
    {
        private readonly double[] _rightHandSide = new double[problem.Size];

        // One solve gives the mean of the old and the new state.
        public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
        {
            double shift = 2 / step.Size,
                middle = step.At(0.5);
            problem.Mass(middle).Apply(state, _rightHandSide);
            TensorPrimitives.Multiply(_rightHandSide, shift, _rightHandSide);
            if (problem.Problem.Stiffness.Dependence == TimeDependence.Constant)
            {
                problem.AddSource(step.Start, 0.5, _rightHandSide);
                problem.AddSource(step.End, 0.5, _rightHandSide);
            }
            else
            {
                // Boundary values enter f multiplied by entries of A, so the two are read at one time.
                problem.AddSource(middle, 1, _rightHandSide);
            }

            problem.SolveForState(middle, shift, _rightHandSide, state, next);
            VectorMath.Combine(2, next, -1, state, next);
        }
    }
}
