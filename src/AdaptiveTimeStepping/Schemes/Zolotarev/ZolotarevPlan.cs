using System.Runtime.InteropServices;
using MathNet.Numerics.RootFinding;

namespace AdaptiveTimeStepping;

/// <summary>
/// Finds sub-steps in Medovikov and Lebedev's scaled form zᵢ = hᵢ ρ / 2, where ρ bounds the spectrum. Each call
/// replaces the last plan in place. Equation numbers are theirs.
/// </summary>
internal sealed class ZolotarevPlan
{
    /// <summary>The largest scaled step; it keeps every intermediate value in range.</summary>
    public const double MostScaledStep = 1e100;

    // Room for this many steps is made at the start, so that planning does not allocate in a usual run.
    private const int UsualMostSteps = 64;

    // A value that passes a limit by less than this factor does so by rounding alone.
    private const double RoundingSlack = 1 + 1e-12;

    // The search for the modulus reaches a little past the limit, where rounding may have put the root.
    private const double BracketSlack = 1.001;
    private const double RootAccuracy = 1e-12;
    private const int MostRootIterations = 200;

    private readonly List<double> _steps = new(UsualMostSteps);

    // For m = 1, 2, …, the sum and the first of the steps whose deviation is exactly the damping.
    private readonly List<(double Total, double Largest)> _limits = new(UsualMostSteps);
    private readonly double _damping;
    private readonly EllipticModulus _dampingSquared;

    // The root search reads its goal from fields, through one delegate, so that it allocates nothing.
    private readonly Func<double, double> _miss;
    private double _goal;
    private bool _goalIsTotal;

    /// <param name="damping">ω. <see cref="Exact"/> and <see cref="Approximate"/> do not use it.</param>
    public ZolotarevPlan(double damping = 0.5)
    {
        _damping = CheckDamping(damping);
        _dampingSquared = EllipticModulus.Of(damping * damping);
        _miss = Miss;
    }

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
            double root = 2 * Math.Sqrt(_damping) / (1 + _damping);
            double q = (1 + (root * Math.Sqrt(1 + (delta * delta)))) / (delta * delta);
            double first = q * (1 + root) / delta;
            Set([first, q * q / first], 1 / (q * q), _damping);
        }
        else
        {
            Exact(_dampingSquared.Paired(count), count);
        }
    }

    /// <summary>(3.10). The steps come in pairs whose product is 1/η.</summary>
    public void Exact(EllipticModulus modulus, int count)
    {
        CollectionsMarshal.SetCount(_steps, count);
        double middle = 1 / modulus.Root;
        for (int i = 0; i < (count + 1) / 2; i++)
        {
            double factor = modulus.ScaledNd(1 - ((i + 0.5) / count));
            _steps[i] = middle * factor;
            _steps[count - 1 - i] = middle / factor;
        }

        Finish(modulus.Value, modulus.Paired(count).Root);
    }

    /// <summary>(3.28) and (3.29), with the deviation taken at the end of the spectrum as in section 4.</summary>
    public void Approximate(double ratio, int count)
    {
        _steps.Clear();
        double deviation = 1;
        for (int i = count; i > 0; i--)
        {
            double z = ApproximateStep(ratio, i, count);
            _steps.Add(z);
            deviation *= AtEnd(z);
        }

        Finish(ratio, Math.Abs(deviation));
    }

    /// <summary>Step i, counted from 1 for the smallest.</summary>
    private static double ApproximateStep(double ratio, int i, int count)
    {
        if (count == 1)
        {
            return 1 / Math.Sqrt(ratio);
        }

        double theta = ratio * ratio * (1 + (ratio * ratio / 2)) / 16;
        double power = Math.Pow(theta, (i - 0.5) / count);
        double numerator = (1 + (2 * theta)) * (1 + power);
        double denominator = 2 * Math.Sqrt(power) * (1 + (theta / power) + (theta * power));
        return numerator / denominator;
    }

    /// <summary>Minus the factor by which one step multiplies the stiffest mode.</summary>
    private static double AtEnd(double z) => (z - 1) / (z + 1);

    /// <summary>Plans the fewest steps whose sum, or else whose first step, is the value.</summary>
    private void Fit(double value, bool isTotal)
    {
        Require.InRange(value, 0, MostScaledStep, "step × spectralBound / 2");
        int count = LeastCount(value, isTotal);
        double equal = isTotal ? value / count : value;
        if (count == 1 || equal <= RoundingSlack)
        {
            // Steps with z ≤ 1 change the sign of no mode, so nothing is gained by varying them.
            SetEqual(equal, count);
        }
        else if (count == 2 && !isTotal)
        {
            SetPair(value);
        }
        else
        {
            SearchModulus(value, isTotal, count);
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

            (double total, double largest) = _limits[count - 1];
            if (value <= RoundingSlack * (isTotal ? total : largest))
            {
                return count;
            }
        }
    }

    private void SetEqual(double step, int count)
    {
        CollectionsMarshal.SetCount(_steps, count);
        CollectionsMarshal.AsSpan(_steps).Fill(step);
        Finish(Math.Min(1, 1 / (step * step)), Math.Pow(Math.Abs(AtEnd(step)), count));
    }

    // The text's case 2: the second step is as long as the first, or as R(1) = ω allows.
    private void SetPair(double first)
    {
        double factor = _damping / AtEnd(first);
        double second = factor < AtEnd(first) ? (1 + factor) / (1 - factor) : first;
        Set([first, second], 1 / (first * second), AtEnd(first) * AtEnd(second));
    }

    private void SearchModulus(double goal, bool isTotal, int count)
    {
        _goal = goal;
        _goalIsTotal = isTotal;
        CollectionsMarshal.SetCount(_steps, count);
        double most = BracketSlack * _dampingSquared.Paired(count).Exponent;
        double exponent = Brent.FindRoot(_miss, EllipticModulus.LeastExponent, most, RootAccuracy, MostRootIterations);
        Exact(new EllipticModulus(exponent), count);
    }

    // The logarithm of a step is almost linear in the exponent.
    private double Miss(double exponent)
    {
        Exact(new EllipticModulus(exponent), _steps.Count);
        double reached = _goalIsTotal ? Total : _steps[0];
        return Math.Log(reached / _goal);
    }

    private void Set(ReadOnlySpan<double> steps, double ratio, double deviation)
    {
        _steps.Clear();
        _steps.AddRange(steps);
        Finish(ratio, deviation);
    }

    private void Finish(double ratio, double deviation)
    {
        Ratio = ratio;
        Deviation = deviation;
        Total = 0;
        foreach (double step in _steps)
        {
            Total += step;
        }
    }
}
