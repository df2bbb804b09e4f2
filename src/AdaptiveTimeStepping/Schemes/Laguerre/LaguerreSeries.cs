namespace AdaptiveTimeStepping;

/// <summary>
/// The weights of the stages Vₖ = wᵏ(1 − w)u in exp(−θz) = (1 − w) Σ Lₖ(θ) wᵏ, where w = z/(1 + z): Bornemann (2.4).
/// </summary>
internal static class LaguerreSeries
{
    /// <summary>Beyond it, the derivatives of an interpolated source are mostly rounding.</summary>
    public const int MostOrder = 9;

    /// <summary>About the largest share of the remainder V₀ + V₁ + … that shows in the interpolant.</summary>
    public const double RemainderShare = 0.5;

    // L₇(1) = −0.04 lies near a change of sign, so its correction is far smaller than the error that remains.
    private const double LeastErrorWeight = 0.25;

    /// <summary>The Laguerre polynomial Lₖ(x).</summary>
    public static double Polynomial(int degree, double x)
    {
        double previous = 0;
        double current = 1;
        for (int k = 0; k < degree; k++)
        {
            double next = ((((2 * k) + 1 - x) * current) - (k * previous)) / (k + 1);
            previous = current;
            current = next;
        }

        return current;
    }

    /// <summary>The number of stages, and so of solves, of an order. Order 1 needs no V₁, because L₁(1) = 0.</summary>
    public static int Stages(int order) => order == 1 ? 1 : order + 1;

    /// <summary>
    /// The factor that turns the norm of stage <paramref name="order"/> + 1 into the error of that order.
    /// </summary>
    public static double ErrorWeight(int order) => Math.Max(Math.Abs(Polynomial(order + 1, 1)), LeastErrorWeight);

    /// <summary>The entries of u(θ) − u(0) from <paramref name="offset"/> on, if stage 0 is taken less u(0).</summary>
    public static void Change(int order, double[][] stages, double fraction, int offset, Span<double> result)
    {
        // The cut series misses u(0) by the remainder −ΣVₖ, of the size of the local error. It is faded out over the
        // step.
        double fade = Math.Pow(1 - fraction, order);
        Span<double> weights = stackalloc double[Stages(order)];
        for (int k = 0; k < weights.Length; k++)
        {
            weights[k] = Polynomial(k, fraction) - fade;
        }

        VectorMath.Combine(weights, stages.AsSpan(0, weights.Length), result, offset);
    }
}
