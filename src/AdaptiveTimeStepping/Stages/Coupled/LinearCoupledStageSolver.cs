using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>The coupled stages of a linear problem: one linear system, whose right-hand side is Fᵢ − Aᵢ u₀.</summary>
internal sealed class LinearCoupledStageSolver : ICoupledStageSolver
{
    private readonly ProblemRun _problem;
    private readonly RadauRule _rule;
    private readonly ICoupledSystemSolver _system;
    private readonly double[] _residuals;
    private double[]? _lastDifference;

    public LinearCoupledStageSolver(ProblemRun problem, RadauRule rule)
    {
        _problem = problem;
        _rule = rule;
        _system = ICoupledSystemSolver.For(problem, rule);
        _residuals = new double[rule.Stages * problem.Size];
    }

    public void Solve(in TimeStep step, bool samplesSource, ReadOnlySpan<double> state, Span<double> increments)
    {
        for (int i = 0; i < _rule.Stages; i++)
        {
            _problem.Stiffness(step.At(_rule.Points[i])).Apply(state, Stage(_residuals, i));
        }

        TensorPrimitives.Negate(_residuals, _residuals);
        AddSource(step, samplesSource);
        _system.Solve(step, _residuals, increments);
        if (_problem.ResidualMeter is { } meter)
        {
            MeasureResidual(meter, step, increments);
        }
    }

    private Span<double> Stage(Span<double> stages, int index) => stages.Slice(index * _problem.Size, _problem.Size);

    private void AddSource(in TimeStep step, bool samplesSource)
    {
        _problem.Work.Residuals += _rule.Stages;
        Span<double> times = stackalloc double[_rule.SourcePoints.Length];
        foreach (SourceTerm term in _problem.Problem.Source.Terms)
        {
            // Projected boundary values would cost the stiff components an order.
            bool isSampled = samplesSource || term.IsBoundaryValue;
            double[] points = isSampled ? _rule.Points : _rule.SourcePoints;
            double[][] weights = isSampled ? _rule.Sampling : _rule.Projection;
            for (int k = 0; k < points.Length; k++)
            {
                times[k] = _problem.Segment.DataTime(step.At(points[k]));
            }

            _problem.Source.AddQuadrature(term, times[..points.Length], weights, _residuals);
        }
    }

    // The equation of the last stage stands for the coupled system.
    private void MeasureResidual(ResidualMeter meter, in TimeStep step, Span<double> increments)
    {
        int last = _rule.Stages - 1;
        _lastDifference ??= new double[_problem.Size];
        Array.Clear(_lastDifference);
        for (int j = 0; j <= last; j++)
        {
            VectorMath.AddScaled(_rule.Derivative[last][j], Stage(increments, j), _lastDifference);
        }

        LinearOperator mass = _problem.Mass(step.End);
        LinearOperator stiffness = _problem.Stiffness(step.End);
        meter.Measure(
            1 / step.Size,
            mass,
            _lastDifference,
            stiffness,
            Stage(increments, last),
            Stage(_residuals, last)
        );
    }
}
