using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace AdaptiveTimeStepping;

/// <summary>
/// The passes that read many vectors at once. Arithmetic limits them, so they use the widest registers, which
/// <see cref="System.Numerics.Vector{T}"/> does not.
/// </summary>
internal static class BlockPasses<T>
    where T : struct, ILanes<T>
{
    // Adding this before squaring keeps the squares of far tails out of the slow subnormal range.
    private const double NegligibleEntry = 1e-150;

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
        // Slicing checks the lengths once, for the unchecked loads below.
        vectors = vectors[..weights.Length];
        start = start.IsEmpty ? start : start[..result.Length];
        foreach (double[] vector in vectors)
        {
            _ = vector.AsSpan(offset, result.Length);
        }

        // The pass goes by whole tiles, then by single registers, then by single entries.
        ref double from = ref GetReference(start);
        ref double to = ref GetReference(result);
        T scale = T.Broadcast(factor);
        int i = 0;
        for (; i <= result.Length - Tile<T>.Length; i += Tile<T>.Length)
        {
            Tile<T> sum = CombineTiles(weights, vectors, offset + i);
            if (start.IsEmpty)
            {
                new Tile<T>(scale * sum.A, scale * sum.B, scale * sum.C, scale * sum.D).Store(ref to, i);
                continue;
            }

            var old = new Tile<T>(ref from, i);
            new Tile<T>(
                T.MultiplyAdd(scale, sum.A, old.A),
                T.MultiplyAdd(scale, sum.B, old.B),
                T.MultiplyAdd(scale, sum.C, old.C),
                T.MultiplyAdd(scale, sum.D, old.D)
            ).Store(ref to, i);
        }

        for (; i <= result.Length - T.Count; i += T.Count)
        {
            T sum = default;
            for (int j = 0; j < weights.Length; j++)
            {
                T x = T.Load(ref GetArrayDataReference(vectors[j]), offset + i);
                sum = T.MultiplyAdd(T.Broadcast(weights[j]), x, sum);
            }

            T old = start.IsEmpty ? default : T.Load(ref from, i);
            T.Store(T.MultiplyAdd(scale, sum, old), ref to, i);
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

    /// <summary>
    /// The sums of (scalesᵢ · entryᵢ)² for three combinations of the vectors, over as many entries as fill whole pairs
    /// of registers.
    /// </summary>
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
        int count = vectors.Length;
        T firstSquares = default;
        T secondSquares = default;
        T thirdSquares = default;
        int i = 0;
        for (; i <= scales.Length - (2 * T.Count); i += 2 * T.Count)
        {
            T first0 = default;
            T first1 = default;
            T second0 = default;
            T second1 = default;
            T third0 = default;
            T third1 = default;
            for (int j = 0; j < vectors.Length; j++)
            {
                ref double vector = ref GetArrayDataReference(vectors[j]);
                T x0 = T.Load(ref vector, i);
                T x1 = T.Load(ref vector, i + T.Count);
                T firstWeight = T.Broadcast(weights[j]);
                T secondWeight = T.Broadcast(weights[count + j]);
                T thirdWeight = T.Broadcast(weights[count + count + j]);
                first0 = T.MultiplyAdd(firstWeight, x0, first0);
                first1 = T.MultiplyAdd(firstWeight, x1, first1);
                second0 = T.MultiplyAdd(secondWeight, x0, second0);
                second1 = T.MultiplyAdd(secondWeight, x1, second1);
                third0 = T.MultiplyAdd(thirdWeight, x0, third0);
                third1 = T.MultiplyAdd(thirdWeight, x1, third1);
            }

            if (i + (2 * T.Count) <= kept.Length)
            {
                T.Store(first0, ref GetReference(kept), i);
                T.Store(first1, ref GetReference(kept), i + T.Count);
            }

            T scale0 = T.Load(ref GetReference(scales), i);
            T scale1 = T.Load(ref GetReference(scales), i + T.Count);
            firstSquares = firstSquares + ScaledSquare(first0, scale0) + ScaledSquare(first1, scale1);
            secondSquares = secondSquares + ScaledSquare(second0, scale0) + ScaledSquare(second1, scale1);
            thirdSquares = thirdSquares + ScaledSquare(third0, scale0) + ScaledSquare(third1, scale1);
        }

        sums[0] = SumOfLanes(firstSquares);
        sums[1] = SumOfLanes(secondSquares);
        sums[2] = SumOfLanes(thirdSquares);
        return i;
    }

    /// <summary>Σ weights[j] · vectors[j] for the tile that starts at <paramref name="index"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Tile<T> CombineTiles(ReadOnlySpan<double> weights, ReadOnlySpan<double[]> vectors, int index)
    {
        T a = default;
        T b = default;
        T c = default;
        T d = default;
        for (int j = 0; j < weights.Length; j++)
        {
            T weight = T.Broadcast(weights[j]);
            var x = new Tile<T>(ref GetArrayDataReference(vectors[j]), index);
            a = T.MultiplyAdd(weight, x.A, a);
            b = T.MultiplyAdd(weight, x.B, b);
            c = T.MultiplyAdd(weight, x.C, c);
            d = T.MultiplyAdd(weight, x.D, d);
        }

        return new(a, b, c, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ScaledSquare(T entry, T scale)
    {
        T scaled = T.MultiplyAdd(entry, scale, T.Broadcast(NegligibleEntry));
        return scaled * scaled;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SumOfLanes(T lanes)
    {
        double sum = 0;
        for (int lane = 0; lane < T.Count; lane++)
        {
            sum += lanes.First;
            lanes = T.ShiftIn(lanes, fill: default, backward: true);
        }

        return sum;
    }
}
