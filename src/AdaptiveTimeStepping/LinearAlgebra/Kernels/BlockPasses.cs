using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>The passes that read many vectors at once. Arithmetic limits them, so they use the widest registers, which <see cref="System.Numerics.Vector{T}"/> does not.</summary>
internal static class BlockPasses<T>
    where T : struct, ILanes<T>
{
    /// <inheritdoc cref="VectorMath.Accumulate"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Accumulate(
        ReadOnlySpan<double> start,
        double factor,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> vectors,
        Span<double> result,
        int offset
    )
    {
        vectors = vectors[..weights.Length];
        start = start.IsEmpty ? start : start[..result.Length];
        foreach (double[] vector in vectors)
        {
            _ = vector.AsSpan(offset, result.Length);
        }

        ref double from = ref MemoryMarshal.GetReference(start),
            to = ref MemoryMarshal.GetReference(result);
        T scale = T.Of(factor);
        int i = 0;
        for (; i <= result.Length - (4 * T.Count); i += 4 * T.Count)
        {
            T s0 = default,
                s1 = default,
                s2 = default,
                s3 = default;
            for (int j = 0; j < weights.Length; j++)
            {
                T weight = T.Of(weights[j]);
                var x = new Tile<T>(ref MemoryMarshal.GetArrayDataReference(vectors[j]), offset + i);
                (s0, s1, s2, s3) = (
                    T.MultiplyAdd(weight, x.A, s0),
                    T.MultiplyAdd(weight, x.B, s1),
                    T.MultiplyAdd(weight, x.C, s2),
                    T.MultiplyAdd(weight, x.D, s3)
                );
            }

            if (start.IsEmpty)
            {
                new Tile<T>(scale * s0, scale * s1, scale * s2, scale * s3).Store(ref to, i);
                continue;
            }

            var old = new Tile<T>(ref from, i);
            new Tile<T>(
                T.MultiplyAdd(scale, s0, old.A),
                T.MultiplyAdd(scale, s1, old.B),
                T.MultiplyAdd(scale, s2, old.C),
                T.MultiplyAdd(scale, s3, old.D)
            ).Store(ref to, i);
        }

        for (; i <= result.Length - T.Count; i += T.Count)
        {
            T sum = default;
            for (int j = 0; j < weights.Length; j++)
            {
                sum = T.MultiplyAdd(
                    T.Of(weights[j]),
                    T.Load(ref MemoryMarshal.GetArrayDataReference(vectors[j]), offset + i),
                    sum
                );
            }

            T.Store(T.MultiplyAdd(scale, sum, start.IsEmpty ? default : T.Load(ref from, i)), ref to, i);
        }

        for (; i < result.Length; i++)
        {
            double sum = 0;
            for (int j = 0; j < weights.Length; j++)
            {
                sum = double.MultiplyAddEstimate(weights[j], vectors[j][offset + i], sum);
            }

            result[i] = double.MultiplyAddEstimate(factor, sum, start.IsEmpty ? 0 : start[i]);
        }
    }

    /// <summary>The sums of (scalesᵢ · entryᵢ)² for three combinations of the vectors, over as many entries as fill whole pairs of registers.</summary>
    /// <param name="weights">Those of the first combination, then the second, then the third.</param>
    /// <param name="vectors">The vectors, which the caller has checked to be as long as the scales.</param>
    /// <param name="scales">The scale of each entry.</param>
    /// <param name="sums">Receives the three sums.</param>
    /// <param name="kept">Receives the first combination, unless it is empty.</param>
    /// <returns>The number of entries covered.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int ThreeSquares(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> vectors,
        ReadOnlySpan<double> scales,
        Span<double> sums,
        Span<double> kept
    )
    {
        int count = vectors.Length,
            i = 0;
        T first = default,
            second = default,
            third = default;
        for (; i <= scales.Length - (2 * T.Count); i += 2 * T.Count)
        {
            T a0 = default,
                a1 = default,
                b0 = default,
                b1 = default,
                c0 = default,
                c1 = default;
            for (int j = 0; j < vectors.Length; j++)
            {
                ref double at = ref MemoryMarshal.GetArrayDataReference(vectors[j]);
                T x0 = T.Load(ref at, i),
                    x1 = T.Load(ref at, i + T.Count),
                    a = T.Of(weights[j]),
                    b = T.Of(weights[count + j]),
                    c = T.Of(weights[count + count + j]);
                (a0, a1, b0, b1, c0, c1) = (
                    T.MultiplyAdd(a, x0, a0),
                    T.MultiplyAdd(a, x1, a1),
                    T.MultiplyAdd(b, x0, b0),
                    T.MultiplyAdd(b, x1, b1),
                    T.MultiplyAdd(c, x0, c0),
                    T.MultiplyAdd(c, x1, c1)
                );
            }

            if (i + (2 * T.Count) <= kept.Length)
            {
                T.Store(a0, ref MemoryMarshal.GetReference(kept), i);
                T.Store(a1, ref MemoryMarshal.GetReference(kept), i + T.Count);
            }

            T w0 = T.Load(ref MemoryMarshal.GetReference(scales), i),
                w1 = T.Load(ref MemoryMarshal.GetReference(scales), i + T.Count);
            (first, second, third) = (
                first + Square(a0, w0) + Square(a1, w1),
                second + Square(b0, w0) + Square(b1, w1),
                third + Square(c0, w0) + Square(c1, w1)
            );
        }

        (sums[0], sums[1], sums[2]) = (Sum(first), Sum(second), Sum(third));
        return i;
    }

    // Adding a negligible amount keeps the squares of far tails out of the slow subnormal range.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Square(T error, T scale)
    {
        T scaled = T.MultiplyAdd(error, scale, T.Of(1e-150));
        return scaled * scaled;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(T lanes)
    {
        double sum = 0;
        for (int lane = 0; lane < T.Count; lane++)
        {
            (sum, lanes) = (sum + lanes.First, T.ShiftIn(lanes, default, backward: true));
        }

        return sum;
    }
}
