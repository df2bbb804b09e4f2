namespace AdaptiveTimeStepping;

/// <summary>M s′ + A s = ∂f − ∂A u − ∂M u′, which takes one solve.</summary>
internal sealed class LinearSensitivity(ProblemRun problem, Variation variation)
    : SensitivityEquation(problem, variation)
{
    private readonly OperatorChange _mass = new(
        variation.Low.Problem.Mass,
        variation.High.Problem.Mass,
        problem.SharedScratch[2]
    );
    private readonly OperatorChange _stiffness = new(
        variation.Low.Problem.Stiffness,
        variation.High.Problem.Stiffness,
        problem.SharedScratch[2]
    );
    private readonly SourceChange _source = new(variation.Low.Problem.Source, variation.High.Problem.Source);
    private readonly double[] _load = problem.SharedScratch[1];
    private readonly double[] _scratch = problem.SharedScratch[0];

    public override void Residual(ReadOnlySpan<double> sensitivity, Span<double> result)
    {
        Problem.Mass(Time).Apply(sensitivity, _scratch);
        Problem.Refinement.ApplyStiffness(Time, sensitivity, result);
        VectorMath.Combine(-1, result, -Shift, _scratch, result);
        Entrywise.Add(result, _load, result);
    }

    public override void Solve(Span<double> sensitivity) =>
        Problem.SolveForState(Time, Shift, _load, sensitivity, sensitivity, Norm);

    /// <summary>Adds ∂f − ∂A u − ∂M u′ at a time. The slope u′ is read only if M depends on the parameter.</summary>
    public void AddChanges(double time, double[] state, double[] slope, double[] result)
    {
        double dataTime = Problem.Segment.DataTime(time);
        double factor = 1 / Variation.Width;
        _source.Add(dataTime, factor, result);
        _stiffness.Add(dataTime, -factor, state, result);
        _mass.Add(dataTime, -factor, slope, result);
    }

    protected override void PoseHistory(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> pastStates,
        ReadOnlySpan<double[]> pastSensitivities
    )
    {
        CombineIntoScratch(weights, pastSensitivities);
        Problem.Mass(Time).Apply(_scratch, _load);
        if (!_mass.IsZero)
        {
            CombineIntoScratch(weights, pastStates);
            VectorMath.Combine(Shift, State, -1, _scratch, _scratch);
        }

        AddChanges(Time, State, _scratch, _load);
    }

    private void CombineIntoScratch(ReadOnlySpan<double> weights, ReadOnlySpan<double[]> vectors)
    {
        if (weights.IsEmpty)
        {
            Array.Clear(_scratch);
        }
        else
        {
            VectorMath.Combine(weights, vectors, _scratch);
        }
    }
}
