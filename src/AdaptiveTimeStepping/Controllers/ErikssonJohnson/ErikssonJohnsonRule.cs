namespace AdaptiveTimeStepping;

/// <summary>The formulas of Eriksson, Johnson and Lennblad's section 2, on numbers alone.</summary>
/// <param name="Tolerance">δ.</param>
/// <param name="IsThirdOrder">
/// True for dG(1); false for backward Euler and dG(0), which have the first term only.
/// </param>
internal readonly record struct ErikssonJohnsonRule(double Tolerance, bool IsThirdOrder)
{
    // The text gives no constants. These two are dG(1)'s error constants in a stiff and in a smooth mode.
    public const double C2 = 1.0 / 12;
    public const double C3 = 1.0 / 72;

    // A first-order scheme lags by half a step.
    private double C1 => IsThirdOrder ? 0.25 : 0.5;

    /// <summary>(2.8) and (2.9): the largest estimate so far, times L = √(log(t/k) + 1).</summary>
    public static double Bound(double elapsed, double step, double largestEstimate) =>
        Math.Sqrt(Math.Log(Math.Max(elapsed / step, 1)) + 1) * largestEstimate;

    /// <summary>The last term of (2.4) alone.</summary>
    public static double EstimateFromThird(double step, double third) => C3 * third * step * step * step;

    /// <summary>The time part of (2.4) or (2.7), with L = 1.</summary>
    public double Estimate(double step, in DerivativeNorms d)
    {
        double first = C1 * step * d.First;
        if (!IsThirdOrder)
        {
            return first;
        }

        double second = C2 * d.Second * step * step;
        return Math.Min(first, Math.Min(second, EstimateFromThird(step, d.Third)));
    }

    /// <summary>(2.6b): the step whose estimate is δ/2. It is infinite if a derivative vanishes.</summary>
    public double Predict(in DerivativeNorms d)
    {
        double first = Tolerance / (2 * C1 * d.First);
        if (!IsThirdOrder)
        {
            return first;
        }

        double second = Math.Sqrt(Tolerance / (2 * C2 * d.Second));
        return Math.Max(first, Math.Max(second, PredictFromThird(d.Third)));
    }

    /// <summary>The last term of (2.6b) alone.</summary>
    public double PredictFromThird(double third) => Math.Cbrt(Tolerance / (2 * C3 * third));

    /// <summary>(2.4) "up to a factor two". A step that is shorter than it need be is kept.</summary>
    public bool Accepts(double estimate) => estimate <= Tolerance;
}
