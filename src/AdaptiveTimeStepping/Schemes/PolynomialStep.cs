namespace AdaptiveTimeStepping;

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
