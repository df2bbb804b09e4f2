using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// φₖ(z) = Σⱼ zʲ / (j + k)!, the response of z′ = λz + tᵏ⁻¹/(k − 1)! from rest. The recurrence φₖ = zφₖ₊₁ + 1/k! is
/// stable upward while k is below |z|, and downward above.
/// </summary>
internal static class PhiFunctions
{
    // Below this, eᶻ nears the slow subnormal range, and is taken to be zero.
    private const double Underflow = -700;

    // The series ends at a term that is this share of its first, which for |z| up to 13 is within so many terms.
    private const double NegligibleTerm = 1e-17;
    private const int MostTerms = 80;

    private static readonly double[] InverseFactorials =
    [
        .. Enumerable.Range(0, MostTerms).Select(k => 1 / MathNet.Numerics.SpecialFunctions.Factorial(k)),
    ];

    /// <summary>Writes φ₀, φ₁, … for a real z in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Evaluate(Vector<double> z, Span<Vector<double>> phi)
    {
        double[] factors = InverseFactorials;
        int last = phi.Length - 1;
        Vector<double> inverse = Vector<double>.One / z;
        var floor = new Vector<double>(Underflow);
        Vector<double> exponential = Vector.Exp(Vector.MaxNative(z, floor));
        Vector<double> value = Vector.ConditionalSelect(Vector.LessThan(z, floor), Vector<double>.Zero, exponential);
        phi[0] = value;
        for (int k = 1; k <= last; k++)
        {
            value = (value - new Vector<double>(factors[k - 1])) * inverse;
            phi[k] = value;
        }

        Vector<double> lastUpward = Vector.Abs(z) + new Vector<double>(0.5);
        Vector<long> isSmall = Vector.LessThan(lastUpward, new Vector<double>(last));
        if (isSmall != Vector<long>.Zero)
        {
            RecurDownward(Vector.ConditionalSelect(isSmall, z, Vector<double>.Zero), lastUpward, phi);
        }
    }

    /// <summary>Writes φ₀, φ₁, … for a complex z.</summary>
    public static void Evaluate(Complex z, Span<Complex> phi)
    {
        int last = phi.Length - 1;
        int lastUpward = (int)Math.Min(z.Magnitude + 0.5, last);
        Complex inverse = lastUpward > 0 ? 1 / z : 0;
        phi[0] = z.Real < Underflow ? 0 : Complex.Exp(z);
        for (int k = 1; k <= lastUpward; k++)
        {
            phi[k] = (phi[k - 1] - InverseFactorials[k - 1]) * inverse;
        }

        if (lastUpward < last)
        {
            Complex value = 0;
            for (int k = DownwardStart(z.Magnitude, last); k > lastUpward; k--)
            {
                value = (value * z) + InverseFactorials[k];
                phi[Math.Min(k, last)] = value;
            }
        }
    }

    /// <summary>Replaces, in each lane, the functions past <paramref name="lastUpward"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RecurDownward(Vector<double> z, Vector<double> lastUpward, Span<Vector<double>> phi)
    {
        double largest = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = double.MaxNative(largest, Math.Abs(z[lane]));
        }

        double[] factors = InverseFactorials;
        int last = phi.Length - 1;
        Vector<double> value = Vector<double>.Zero;
        for (int k = DownwardStart(largest, last); k > 0; k--)
        {
            value = Vector.MultiplyAddEstimate(value, z, new Vector<double>(factors[k]));
            if (k <= last)
            {
                phi[k] = Vector.ConditionalSelect(Vector.LessThan(lastUpward, new Vector<double>(k)), value, phi[k]);
            }
        }
    }

    /// <summary>Where the downward recurrence must start for the last function to be exact to rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DownwardStart(double magnitude, int last)
    {
        double[] factors = InverseFactorials;
        double negligible = NegligibleTerm * factors[last];
        double power = 1;
        int start = last;
        while (power * factors[start] > negligible)
        {
            power *= magnitude;
            start++;
        }

        return start;
    }
}
