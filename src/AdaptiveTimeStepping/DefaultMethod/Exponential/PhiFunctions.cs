using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// φₖ(z) = Σⱼ zʲ / (j + k)!, the response of z′ = λz + tᵏ⁻¹/(k − 1)! from rest. The recurrence φₖ = zφₖ₊₁ + 1/k! is stable upward
/// while k is below |z|, and downward above.
/// </summary>
internal static class PhiFunctions
{
    private const double Underflow = -700;

    private static readonly double[] InverseFactorials =
    [
        .. Enumerable.Range(0, 80).Select(k => 1 / MathNet.Numerics.SpecialFunctions.Factorial(k)),
    ];

    /// <summary>Writes φ₀, φ₁, … for a real z in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Evaluate(Vector<double> z, Span<Vector<double>> phi)
    {
        (double[] factors, int last) = (InverseFactorials, phi.Length - 1);
        Vector<double> inverse = Vector<double>.One / z,
            upward = Vector.Abs(z) + new Vector<double>(0.5),
            floor = new(Underflow);
        Vector<double> value = phi[0] = Vector.ConditionalSelect(
            Vector.LessThan(z, floor),
            Vector<double>.Zero,
            Vector.Exp(Vector.MaxNative(z, floor))
        );
        for (int k = 1; k <= last; k++)
        {
            phi[k] = value = (value - new Vector<double>(factors[k - 1])) * inverse;
        }

        Vector<long> isSmall = Vector.LessThan(upward, new Vector<double>(last));
        if (isSmall == Vector<long>.Zero)
        {
            return;
        }

        (z, value) = (Vector.ConditionalSelect(isSmall, z, Vector<double>.Zero), Vector<double>.Zero);
        double largest = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = double.MaxNative(largest, Math.Abs(z[lane]));
        }

        for (int k = Top(largest, last); k > 0; k--)
        {
            value = Vector.MultiplyAddEstimate(value, z, new Vector<double>(factors[k]));
            if (k <= last)
            {
                phi[k] = Vector.ConditionalSelect(Vector.LessThan(upward, new Vector<double>(k)), value, phi[k]);
            }
        }
    }

    /// <summary>Writes φ₀, φ₁, … for a complex z.</summary>
    public static void Evaluate(Complex z, Span<Complex> phi)
    {
        int last = phi.Length - 1,
            upward = (int)Math.Min(z.Magnitude + 0.5, last);
        Complex inverse = upward > 0 ? 1 / z : 0,
            value = 0;
        phi[0] = z.Real < Underflow ? 0 : Complex.Exp(z);
        for (int k = 1; k <= upward; k++)
        {
            phi[k] = (phi[k - 1] - InverseFactorials[k - 1]) * inverse;
        }

        for (int k = upward < last ? Top(z.Magnitude, last) : 0; k > upward; k--)
        {
            phi[Math.Min(k, last)] = value = (value * z) + InverseFactorials[k];
        }
    }

    /// <summary>Where the downward recurrence must start for the last function to be exact to rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Top(double magnitude, int last)
    {
        (double[] factors, int top) = (InverseFactorials, last);
        for (double term = 1, least = 1e-17 * factors[last]; term * factors[top] > least; term *= magnitude)
        {
            top++;
        }

        return top;
    }
}
