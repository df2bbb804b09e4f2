namespace AdaptiveTimeStepping;

/// <summary>The <see cref="LaguerreRecurrence"/>, with each stage an elliptic problem on the given mesh.</summary>
internal sealed class LaguerreLevelStep : LevelStep, ILaguerreSystem
{
    private readonly LevelSystem _system;
    private readonly TimeStep _step;
    private readonly RowSumFactors _factors;
    private readonly LaguerreSourceRule _rule;

    // The divided differences of the load over the step.
    private readonly double[][] _differences;
    private readonly double[][] _stages;
    private readonly Series _series;

    public LaguerreLevelStep(LevelSystem system, TimeStep step, double[] state)
    {
        _system = system;
        _step = step;
        _factors = system.Factor(step.End, 1 / step.Size);
        _rule = LaguerreSourceRule.OfDegree(system.LoadVaries ? step.Order : 0);
        _differences = Array.ConvertAll(_rule.Nodes, fraction => system.Load(step.At(fraction)));
        _rule.Difference(_differences);
        _stages = new double[LaguerreSeries.Stages(step.Order)][];
        LaguerreRecurrence.SolveStages(this, step, StiffnessTimes(state));
        _series = new Series(step.Order, state, _stages);
        Next = new double[state.Length];
        _series.Evaluate(1, 0, Next);
    }

    public bool SourceVaries => _system.LoadVaries;

    public override (double Lasting, double Passing)[] Errors(LevelSystem system)
    {
        double sourceError = SourceVaries ? system.Mesh.Norm(SourceError()) : 0;
        double[] remainder = Sum([1, 1], _stages);
        var errors = new (double, double)[_step.Order - 1];
        for (int j = 1; j < _step.Order; j++)
        {
            VectorMath.AddScaled(1, _stages[j + 1], remainder);
            double correction = LaguerreSeries.ErrorWeight(j) * system.Mesh.Norm(_stages[j + 1]);
            double passing = LaguerreSeries.RemainderShare * system.Mesh.Norm(remainder);
            errors[j - 1] = (Math.Max(correction, sourceError), passing);
        }

        return errors;
    }

    public override IEnumerable<(double Weight, double[] Values)> Corrections(LevelSystem system) =>
        Enumerable.Range(1, _step.Order - 1).Select(j => (LaguerreSeries.ErrorWeight(j), _stages[j + 1]));

    public override double[] Carry(LevelSystem system, double[] error)
    {
        double[] carried = Decay(system, _factors, _step, error);
        VectorMath.AddScaled(LaguerreSeries.ErrorWeight(_step.Order - 1), _stages[^1], carried);
        return carried;
    }

    public override SavedStep Keep() => _series;

    public double[] MassTimes(double[] stage) => _system.Matrices(_step.End).Mass.Times(stage);

    public double[] StiffnessTimes(double[] stage) => _system.Matrices(_step.End).Stiffness.Times(stage);

    public double[] SourceInStage(int index) => Sum(_rule.StageWeights[index], _differences);

    public double[] SolveStage(int index, double[] load)
    {
        _stages[index] = _system.Solve(_factors, load);
        return _stages[index];
    }

    /// <summary>The response over the step to what the interpolant misses of the load.</summary>
    private double[] SourceError()
    {
        double[] interpolated = Sum(_rule.CheckWeights, _differences);
        double[] actual = _system.Load(_step.At(LaguerreSourceRule.CheckFraction));
        return _system.Solve(_factors, Sum([1, -1], [interpolated, actual]));
    }

    private sealed class Series(int order, double[] state, double[][] stages) : SavedStep
    {
        public override void Evaluate(double fraction, int offset, Span<double> result)
        {
            LaguerreSeries.Change(order, stages, fraction, offset, result);
            VectorMath.AddScaled(1, state.AsSpan(offset, result.Length), result);
        }
    }
}
