namespace AdaptiveTimeStepping;

/// <summary>
/// A modulus η, held as −ln q = π K′/K for its nome q. The functions of η′ = √(1 − η²) are then ratios of theta series
/// with positive terms, which keep their relative accuracy where η′ rounds to 1.
/// </summary>
internal readonly record struct EllipticModulus(double Exponent)
{
    /// <summary>An exponent at which η is 1 to rounding.</summary>
    public const double LeastExponent = 0.2;

    // The two means converge quadratically, so from this relative gap their average is exact to rounding.
    private const double LastMeanGap = 1e-9;

    // A term of a theta series below e⁻⁴⁰ is lost in rounding.
    private const double NegligibleExponent = 40;

    /// <summary>η.</summary>
    public double Value => Root * Root;

    /// <summary>√η = θ₂/θ₃.</summary>
    public double Root => Theta(0.5) / Theta(0);

    public static EllipticModulus Of(double modulus)
    {
        if (modulus == 1)
        {
            return new EllipticModulus(LeastExponent);
        }

        // K = π / (2 AGM(1, η′)) and K′ = π / (2 AGM(1, η)).
        double complement = Math.Sqrt((1 - modulus) * (1 + modulus));
        return new EllipticModulus(Math.PI * ArithmeticGeometricMean(complement) / ArithmeticGeometricMean(modulus));
    }

    /// <summary>
    /// The modulus E² that the transformation of degree <paramref name="count"/> pairs with η, where E is the deviation
    /// of Zolotarev's function. The pairing is its own inverse.
    /// </summary>
    public EllipticModulus Paired(int count) => new(4 * Math.PI * Math.PI * count / Exponent);

    /// <summary>√η / dn(<paramref name="fraction"/> · K(η′), η′), whose values at f and 1 − f are reciprocal.</summary>
    public double ScaledNd(double fraction) => Theta((1 - fraction) / 2) / Theta(fraction / 2);

    /// <summary>AGM(1, value), for a value of at most 1.</summary>
    private static double ArithmeticGeometricMean(double value)
    {
        double arithmetic = 1;
        double geometric = value;
        while (arithmetic - geometric > LastMeanGap * arithmetic)
        {
            double product = arithmetic * geometric;
            arithmetic = (arithmetic + geometric) / 2;
            geometric = Math.Sqrt(product);
        }

        return (arithmetic + geometric) / 2;
    }

    /// <summary>Σ q^((n + shift)²) over all integers n, for a shift from 0 to 1/2.</summary>
    private double Theta(double shift)
    {
        int terms = (int)Math.Sqrt(NegligibleExponent / Exponent) + 1;
        double sum = 0;
        for (int n = terms; n > 0; n--)
        {
            sum += Math.Exp(-Exponent * n * (n + (2 * shift))) + Math.Exp(-Exponent * n * (n - (2 * shift)));
        }

        return Math.Exp(-Exponent * shift * shift) * (1 + sum);
    }
}
