namespace AdaptiveTimeStepping;

/// <summary>
/// Bornemann's recursion (2.7), as in <see cref="LaguerreRun"/>, with each stage an elliptic problem on the given mesh.
/// </summary>
internal sealed class LaguerreLevelStep : LevelStep
{
    private readonly TimeStep _step;
    private readonly RowSumFactors _factors;
    private readonly LaguerreSourceRule _rule;
    private readonly double[][] _differences;
    private readonly double[][] _stages;
    private readonly Series _series;

    public LaguerreLevelStep(LevelSystem system, TimeStep step, double[] state)
    {
        (_step, _factors) = (step, system.Factor(step.End, 1 / step.Size));
        _rule = LaguerreSourceRule.OfDegree(system.LoadVaries ? step.Order : 0);
        _differences = Array.ConvertAll(_rule.Nodes, fraction => system.Load(step.At(fraction)));
        _rule.Difference(_differences);
        (RowSumMatrix mass, RowSumMatrix stiffness) = system.Matrices(step.End);
        _stages = new double[LaguerreSeries.Stages(step.Order)][];
        for (int k = 0; k < _stages.Length; k++)
        {
            double[] load =
                k == 0 ? stiffness.Times(state, -1)
                : k == 1 ? mass.Times(_stages[0], -1 / step.Size)
                : stiffness.Times(_stages[k - 1]);
            if (k == 0 || system.LoadVaries)
            {
                VectorMath.AddScaled(1, Sum(_rule.StageWeights[k], _differences), load);
            }

            _stages[k] = system.Solve(_factors, load);
        }

        _series = new Series(state, _stages);
        Next = new double[state.Length];
        _series.Evaluate(1, 0, Next);
    }

    public override (double Lasting, double Passing)[] Errors(LevelSystem system)
    {
        double source = system.LoadVaries ? system.Mesh.Norm(SourceError(system)) : 0;
        double[] remainder = Sum([1, 1], _stages);
        var errors = new (double, double)[_step.Order - 1];
        for (int j = 1; j < _step.Order; j++)
        {
            VectorMath.AddScaled(1, _stages[j + 1], remainder);
            errors[j - 1] = (
                Math.Max(LaguerreSeries.ErrorWeight(j) * system.Mesh.Norm(_stages[j + 1]), source),
                system.Mesh.Norm(remainder) / 2
            );
        }

        return errors;
    }

    public override IEnumerable<(double Weight, double[] Values)> Corrections(LevelSystem system) =>
        Enumerable.Range(1, _step.Order - 1).Select(j => (LaguerreSeries.ErrorWeight(j), _stages[j + 1]));

    public override double[] Carry(LevelSystem system, double[] error)
    {
        double[] carried = system.Solve(_factors, system.Matrices(_step.End).Mass.Times(error, 1 / _step.Size));
        VectorMath.AddScaled(LaguerreSeries.ErrorWeight(_step.Order - 1), _stages[^1], carried);
        return carried;
    }

    public override SavedStep Keep() => _series;

    /// <summary>The response over the step to what the interpolant misses of the load.</summary>
    private double[] SourceError(LevelSystem system) =>
        system.Solve(
            _factors,
            Sum(
                [1, -1],
                [Sum(_rule.CheckWeights, _differences), system.Load(_step.At(LaguerreSourceRule.CheckFraction))]
            )
        );

    private sealed class Series(double[] state, double[][] stages) : SavedStep
    {
        public override void Evaluate(double fraction, int offset, Span<double> result)
        {
            Span<double> weights = stackalloc double[stages.Length];
            LaguerreSeries.Weights(stages.Length - 1, fraction, weights);
            VectorMath.Combine(weights, stages, result, offset);
            VectorMath.AddScaled(1, state.AsSpan(offset, result.Length), result);
        }
    }
}
