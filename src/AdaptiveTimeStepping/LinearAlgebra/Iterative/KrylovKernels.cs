using System.Numerics;
using System.Runtime.CompilerServices;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>The vector pass of a diagonal matrix, shared by the Krylov methods and multigrid.</summary>
internal static class KrylovKernels
{
    /// <summary>resultᵢ += weight · diagonalᵢ · xᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(double weight, ReadOnlySpan<double> diagonal, ReadOnlySpan<double> x, Span<double> result)
    {
        diagonal = diagonal[..result.Length];
        x = x[..result.Length];
        int i = 0;
        for (; i <= result.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Store(Load(result, i) + (weight * Load(diagonal, i) * Load(x, i)), result, i);
        }

        for (; i < result.Length; i++)
        {
            result[i] += weight * diagonal[i] * x[i];
        }
    }
}
