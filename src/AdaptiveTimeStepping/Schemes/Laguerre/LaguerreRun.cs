using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// The recursion (2.7) of Bornemann, applied to the change of the state, so that every stage vanishes at a steady
/// state.
/// </summary>
internal sealed class LaguerreRun : SchemeRun
{
    // About the largest share of the remainder that shows in the interpolant.
    private const double RemainderShare = 0.5;

    private readonly ProblemRun _problem;
    private readonly ConstantCoefficients _coefficients;
    private readonly bool _sourceVaries;
    private readonly double[][] _stages;
    private readonly double[][] _differences;
    private readonly double[] _load;
    private readonly double[] _scratch;
    private TimeStep _step;

    public LaguerreRun(ProblemRun problem, int maxOrder)
    {
        (_problem, _coefficients) = (problem, new ConstantCoefficients(problem));
        if (_coefficients.Survey() is { } complaint)
        {
            throw new ArgumentException(complaint, nameof(problem));
        }

        _sourceVaries =
            problem.Problem.InnerProduct.Largest(problem.Problem.Source.Dependence == TimeDependence.Constant ? 0 : 1)
            > 0;
        _stages = VectorMath.Allocate(LaguerreSeries.Stages(maxOrder), problem.Size);
        _differences = VectorMath.Allocate(_sourceVaries ? maxOrder + 1 : 1, problem.Size);
        (_load, _scratch) = (new double[problem.Size], new double[problem.Size]);
    }

    public override int InterpolantDegree => _step.Order;

    private LaguerreSourceRule Rule => LaguerreSourceRule.OfDegree(_sourceVaries ? _step.Order : 0);

    public override void Restart(ReadOnlySpan<double> state) => FailOn(_coefficients.Survey());

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        _step = step;
        FailOn(_coefficients.Check(step.At(LaguerreSourceRule.CheckFraction)) ?? _coefficients.Check(step.End));
        ReadSource();
        double shift = 1 / step.Size;
        for (int k = 0; k < LaguerreSeries.Stages(step.Order); k++)
        {
            // w = (σM + A)⁻¹A. In stage 1 the equation of stage 0 replaces A V₀ − f, which would cancel.
            (k == 1 ? _problem.Mass(step.End) : _problem.Stiffness(step.End)).Apply(
                k == 0 ? state : _stages[k - 1],
                _load
            );
            double factor =
                k == 0 ? -1
                : k == 1 ? -shift
                : 1;
            if (k == 0 || _sourceVaries)
            {
                CombineSource(Rule.StageWeights[k], _scratch);
                VectorMath.Combine(factor, _load, 1, _scratch, _load);
            }
            else if (k == 1)
            {
                TensorPrimitives.Multiply(_load, factor, _load);
            }

            _problem.Solve(step.End, shift, _load, _stages[k]);
        }

        Interpolate(1, state, default, next);
    }

    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    )
    {
        Span<double> weights = stackalloc double[LaguerreSeries.Stages(_step.Order)];
        LaguerreSeries.Weights(_step.Order, fraction, weights);
        VectorMath.Combine(weights, _stages.AsSpan(0, weights.Length), _scratch);
        TensorPrimitives.Add(state, _scratch, result);
    }

    /// <summary>
    /// The highest order, up to <paramref name="order"/>, at which the rounding of the source stays well below the
    /// tolerance.
    /// </summary>
    public int UsableOrder(int order)
    {
        while (
            _sourceVaries
            && order > 3
            && LaguerreSourceRule.OfDegree(order).Rounding > 0.1 * _problem.Norm.RelativeTolerance
        )
        {
            order--;
        }

        return order;
    }

    /// <summary>Sets errors[j − 1] to εⱼ, for each order j below that of the last attempt.</summary>
    public void EstimateErrors(Span<double> errors)
    {
        double sourceError = _sourceVaries ? SourceError() : 0;
        Span<double> ones = stackalloc double[_step.Order + 1];
        ones.Fill(1);
        for (int j = 1; j < _step.Order; j++)
        {
            // A correction carries the factor 1/(1 + z), so it misses fast waves and unresolved transients. The
            // remainder wʲ⁺²u does not.
            double correction = LaguerreSeries.ErrorWeight(j) * _problem.Norm.Of(_stages[j + 1]);
            double remainder = RemainderShare * _problem.Norm.Of(ones[..(j + 2)], _stages.AsSpan(0, j + 2));
            errors[j - 1] = Math.Max(Math.Max(correction, remainder), sourceError);
        }
    }

    private static void FailOn(string? complaint)
    {
        if (complaint is not null)
        {
            throw new StepFailureException(FailureCause.InvalidData, complaint);
        }
    }

    private void ReadSource()
    {
        double[] nodes = Rule.Nodes;
        for (int i = 0; i < nodes.Length; i++)
        {
            Array.Clear(_differences[i]);
            _problem.AddSource(_step.At(nodes[i]), 1, _differences[i]);
        }

        Rule.Difference(_differences);
    }

    private void CombineSource(double[] weights, Span<double> result) =>
        VectorMath.Combine(weights, _differences.AsSpan(0, weights.Length), result);

    /// <summary>The response over one step to what the interpolant misses of the source between its nodes.</summary>
    private double SourceError()
    {
        CombineSource(Rule.CheckWeights, _load);
        _problem.AddSource(_step.At(LaguerreSourceRule.CheckFraction), -1, _load);
        _problem.Solve(_step.End, 1 / _step.Size, _load, _scratch);
        return _problem.Norm.Of(_scratch);
    }
}
