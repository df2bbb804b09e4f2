namespace AdaptiveTimeStepping;

/// <summary>
/// A modulus η, held as −ln q = π K′/K for its nome q. The functions of η′ = √(1 − η²) are then ratios of theta series
/// with positive terms, which keep their relative accuracy where η′ rounds to 1.
/// </summary>
internal readonly record struct EllipticModulus(double Exponent)
{
    /// <summary>An exponent at which η is 1 to rounding.</summary>
    public const double LeastExponent = 0.2;

    /// <summary>η.</summary>
    public double Value => Root * Root;

    /// <summary>√η = θ₂/θ₃.</summary>
    public double Root => Theta(0.5) / Theta(0);

    public static EllipticModulus Of(double modulus) =>
        new(
            modulus == 1
                ? LeastExponent
                : Math.PI
                    * ArithmeticGeometricMean(Math.Sqrt((1 - modulus) * (1 + modulus)))
                    / ArithmeticGeometricMean(modulus)
        );

    /// <summary>
    /// The modulus E² that the transformation of degree <paramref name="count"/> pairs with η, where E is the deviation
    /// of Zolotarev's function. The pairing is its own inverse.
    /// </summary>
    public EllipticModulus Paired(int count) => new(4 * Math.PI * Math.PI * count / Exponent);

    /// <summary>√η / dn(<paramref name="fraction"/> · K(η′), η′), whose values at f and 1 − f are reciprocal.</summary>
    public double ScaledNd(double fraction) => Theta((1 - fraction) / 2) / Theta(fraction / 2);

    private static double ArithmeticGeometricMean(double b)
    {
        double a = 1;
        while (a - b > 1e-9 * a)
        {
            (a, b) = ((a + b) / 2, Math.Sqrt(a * b));
        }

        return (a + b) / 2;
    }

    // Σ q^((n + shift)²) over all integers n, for a shift from 0 to 1/2.
    private double Theta(double shift)
    {
        double sum = 0;
        for (int n = (int)Math.Sqrt(40 / Exponent) + 1; n > 0; n--)
        {
            sum += Math.Exp(-Exponent * n * (n + (2 * shift))) + Math.Exp(-Exponent * n * (n - (2 * shift)));
        }

        return Math.Exp(-Exponent * shift * shift) * (1 + sum);
    }
}
