using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// A run of <see cref="Laguerre"/>: the <see cref="LaguerreRecurrence"/> on the run's own matrices, with no allocation.
/// </summary>
internal sealed class LaguerreRun : SchemeRun, ILaguerreSystem
{
    private readonly ProblemRun _problem;
    private readonly ConstantCoefficients _coefficients;
    private readonly double[][] _stages;

    // The divided differences of the source over the step.
    private readonly double[][] _differences;
    private readonly double[] _load;
    private readonly double[] _scratch;
    private TimeStep _step;

    // Null until it is asked for, since it costs a solve.
    private double? _sourceError;

    public LaguerreRun(ProblemRun problem, int maxOrder)
    {
        _problem = problem;
        _coefficients = new ConstantCoefficients(problem);
        if (_coefficients.Survey() is { } complaint)
        {
            throw new ArgumentException(complaint, nameof(problem));
        }

        SourceVaries = problem.SourceVaries();
        _stages = VectorMath.Allocate(LaguerreSeries.Stages(maxOrder), problem.Size);
        _differences = VectorMath.Allocate(SourceVaries ? maxOrder + 1 : 1, problem.Size);
        _load = new double[problem.Size];
        _scratch = new double[problem.Size];
    }

    public override int InterpolantDegree => _step.Order;

    public bool SourceVaries { get; }

    private LaguerreSourceRule Rule => LaguerreSourceRule.OfDegree(SourceVaries ? _step.Order : 0);

    public override void Restart(ReadOnlySpan<double> state) => FailOn(_coefficients.Survey());

    public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
    {
        _step = step;
        _sourceError = null;
        FailOn(_coefficients.Check(step.At(LaguerreSourceRule.CheckFraction)));
        FailOn(_coefficients.Check(step.End));
        ReadSource();
        _problem.Stiffness(step.End).Apply(state, _load);
        LaguerreRecurrence.SolveStages(this, step, _load);
        Interpolate(1, state, default, next);
    }

    /// <summary>Bornemann's εⱼ. It is known for each order j below that of the last attempt.</summary>
    public override double EstimateError(int order)
    {
        if (order < 1 || order >= _step.Order)
        {
            return double.NaN;
        }

        _sourceError ??= SourceVaries ? SourceError() : 0;

        // A correction carries the factor 1/(1 + z), so it misses fast waves and unresolved transients. The remainder
        // wʲ⁺²u does not.
        Span<double> ones = stackalloc double[order + 2];
        ones.Fill(1);
        double correction = LaguerreSeries.ErrorWeight(order) * _problem.Norm.Of(_stages[order + 1]);
        double remainder = LaguerreSeries.RemainderShare * _problem.Norm.Of(ones, _stages.AsSpan(0, ones.Length));
        return Math.Max(Math.Max(correction, remainder), _sourceError.Value);
    }

    public override void Interpolate(
        double fraction,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next,
        Span<double> result
    )
    {
        LaguerreSeries.Change(_step.Order, _stages, fraction, offset: 0, _scratch);
        TensorPrimitives.Add(state, _scratch, result);
    }

    public double[] MassTimes(double[] stage)
    {
        _problem.Mass(_step.End).Apply(stage, _load);
        return _load;
    }

    public double[] StiffnessTimes(double[] stage)
    {
        _problem.Stiffness(_step.End).Apply(stage, _load);
        return _load;
    }

    public double[] SourceInStage(int index)
    {
        CombineSource(Rule.StageWeights[index], _scratch);
        return _scratch;
    }

    public double[] SolveStage(int index, double[] load)
    {
        _problem.Solve(_step.End, 1 / _step.Size, load, _stages[index]);
        return _stages[index];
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
