namespace AdaptiveTimeStepping;

/// <summary>
/// The flux through a cell toward larger x, times its area: <paramref name="Forward"/> · u(left) −
/// <paramref name="Backward"/> · u(right).
/// </summary>
/// <param name="Forward">The weight of the left node; not negative unless the conductance is.</param>
/// <param name="Backward">The weight of the right node; likewise.</param>
internal readonly record struct CellFlux(double Forward, double Backward)
{
    // Below this Péclet number eᶻ − 1 would cancel, and the series up to z⁸ is exact to rounding.
    private const double SeriesLimit = 0.1;

    // Near this one eᶻ overflows.
    private const double OverflowLimit = 700;

    /// <summary>
    /// Scharfetter–Gummel: the flux of the exact steady solution with the cell's constant conductance and flow.
    /// </summary>
    public static CellFlux Fitted(double conductance, double flow)
    {
        if (flow == 0)
        {
            return new CellFlux(conductance, conductance);
        }

        double diffusion = conductance > 0 ? conductance * Bernoulli(Math.Abs(flow) / conductance) : 0;
        return new CellFlux(diffusion + Math.Max(flow, 0), diffusion + Math.Max(-flow, 0));
    }

    public double Between(double left, double right) => (Backward * (left - right)) + ((Forward - Backward) * left);

    // z / (eᶻ − 1) for z ≥ 0.
    private static double Bernoulli(double z)
    {
        if (z < SeriesLimit)
        {
            double square = z * z;
            double tail = (1.0 / 720) - (square * ((1.0 / 30240) - (square / 1209600)));
            return 1 - (z / 2) + (square * ((1.0 / 12) - (square * tail)));
        }

        return z < OverflowLimit ? z / (Math.Exp(z) - 1) : 0;
    }
}
