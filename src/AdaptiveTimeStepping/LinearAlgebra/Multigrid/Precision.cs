using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>Scaled copies between doubles and a working precision, which is single or double.</summary>
internal static class Precision
{
    // Smaller values would soon reach the slow subnormal range of single precision.
    private const float Negligible = 1e-25f;

    /// <summary>result = scale · values, over the length of the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Narrow<T>(double scale, ReadOnlySpan<double> values, Span<T> result)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        result = result[..values.Length];
        int i = 0;
        if (typeof(T) == typeof(float))
        {
            for (; i <= values.Length - Vector<float>.Count; i += Vector<float>.Count)
            {
                Vector<double> low = scale * Load(values, i);
                Vector<double> high = scale * Load(values, i + Vector<double>.Count);
                Vector<float> narrow = Vector.Narrow(low, high);
                Vector<int> isNegligible = Vector.LessThan(Vector.Abs(narrow), new Vector<float>(Negligible));
                Vector<float> flushed = Vector.ConditionalSelect(isNegligible, Vector<float>.Zero, narrow);
                flushed.As<float, T>().StoreUnsafe(ref result[i]);
            }
        }

        for (; i < values.Length; i++)
        {
            result[i] = T.CreateTruncating(scale * values[i]);
        }
    }

    /// <summary>result = scale · values, over the length of the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen<T>(double scale, ReadOnlySpan<T> values, Span<double> result)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        values = values[..result.Length];
        int i = 0;
        if (typeof(T) == typeof(float))
        {
            for (; i <= values.Length - Vector<float>.Count; i += Vector<float>.Count)
            {
                Vector<T> narrow = Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)i);
                Vector.Widen(narrow.As<T, float>(), out Vector<double> low, out Vector<double> high);
                Store(scale * low, result, i);
                Store(scale * high, result, i + Vector<double>.Count);
            }
        }

        for (; i < values.Length; i++)
        {
            result[i] = scale * double.CreateTruncating(values[i]);
        }
    }
}
