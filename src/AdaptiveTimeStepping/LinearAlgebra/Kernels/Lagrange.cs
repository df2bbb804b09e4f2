namespace AdaptiveTimeStepping;

/// <summary>The weights that give a polynomial's value or slope from its values at distinct nodes.</summary>
internal static class Lagrange
{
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

    public static void Slopes(ReadOnlySpan<double> nodes, double x, Span<double> weights)
    {
        for (int j = 0; j < nodes.Length; j++)
        {
            double value = 1,
                slope = 0;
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
