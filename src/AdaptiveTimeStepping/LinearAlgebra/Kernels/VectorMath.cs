using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace AdaptiveTimeStepping;

/// <summary>
/// The fused vector passes that <see cref="TensorPrimitives"/> lacks. A destination may be one of the inputs.
/// </summary>
internal static class VectorMath
{
    /// <summary>The distance from 1 to the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    // A sum of squares within these bounds has neither overflowed nor lost digits to underflow.
    private const double SmallestSafeSquare = 1e-280;
    private const double LargestSafeSquare = 1e280;

    /// <summary>result += weight · x.</summary>
    /// <remarks>
    /// <see cref="TensorPrimitives"/> writes large results past the cache, from which the next pass must fetch them
    /// again.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double weight, ReadOnlySpan<double> x, Span<double> result)
    {
        Require.Size(x.Length, result.Length, nameof(x));
        var weights = new Vector<double>(weight);
        int i = 0;
        for (; i <= result.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Store(Vector.MultiplyAddEstimate(weights, Load(x, i), Load(result, i)), result, i);
        }

        for (; i < result.Length; i++)
        {
            result[i] = double.MultiplyAddEstimate(weight, x[i], result[i]);
        }
    }

    /// <summary>result += weight · x · y, entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(double weight, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result)
    {
        x = x[..result.Length];
        y = y[..result.Length];
        int i = 0;
        for (; i <= result.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Store(Load(result, i) + (weight * Load(x, i) * Load(y, i)), result, i);
        }

        for (; i < result.Length; i++)
        {
            result[i] += weight * x[i] * y[i];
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
    public static void Combine(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> vectors,
        Span<double> result,
        int offset = 0
    ) => Accumulate([], 1, weights, vectors, result, offset);

    /// <summary>
    /// result = start + factor · Σ weights[j] · vectors[j][offset..], in one pass. An empty start stands for zero.
    /// </summary>
    public static void Accumulate(
        ReadOnlySpan<double> start,
        double factor,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> vectors,
        Span<double> result,
        int offset = 0
    )
    {
        if (Vector512.IsHardwareAccelerated)
        {
            BlockPasses<Lanes512>.Accumulate(start, factor, weights, vectors, result, offset);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            BlockPasses<Lanes256>.Accumulate(start, factor, weights, vectors, result, offset);
        }
        else
        {
            BlockPasses<Lanes128>.Accumulate(start, factor, weights, vectors, result, offset);
        }
    }

    /// <summary>The <see cref="LocalDot"/> of x with each of the vectors, four at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LocalDots(ReadOnlySpan<double> x, ReadOnlySpan<double[]> vectors, Span<double> results)
    {
        int j = 0;
        for (; j <= vectors.Length - 4; j += 4)
        {
            ReadOnlySpan<double> y0 = vectors[j].AsSpan(0, x.Length);
            ReadOnlySpan<double> y1 = vectors[j + 1].AsSpan(0, x.Length);
            ReadOnlySpan<double> y2 = vectors[j + 2].AsSpan(0, x.Length);
            ReadOnlySpan<double> y3 = vectors[j + 3].AsSpan(0, x.Length);
            Vector<double> s0 = default;
            Vector<double> s1 = default;
            Vector<double> s2 = default;
            Vector<double> s3 = default;
            int i = 0;
            for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
            {
                Vector<double> value = Load(x, i);
                s0 = Vector.MultiplyAddEstimate(value, Load(y0, i), s0);
                s1 = Vector.MultiplyAddEstimate(value, Load(y1, i), s1);
                s2 = Vector.MultiplyAddEstimate(value, Load(y2, i), s2);
                s3 = Vector.MultiplyAddEstimate(value, Load(y3, i), s3);
            }

            results[j] = Vector.Sum(s0);
            results[j + 1] = Vector.Sum(s1);
            results[j + 2] = Vector.Sum(s2);
            results[j + 3] = Vector.Sum(s3);
            for (; i < x.Length; i++)
            {
                results[j] += x[i] * y0[i];
                results[j + 1] += x[i] * y1[i];
                results[j + 2] += x[i] * y2[i];
                results[j + 3] += x[i] * y3[i];
            }
        }

        for (; j < vectors.Length; j++)
        {
            results[j] = LocalDot(x, vectors[j]);
        }
    }

    /// <summary>Σ xᵢ yᵢ over this process's entries.</summary>
    /// <remarks>
    /// The order of summation in <see cref="TensorPrimitives"/> follows the arrays' addresses, so its results do not
    /// repeat.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LocalDot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        y = y[..x.Length];
        int width = Vector<double>.Count;

        // Four independent sums let the multiplications overlap.
        Vector<double> s0 = default;
        Vector<double> s1 = default;
        Vector<double> s2 = default;
        Vector<double> s3 = default;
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
        Vector<double> largest = default;
        Vector<double> zeroOrNaN = default;
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> value = Load(x, i);
            largest = Vector.MaxNative(largest, Vector.Abs(value));
            zeroOrNaN |= value * Vector<double>.Zero;
        }

        double result = Vector.Sum(zeroOrNaN);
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

    /// <summary>The Euclidean length of a short vector of any scale.</summary>
    public static double Length(ReadOnlySpan<double> x)
    {
        double square = LocalDot(x, x);
        if (square is > SmallestSafeSquare and < LargestSafeSquare)
        {
            return Math.Sqrt(square);
        }

        double length = 0;
        foreach (double value in x)
        {
            length = double.Hypot(length, value);
        }

        return length;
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

    /// <summary>
    /// Whether two vectors have the same bits, which is far quicker to tell than whether they are equal.
    /// </summary>
    public static bool AreIdentical(ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        MemoryMarshal.Cast<double, long>(x).SequenceEqual(MemoryMarshal.Cast<double, long>(y));

    /// <summary>Sets the entries that are NaN or infinite to zero.</summary>
    public static void ClearNonFinite(Span<double> x)
    {
        for (int i = IndexOfNonFinite(x); i >= 0 && i < x.Length; i++)
        {
            x[i] = double.IsFinite(x[i]) ? x[i] : 0;
        }
    }

    /// <summary>Whether an entry is below zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool HasNegative(ReadOnlySpan<double> x)
    {
        Vector<long> found = default;
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            found |= Vector.LessThan(Load(x, i), Vector<double>.Zero);
        }

        bool hasNegative = found != Vector<long>.Zero;
        for (; i < x.Length; i++)
        {
            hasNegative |= x[i] < 0;
        }

        return hasNegative;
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

    /// <summary>Ages a history, newest first, by one step. The room of the oldest vector becomes the first.</summary>
    public static void Rotate(double[][] history)
    {
        double[] oldest = history[^1];
        Array.Copy(history, 0, history, 1, history.Length - 1);
        history[0] = oldest;
    }

    /// <summary>An unchecked load: the caller has checked the length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ReadOnlySpan<double> x, int index) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(x), (nuint)index);

    /// <summary>An unchecked store: the caller has checked the length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<double> value, Span<double> x, int index) =>
        value.StoreUnsafe(ref MemoryMarshal.GetReference(x), (nuint)index);
}
