namespace AdaptiveTimeStepping;

/// <summary>
/// Crank–Nicolson sub-steps hᵢ whose stability function R(λ) = Π (1 − hᵢλ/2) / (1 + hᵢλ/2) is small on the stiff part
/// of the spectrum [0, ρ], after Medovikov and Lebedev, "Variable time steps optimization of L_ω stable Crank–Nicolson
/// method".
/// </summary>
public sealed class ZolotarevSteps
{
    // Far more than any damping needs. It keeps a wrong count from taking long.
    private const int MostSteps = 10_000;

    private ZolotarevSteps(ZolotarevPlan plan, double scale)
    {
        double[] sizes = [.. plan.Steps.ToArray().Select(z => scale * z)];
        Sizes = sizes.AsReadOnly();
        SizesAsTaken = [.. sizes.Select((_, position) => sizes[ZolotarevPlan.IndexAt(position, sizes.Length)])];
        Total = scale * plan.Total;
        Ratio = plan.Ratio;
        Deviation = plan.Deviation;
    }

    /// <summary>The sub-steps, largest first.</summary>
    public IReadOnlyList<double> Sizes { get; }

    /// <summary>
    /// The sub-steps in the order in which the scheme takes them: each large one is followed by a small one.
    /// </summary>
    public IReadOnlyList<double> SizesAsTaken { get; }

    /// <summary>The sum τ of the sub-steps.</summary>
    public double Total { get; }

    /// <summary>η: R falls steadily from 1 on [0, ηρ], and stays within <see cref="Deviation"/> on [ηρ, ρ].</summary>
    public double Ratio { get; }

    /// <summary>
    /// The largest |R| on [ηρ, ρ]. It exceeds the damping only if the steps are so short that R is positive and falling
    /// on the whole spectrum.
    /// </summary>
    public double Deviation { get; }

    /// <summary>The fewest sub-steps that add up to <paramref name="total"/> and keep the damping ω.</summary>
    public static ZolotarevSteps ForTotal(double total, double spectralBound, double damping)
    {
        var plan = new ZolotarevPlan(damping);
        plan.ForTotal(Require.Positive(total) * Require.Positive(spectralBound) / 2);
        return new(plan, total / plan.Total);
    }

    /// <summary>The fewest sub-steps that start with <paramref name="largest"/> and keep the damping ω.</summary>
    public static ZolotarevSteps ForLargest(double largest, double spectralBound, double damping)
    {
        var plan = new ZolotarevPlan(damping);
        plan.ForLargest(Require.Positive(largest) * Require.Positive(spectralBound) / 2);
        return new(plan, largest / plan.Steps[0]);
    }

    /// <summary>
    /// The <paramref name="count"/> sub-steps with the largest sum that keep the damping ω; in closed form for one or
    /// two.
    /// </summary>
    public static ZolotarevSteps Longest(int count, double spectralBound, double damping)
    {
        double scale = 2 / Require.Positive(spectralBound);
        var plan = new ZolotarevPlan(damping);
        plan.Longest(Require.InRange(count, 1, MostSteps));
        if (!(plan.Total <= ZolotarevPlan.MostScaledStep))
        {
            throw Require.OutOfRange(nameof(count), count, "small enough for the sub-steps to span under 100 decades");
        }

        return new(plan, scale);
    }

    /// <summary>
    /// The sub-steps with the least deviation on [ηρ, ρ] for η = <paramref name="ratio"/>, by elliptic functions.
    /// </summary>
    public static ZolotarevSteps Exact(int count, double spectralBound, double ratio)
    {
        double scale = CheckedScale(count, spectralBound, ratio);
        var plan = new ZolotarevPlan();
        plan.Exact(EllipticModulus.Of(ratio), count);
        return new(plan, scale);
    }

    /// <summary>
    /// <see cref="Exact"/> by the text's formula (3.28), which needs no elliptic function. Its relative error is below
    /// about η²/16 for small η.
    /// </summary>
    public static ZolotarevSteps Approximate(int count, double spectralBound, double ratio)
    {
        double scale = CheckedScale(count, spectralBound, ratio);
        var plan = new ZolotarevPlan();
        plan.Approximate(ratio, count);
        return new(plan, scale);
    }

    /// <summary>
    /// R(λ), the factor by which the sub-steps together multiply a mode that decays at <paramref name="rate"/>.
    /// </summary>
    public double Amplification(double rate)
    {
        Require.NotNegative(rate);
        double product = 1;
        foreach (double size in Sizes)
        {
            // (1 − z)/(1 + z), in a form that stays finite if z overflows.
            double z = size * rate / 2;
            product *= (2 / (1 + z)) - 1;
        }

        return product;
    }

    private static double CheckedScale(int count, double spectralBound, double ratio)
    {
        Require.InRange(count, 1, MostSteps);
        Require.InRange(ratio, 1 / ZolotarevPlan.MostScaledStep, 1);
        return 2 / Require.Positive(spectralBound);
    }
}
