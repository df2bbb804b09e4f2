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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Narrow<T>(double scale, ReadOnlySpan<double> values, Span<T> result)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        result = result[..values.Length];
        int i = 0;
        for (; typeof(T) == typeof(float) && i <= values.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector<float> narrow = Vector.Narrow(
                scale * Load(values, i),
                scale * Load(values, i + Vector<double>.Count)
            );
            Vector
                .ConditionalSelect(
                    Vector.LessThan(Vector.Abs(narrow), new Vector<float>(Negligible)),
                    Vector<float>.Zero,
                    narrow
                )
                .As<float, T>()
                .StoreUnsafe(ref result[i]);
        }

        for (; i < values.Length; i++)
        {
            result[i] = T.CreateTruncating(scale * values[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen<T>(double scale, ReadOnlySpan<T> values, Span<double> result)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        values = values[..result.Length];
        int i = 0;
        for (; typeof(T) == typeof(float) && i <= values.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector.Widen(
                Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)i).As<T, float>(),
                out Vector<double> low,
                out Vector<double> high
            );
            Store(scale * low, result, i);
            Store(scale * high, result, i + Vector<double>.Count);
        }

        for (; i < values.Length; i++)
        {
            result[i] = scale * double.CreateTruncating(values[i]);
        }
    }
}
