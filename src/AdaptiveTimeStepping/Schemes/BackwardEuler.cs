using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>The fully implicit scheme, with all data at the end of the step. First order, L-stable, one solve a step; it keeps positive data positive.</summary>
public sealed class BackwardEuler : Scheme
{
    /// <inheritdoc/>
    public override int Order => 1;

    /// <inheritdoc/>
    public override bool IsLStable => true;

    /// <inheritdoc/>
    public override SchemeRun Start(ProblemRun problem) => new Run(Require.NotNull(problem));

    private sealed class Run(ProblemRun problem) : SchemeRun
    {
        private readonly double[] _rightHandSide = new double[problem.Size];

        public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
        {
            double shift = 1 / step.Size;
            problem.Mass(step.End).Apply(state, _rightHandSide);
            TensorPrimitives.Multiply(_rightHandSide, shift, _rightHandSide);
            problem.AddSource(step.End, 1, _rightHandSide);
            problem.SolveForState(step.End, shift, _rightHandSide, state, next);
        }
    }
}
