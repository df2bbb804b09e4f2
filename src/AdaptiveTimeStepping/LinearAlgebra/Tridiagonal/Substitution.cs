using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>The two sweeps of a factored solve, yᵢ = bᵢ + fᵢ yᵢ₋₁ and xᵢ = rᵢ yᵢ + gᵢ xᵢ₊₁, each as a prefix scan within a register.</summary>
/// <remarks>One carry runs through each sweep. Independent chains would drift apart when the multipliers are near 1.</remarks>
internal static class Substitution
{
    /// <summary>Smaller values become zero. The margin keeps their products with cell sizes and steps clear of the subnormals too.</summary>
    private const double Tiny = 1e-290;

    /// <summary>Rows between flushes of the carry. Flushing it in every register would double the length of the dependency chain.</summary>
    private const int Stretch = 128;

    /// <summary>Whether products of a register's worth of multipliers of these magnitudes are normal numbers.</summary>
    public static bool Fits(int bits, double smallest, double largest)
    {
        double limit = bits switch { 512 => 1e37, 256 => 1e75, _ => 1e150 };
        return largest < limit && smallest * limit > 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Flush<T>(T x)
        where T : struct, ILanes<T> => T.Except(x, T.Less(T.Abs(x), T.Of(Tiny)));

    /// <summary>Solves for as many rows as x has, unchecked. b may be x itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve<T>(ref double forward, ref double backward, ref double reciprocals, ReadOnlySpan<double> b, Span<double> x)
        where T : struct, ILanes<T>
    {
        ref double source = ref MemoryMarshal.GetReference(b);
        ref double result = ref MemoryMarshal.GetReference(x);
        int whole = x.Length - (x.Length % T.Count);
        double carry = Down<T>(ref forward, ref source, ref result, 0, whole, 0);
        Down<OneLane>(ref forward, ref source, ref result, whole, x.Length, carry);
        carry = Up<OneLane>(ref backward, ref reciprocals, ref result, whole, x.Length, 0);
        Up<T>(ref backward, ref reciprocals, ref result, 0, whole, carry);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double Down<T>(ref double multipliers, ref double b, ref double y, nint start, nint end, double first)
        where T : struct, ILanes<T>
    {
        T carry = T.Of(first);
        for (nint i = start; i < end; carry = Flush(carry))
        {
            for (nint stop = Math.Min(i + Stretch, end); i < stop; i += T.Count)
            {
                T.Store(Scan(T.Load(ref multipliers, i), T.Load(ref b, i), ref carry, false), ref y, i);
            }
        }

        return carry.First;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double Up<T>(ref double multipliers, ref double reciprocals, ref double x, nint start, nint end, double first)
        where T : struct, ILanes<T>
    {
        T carry = T.Of(first);
        for (nint i = end - T.Count; i >= start; carry = Flush(carry))
        {
            for (nint stop = Math.Max(i - Stretch + T.Count, start); i >= stop; i -= T.Count)
            {
                T.Store(Flush(Scan(T.Load(ref multipliers, i), T.Load(ref reciprocals, i) * T.Load(ref x, i), ref carry, true)), ref x, i);
            }
        }

        return carry.First;
    }

    /// <summary>Runs v ← b + m v through the lanes. Only one multiply-add waits for the carry of the register before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Scan<T>(T m, T b, ref T carry, bool backward)
        where T : struct, ILanes<T>
    {
        if (T.Count > 1)
        {
            Compose(ref m, ref b, 1, backward);
        }

        if (T.Count > 2)
        {
            Compose(ref m, ref b, 2, backward);
        }

        if (T.Count > 4)
        {
            Compose(ref m, ref b, 4, backward);
        }

        T result = T.MultiplyAdd(m, carry, b);
        carry = T.MultiplyAdd(T.Last(m, backward), carry, T.Last(b, backward));
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Compose<T>(ref T m, ref T b, int half, bool backward)
        where T : struct, ILanes<T>
    {
        b = T.MultiplyAdd(m, T.Spread(b, T.Of(0), half, backward), b);
        m *= T.Spread(m, T.Of(1), half, backward);
    }
}
