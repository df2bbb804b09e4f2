using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>φₖ(z) = Σⱼ zʲ / (j + k)!, the response of z′ = λz + tᵏ⁻¹/(k − 1)! from rest.</summary>
internal static class PhiFunctions
{
    private static readonly double[] InverseFactorials = [.. Enumerable.Range(0, 80).Select(k => 1 / MathNet.Numerics.SpecialFunctions.Factorial(k))];

    /// <summary>Writes φ₀, φ₁, … for a real or complex z, given |z| and its exponential.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Evaluate<T>(T z, double magnitude, T exponential, Span<T> phi)
        where T : INumberBase<T>
    {
        // φₖ = zφₖ₊₁ + 1/k! is stable upward while k is below |z|, and downward above.
        int last = phi.Length - 1, upward = magnitude < last ? (int)(magnitude + 0.5) : last;
        T inverse = upward > 0 ? T.One / z : T.Zero;
        phi[0] = exponential;
        for (int k = 1; k <= upward; k++)
        {
            phi[k] = (phi[k - 1] - T.CreateTruncating(InverseFactorials[k - 1])) * inverse;
        }

        if (upward == last)
        {
            return;
        }

        int top = last;
        for (double term = 1; term * InverseFactorials[top] > 1e-17 * InverseFactorials[last]; term *= magnitude)
        {
            top++;
        }

        T value = T.Zero;
        for (int k = top; k > upward; k--)
        {
            value = (value * z) + T.CreateTruncating(InverseFactorials[k]);
            phi[Math.Min(k, last)] = value;
        }
    }
}
