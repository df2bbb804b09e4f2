using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>A run of dG(q). Its unknowns are the stages' increments Uᵢ − u₀, stored one after another.</summary>
internal sealed class GalerkinRun(ProblemRun problem, RadauRule rule) : SchemeRun
{
    private readonly ICoupledStageSolver _stages = StageSolver.For(problem).Couple(rule);
    private readonly double[] _increments = new double[rule.Stages * problem.Size];
    private bool _samplesSource;

    public override int InterpolantDegree => rule.Stages;

    // An algebraic equation must hold at the end of the step, which it would not with an averaged source.
    public override void Restart(ReadOnlySpan<double> state) => _samplesSource = problem.HasSingularMass;

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        _stages.Solve(step, _samplesSource, state, _increments);

        // The last Radau point is the end of the step.
        TensorPrimitives.Add(state, Increment(rule.Stages - 1), next);
    }

    // The polynomial through u₀ and the stages is continuous, and an order better than the Galerkin polynomial itself.
    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    )
    {
        Span<double> weights = stackalloc double[rule.Nodes.Length];
        Lagrange.Values(rule.Nodes, fraction, weights);
        state.CopyTo(result);
        for (int i = 0; i < rule.Stages; i++)
        {
            VectorMath.AddScaled(weights[i + 1], Increment(i), result);
        }
    }

    private ReadOnlySpan<double> Increment(int stage) => _increments.AsSpan(stage * problem.Size, problem.Size);
}
