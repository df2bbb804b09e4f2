using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>The fused vector passes that <see cref="TensorPrimitives"/> lacks. A destination may be one of the inputs.</summary>
internal static class VectorMath
{
    /// <summary>The distance from 1 to the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>result += weight · x.</summary>
    /// <remarks><see cref="TensorPrimitives"/> writes large results past the cache, from which the next pass must fetch them again.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double weight, ReadOnlySpan<double> x, Span<double> result)
    {
        Require.Size(x.Length, result.Length, nameof(x));
        int i = 0;
        for (var weights = new Vector<double>(weight); i <= result.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Store(Vector.MultiplyAddEstimate(weights, Load(x, i), Load(result, i)), result, i);
        }

        for (; i < result.Length; i++)
        {
            result[i] = double.MultiplyAddEstimate(weight, x[i], result[i]);
        }
    }

    /// <summary>result = a · x + b · y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, Span<double> result)
    {
        x = x[..result.Length];
        y = y[..result.Length];
        int i = 0;
        for (; i <= result.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Store((a * Load(x, i)) + (b * Load(y, i)), result, i);
        }

        for (; i < result.Length; i++)
        {
            result[i] = (a * x[i]) + (b * y[i]);
        }
    }

    /// <summary>result = Σ weights[j] · vectors[j][offset..], in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(ReadOnlySpan<double> weights, ReadOnlySpan<double[]> vectors, Span<double> result, int offset = 0)
    {
        vectors = vectors[..weights.Length];
        foreach (double[] vector in vectors)
        {
            _ = vector.AsSpan(offset, result.Length);
        }

        int width = Vector<double>.Count;
        int i = 0;
        for (; i <= result.Length - (4 * width); i += 4 * width)
        {
            Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
            for (int j = 0; j < weights.Length; j++)
            {
                var weight = new Vector<double>(weights[j]);
                ref double first = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(vectors[j]), offset + i);
                s0 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref first), s0);
                s1 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref first, (nuint)width), s1);
                s2 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref first, (nuint)(2 * width)), s2);
                s3 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref first, (nuint)(3 * width)), s3);
            }

            Store(s0, result, i);
            Store(s1, result, i + width);
            Store(s2, result, i + (2 * width));
            Store(s3, result, i + (3 * width));
        }

        for (; i < result.Length; i++)
        {
            double sum = 0;
            for (int j = 0; j < weights.Length; j++)
            {
                sum = double.MultiplyAddEstimate(weights[j], vectors[j][offset + i], sum);
            }

            result[i] = sum;
        }
    }

    /// <summary>Σ xᵢ yᵢ over this process's entries.</summary>
    /// <remarks>The order of summation in <see cref="TensorPrimitives"/> follows the arrays' addresses, so its results do not repeat.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LocalDot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        y = y[..x.Length];
        int width = Vector<double>.Count;
        Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
        int i = 0;
        for (; i <= x.Length - (4 * width); i += 4 * width)
        {
            s0 = Vector.MultiplyAddEstimate(Load(x, i), Load(y, i), s0);
            s1 = Vector.MultiplyAddEstimate(Load(x, i + width), Load(y, i + width), s1);
            s2 = Vector.MultiplyAddEstimate(Load(x, i + (2 * width)), Load(y, i + (2 * width)), s2);
            s3 = Vector.MultiplyAddEstimate(Load(x, i + (3 * width)), Load(y, i + (3 * width)), s3);
        }

        double sum = Vector.Sum(s0 + s1 + (s2 + s3));
        for (; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>The largest |xᵢ|; not finite if an entry is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double MaxMagnitude(ReadOnlySpan<double> x)
    {
        // 0 · xᵢ is NaN exactly when xᵢ is not finite, whatever the hardware's maximum makes of NaN.
        Vector<double> largest = default, poison = default;
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> value = Load(x, i);
            largest = Vector.MaxNative(largest, Vector.Abs(value));
            poison |= value * Vector<double>.Zero;
        }

        double result = Vector.Sum(poison);
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            result = Math.Max(result, largest[lane]);
        }

        for (; i < x.Length; i++)
        {
            result = Math.Max(result, Math.Abs(x[i]));
        }

        return result;
    }

    /// <summary>The first entry that is NaN or infinite, or −1.</summary>
    public static int IndexOfNonFinite(ReadOnlySpan<double> x)
    {
        if (double.IsFinite(MaxMagnitude(x)))
        {
            return -1;
        }

        int i = 0;
        while (double.IsFinite(x[i]))
        {
            i++;
        }

        return i;
    }

    /// <summary>A new set of zeroed vectors.</summary>
    public static double[][] Allocate(int count, int size)
    {
        double[][] vectors = new double[count][];
        for (int i = 0; i < count; i++)
        {
            vectors[i] = new double[size];
        }

        return vectors;
    }

    /// <summary>An unchecked load: the caller has checked the length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ReadOnlySpan<double> x, int index) => Vector.LoadUnsafe(ref MemoryMarshal.GetReference(x), (nuint)index);

    /// <summary>An unchecked store: the caller has checked the length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<double> value, Span<double> x, int index) => value.StoreUnsafe(ref MemoryMarshal.GetReference(x), (nuint)index);
}
