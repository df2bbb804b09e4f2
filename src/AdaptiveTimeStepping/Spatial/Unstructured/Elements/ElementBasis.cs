namespace AdaptiveTimeStepping;

/// <summary>
/// The polynomials of degree 1 or 2 on a reference element. That of a node is a product with one factor for each
/// barycentric coordinate λ, which depends on the value that λ has at the node: 0, ½ or 1.
/// </summary>
internal static class ElementBasis
{
    /// <summary>Writes the Lagrange functions at a point, and their gradients.</summary>
    public static void Lagrange(
        ElementShape shape,
        int degree,
        Vector3D point,
        Span<double> values,
        Span<Vector3D> slopes
    )
    {
        Span<double> lambdas = stackalloc double[shape.Sides.Length];
        for (int side = 0; side < lambdas.Length; side++)
        {
            lambdas[side] = shape.Sides[side].At(point);
        }

        for (int node = 0; node < shape.NodeCount(degree); node++)
        {
            double value = 1;
            Vector3D slope = default;
            double[] atNode = shape.NodeCoordinates[node];
            for (int side = 0; side < lambdas.Length; side++)
            {
                if (atNode[side] > 0)
                {
                    (double factor, double derivative) = LagrangeFactor(degree, atNode[side], lambdas[side]);
                    slope = (factor * slope) + (value * derivative * shape.Sides[side].Slope);
                    value *= factor;
                }
            }

            values[node] = value;
            slopes[node] = slope;
        }
    }

    /// <summary>
    /// The Bernstein function of a node at a point. These are never negative, add up to 1 and reproduce linear
    /// functions, so they share a volume out among its nodes. For degree 1 they are the Lagrange functions.
    /// </summary>
    public static double Bernstein(ElementShape shape, int degree, int node, Vector3D point)
    {
        double value = 1;
        int halves = 0;
        foreach (Barycentric side in shape.Sides)
        {
            double atNode = side.At(shape.Nodes[node]);
            value *= Math.Pow(side.At(point), degree * atNode);
            halves += atNode == 0.5 ? 1 : 0;
        }

        // Each pair of halves has the binomial coefficient 2.
        return Math.ScaleB(value, halves / 2);
    }

    private static (double Value, double Derivative) LagrangeFactor(int degree, double atNode, double lambda) =>
        (degree, atNode) switch
        {
            (1, _) => (lambda, 1),
            (_, 0.5) => (2 * lambda, 2),
            _ => (lambda * ((2 * lambda) - 1), (4 * lambda) - 1),
        };
}
