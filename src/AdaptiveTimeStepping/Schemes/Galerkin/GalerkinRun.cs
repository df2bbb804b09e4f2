using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>A run of dG(q). Its unknowns are the stages' increments Uᵢ − u₀, stored one after another.</summary>
internal sealed class GalerkinRun : SchemeRun
{
    private readonly ProblemRun _problem;
    private readonly RadauRule _rule;
    private readonly IStageSolver _solver;
    private readonly double[] _residuals;
    private readonly double[] _increments;
    private bool _samplesSource;

    public GalerkinRun(ProblemRun problem, RadauRule rule)
    {
        (_problem, _rule) = (problem, rule);
        problem.Reserve(rule.Stages, rule.Stages);
        _solver =
            rule.Stages == 2 && TwoStageTridiagonalSolver.Handles(problem)
                ? new TwoStageTridiagonalSolver(problem, rule)
                : new StageIteration(problem, rule);
        _residuals = new double[rule.Stages * problem.Size];
        _increments = new double[rule.Stages * problem.Size];
    }

    public override int InterpolantDegree => _rule.Stages;

    // An algebraic equation must hold at the end of the step, which it would not with an averaged source.
    public override void Restart(ReadOnlySpan<double> state) => _samplesSource = _problem.HasSingularMass;

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        for (int i = 0; i < _rule.Stages; i++)
        {
            _problem.Stiffness(step.At(_rule.Points[i])).Apply(state, Stage(_residuals, i));
        }

        TensorPrimitives.Negate(_residuals, _residuals);
        AddSource(step);
        _solver.Solve(step, _residuals, _increments);
        if (_problem.ResidualMeter is { } meter)
        {
            // The equation of the last stage stands for the coupled system.
            int last = _rule.Stages - 1;
            next.Clear();
            for (int j = 0; j <= last; j++)
            {
                VectorMath.AddScaled(_rule.Derivative[last][j], Stage(_increments, j), next);
            }

            meter.Measure(
                1 / step.Size,
                _problem.Mass(step.End),
                next,
                _problem.Stiffness(step.End),
                Stage(_increments, last),
                Stage(_residuals, last)
            );
        }

        TensorPrimitives.Add(state, Stage(_increments, _rule.Stages - 1), next);
    }

    // The polynomial through u₀ and the stages is continuous, and an order better than the Galerkin polynomial itself.
    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    )
    {
        Span<double> weights = stackalloc double[_rule.Nodes.Length];
        Lagrange.Values(_rule.Nodes, fraction, weights);
        state.CopyTo(result);
        for (int i = 0; i < _rule.Stages; i++)
        {
            VectorMath.AddScaled(weights[i + 1], Stage(_increments, i), result);
        }
    }

    private Span<double> Stage(double[] stages, int index) => stages.AsSpan(index * _problem.Size, _problem.Size);

    private void AddSource(in TimeStep step)
    {
        _problem.Work.Residuals += _rule.Stages;
        Span<double> times = stackalloc double[_rule.SourcePoints.Length];
        foreach (SourceTerm term in _problem.Problem.Source.Terms)
        {
            (double[] points, double[][] weights) =
                _samplesSource || term.IsBoundaryValue
                    ? (_rule.Points, _rule.Sampling)
                    : (_rule.SourcePoints, _rule.Projection);
            for (int k = 0; k < points.Length; k++)
            {
                times[k] = _problem.Segment.DataTime(step.At(points[k]));
            }

            _problem.Source.AddQuadrature(term, times[..points.Length], weights, _residuals);
        }
    }
}
