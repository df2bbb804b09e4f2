namespace AdaptiveTimeStepping;

/// <summary>The interpolant of one step, kept after the run has moved on. It is safe to read from several threads.</summary>
public abstract class SavedStep
{
    /// <summary>The entries from <paramref name="offset"/> on, at a fraction of the step.</summary>
    public abstract void Evaluate(double fraction, int offset, Span<double> result);
}

/// <summary>The polynomial through values at fractions of the step.</summary>
internal sealed class PolynomialStep(double[] nodes, double[][] values) : SavedStep
{
    public override void Evaluate(double fraction, int offset, Span<double> result)
    {
        Span<double> weights = stackalloc double[nodes.Length];
        Lagrange.Values(nodes, fraction, weights);
        VectorMath.Combine(weights, values, result, offset);
    }
}
