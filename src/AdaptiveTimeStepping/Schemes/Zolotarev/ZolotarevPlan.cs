using System.Runtime.InteropServices;
using MathNet.Numerics.RootFinding;

namespace AdaptiveTimeStepping;

/// <summary>
/// Finds sub-steps in Medovikov and Lebedev's scaled form zᵢ = hᵢ ρ / 2, where ρ bounds the spectrum. Each call
/// replaces the last plan in place.
/// </summary>
internal sealed class ZolotarevPlan
{
    /// <summary>The largest scaled step; it keeps every intermediate value in range.</summary>
    public const double MostScaledStep = 1e100;

    private readonly List<double> _steps = new(64);

    // For m = 1, 2, …, the sum and the first of the steps whose deviation is exactly the damping.
    private readonly List<(double Total, double Largest)> _limits = new(64);
    private readonly double _damping;
    private readonly EllipticModulus _dampingSquared;
    private readonly Func<double, double> _miss;
    private (double Value, bool IsTotal) _goal;

    public ZolotarevPlan(double damping = 0.5) =>
        (_damping, _dampingSquared, _miss) = (CheckDamping(damping), EllipticModulus.Of(damping * damping), Miss);

    /// <summary>z₁ ≥ z₂ ≥ …</summary>
    public ReadOnlySpan<double> Steps => CollectionsMarshal.AsSpan(_steps);

    public double Total { get; private set; }

    /// <summary>η, from which on the stability function is at most <see cref="Deviation"/>.</summary>
    public double Ratio { get; private set; }

    public double Deviation { get; private set; }

    public static double CheckDamping(double damping) =>
        damping is >= 1e-16 and < 1
            ? damping
            : throw Require.OutOfRange(nameof(damping), damping, "at least 1E-16 and below 1");

    /// <summary>
    /// The index of the step to take at a position: the largest, the smallest, the second largest and so on.
    /// </summary>
    public static int IndexAt(int position, int count) => position % 2 == 0 ? position / 2 : count - 1 - (position / 2);

    /// <summary>The fewest steps with a given sum.</summary>
    public void ForTotal(double total) => Fit(total, isTotal: true);

    /// <summary>The fewest steps with a given first step, by (3.32) and (3.33).</summary>
    public void ForLargest(double largest) => Fit(largest, isTotal: false);

    /// <summary>The longest sequence of <paramref name="count"/> steps that keeps the damping.</summary>
    public void Longest(int count)
    {
        double delta = (1 - _damping) / (1 + _damping);
        if (count == 1)
        {
            // (3.4) and (3.5).
            Set([1 / delta], delta * delta, _damping);
        }
        else if (count == 2)
        {
            // (3.7) and (3.8), with √(1 − δ²) and z₂ = q²/z₁ written without cancellation.
            double root = 2 * Math.Sqrt(_damping) / (1 + _damping),
                q = (1 + (root * Math.Sqrt(1 + (delta * delta)))) / (delta * delta);
            double first = q * (1 + root) / delta;
            Set([first, q * q / first], 1 / (q * q), _damping);
        }
        else
        {
            Exact(_dampingSquared.Paired(count), count);
        }
    }

    /// <summary>(3.10).</summary>
    public void Exact(EllipticModulus modulus, int count)
    {
        CollectionsMarshal.SetCount(_steps, count);
        double middle = 1 / modulus.Root;
        for (int i = 0; i < (count + 1) / 2; i++)
        {
            double factor = modulus.ScaledNd(1 - ((i + 0.5) / count));
            (_steps[i], _steps[count - 1 - i]) = (middle * factor, middle / factor);
        }

        Finish(modulus.Value, modulus.Paired(count).Root);
    }

    /// <summary>(3.28) and (3.29), with the deviation taken at the end of the spectrum as in section 4.</summary>
    public void Approximate(double ratio, int count)
    {
        _steps.Clear();
        double theta = ratio * ratio * (1 + (ratio * ratio / 2)) / 16,
            deviation = 1;
        for (int i = count; i > 0; i--)
        {
            double power = Math.Pow(theta, (i - 0.5) / count);
            double z =
                count == 1
                    ? 1 / Math.Sqrt(ratio)
                    : (1 + (2 * theta))
                        * (1 + power)
                        / (2 * Math.Sqrt(power) * (1 + (theta / power) + (theta * power)));
            _steps.Add(z);
            deviation *= AtEnd(z);
        }

        Finish(ratio, Math.Abs(deviation));
    }

    // Minus the factor by which one step multiplies the stiffest mode.
    private static double AtEnd(double z) => (z - 1) / (z + 1);

    private void Fit(double value, bool isTotal)
    {
        int count = LeastCount(Require.InRange(value, 0, MostScaledStep, "step × spectralBound / 2"), isTotal);
        double equal = isTotal ? value / count : value;
        if (count == 1 || equal <= 1 + 1e-12)
        {
            // Steps with z ≤ 1 change the sign of no mode, so nothing is gained by varying them.
            CollectionsMarshal.SetCount(_steps, count);
            CollectionsMarshal.AsSpan(_steps).Fill(equal);
            Finish(Math.Min(1, 1 / (equal * equal)), Math.Pow(Math.Abs(AtEnd(equal)), count));
        }
        else if (count == 2 && !isTotal)
        {
            // The text's case 2: the second step is as long as the first, or as R(1) = ω allows.
            double factor = _damping / AtEnd(value),
                second = factor < AtEnd(value) ? (1 + factor) / (1 - factor) : value;
            Set([value, second], 1 / (value * second), AtEnd(value) * AtEnd(second));
        }
        else
        {
            _goal = (value, isTotal);
            CollectionsMarshal.SetCount(_steps, count);

            // The bracket reaches a little past the limit, where rounding may have put the root.
            double most = 1.001 * _dampingSquared.Paired(count).Exponent;
            Exact(new EllipticModulus(Brent.FindRoot(_miss, EllipticModulus.LeastExponent, most, 1e-12, 200)), count);
        }
    }

    private int LeastCount(double value, bool isTotal)
    {
        for (int count = 1; ; count++)
        {
            if (_limits.Count < count)
            {
                Longest(count);
                _limits.Add((Total, _steps[0]));
            }

            if (value <= (1 + 1e-12) * (isTotal ? _limits[count - 1].Total : _limits[count - 1].Largest))
            {
                return count;
            }
        }
    }

    // The logarithm of a step is almost linear in the exponent.
    private double Miss(double exponent)
    {
        Exact(new EllipticModulus(exponent), _steps.Count);
        return Math.Log((_goal.IsTotal ? Total : _steps[0]) / _goal.Value);
    }

    private void Set(ReadOnlySpan<double> steps, double ratio, double deviation)
    {
        _steps.Clear();
        _steps.AddRange(steps);
        Finish(ratio, deviation);
    }

    private void Finish(double ratio, double deviation)
    {
        (Ratio, Deviation, Total) = (ratio, deviation, 0);
        foreach (double step in _steps)
        {
            Total += step;
        }
    }
}
