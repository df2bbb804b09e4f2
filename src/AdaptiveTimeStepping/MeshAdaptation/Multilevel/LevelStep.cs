namespace AdaptiveTimeStepping;

/// <summary>One step on one mesh.</summary>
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

    public double[] At(double fraction)
    {
        double[] values = new double[Next.Length];
        Keep().Evaluate(fraction, 0, values);
        return values;
    }

    protected static double[] Sum(ReadOnlySpan<double> weights, double[][] vectors)
    {
        double[] sum = new double[vectors[0].Length];
        VectorMath.Combine(weights, vectors.AsSpan(0, weights.Length), sum);
        return sum;
    }
}
