namespace AdaptiveTimeStepping;

/// <summary>weight(t) · matrix; no weight means 1.</summary>
internal readonly record struct OperatorTerm(Func<double, double>? Weight, LinearOperator Matrix)
{
    public double WeightAt(double time) =>
        StepFailureException.CheckData(Weight?.Invoke(time) ?? 1, "The weight of a matrix term", time);
}
