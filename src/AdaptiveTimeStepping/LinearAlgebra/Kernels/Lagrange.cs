namespace AdaptiveTimeStepping;

/// <summary>The weights that give a polynomial's value or slope from its values at distinct nodes.</summary>
internal static class Lagrange
{
    /// <summary>weights[j] = ℓⱼ(x), where the polynomial ℓⱼ is 1 at node j and 0 at the others.</summary>
    public static void Values(ReadOnlySpan<double> nodes, double x, Span<double> weights)
    {
        for (int j = 0; j < nodes.Length; j++)
        {
            double value = 1;
            for (int k = 0; k < nodes.Length; k++)
            {
                value *= k == j ? 1 : (x - nodes[k]) / (nodes[j] - nodes[k]);
            }

            weights[j] = value;
        }
    }

    /// <summary>weights[j] = ℓⱼ′(x), by the product rule, one factor at a time.</summary>
    public static void Slopes(ReadOnlySpan<double> nodes, double x, Span<double> weights)
    {
        for (int j = 0; j < nodes.Length; j++)
        {
            double value = 1;
            double slope = 0;
            for (int k = 0; k < nodes.Length; k++)
            {
                if (k != j)
                {
                    double inverse = 1 / (nodes[j] - nodes[k]);
                    slope = ((slope * (x - nodes[k])) + value) * inverse;
                    value *= (x - nodes[k]) * inverse;
                }
            }

            weights[j] = slope;
        }
    }
}
