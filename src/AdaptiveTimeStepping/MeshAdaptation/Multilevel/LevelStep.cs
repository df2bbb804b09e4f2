namespace AdaptiveTimeStepping;

/// <summary>One step in time on one mesh of the multilevel method. Its constructor takes the step.</summary>
internal abstract class LevelStep
{
    /// <summary>The state at the end.</summary>
    public double[] Next { get; protected init; } = [];

    /// <summary>
    /// For each order from 1, the error that the step hands on and the error that shows only within it.
    /// </summary>
    public abstract (double Lasting, double Passing)[] Errors(LevelSystem system);

    /// <summary>The functions whose norms, times the weights, are the estimates εⱼ of the error in time.</summary>
    public abstract IEnumerable<(double Weight, double[] Values)> Corrections(LevelSystem system);

    /// <summary>
    /// Advances an estimate of the global error in time by backward Euler, and adds that of this step.
    /// </summary>
    public abstract double[] Carry(LevelSystem system, double[] error);

    /// <summary>The values over the step, without the workspace.</summary>
    public abstract SavedStep Keep();

    /// <summary>The state at a fraction of the step.</summary>
    public double[] At(double fraction)
    {
        double[] values = new double[Next.Length];
        Keep().Evaluate(fraction, 0, values);
        return values;
    }

    /// <summary>Σ weights[j] · vectors[j] over as many vectors as there are weights, in a new array.</summary>
    protected static double[] Sum(ReadOnlySpan<double> weights, double[][] vectors)
    {
        double[] sum = new double[vectors[0].Length];
        VectorMath.Combine(weights, vectors.AsSpan(0, weights.Length), sum);
        return sum;
    }

    /// <summary>A backward Euler step of M e′ + A e = 0, with the factors of M/τ + A at the end of the step.</summary>
    protected static double[] Decay(LevelSystem system, RowSumFactors factors, in TimeStep step, double[] error) =>
        system.Solve(factors, system.Matrices(step.End).Mass.Times(error, 1 / step.Size));
}
