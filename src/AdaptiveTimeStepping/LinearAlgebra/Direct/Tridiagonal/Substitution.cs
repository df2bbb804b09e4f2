using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>The two sweeps of a factored solve, yᵢ₊₁ = bᵢ₊₁ + fᵢ yᵢ and xᵢ = rᵢ yᵢ + gᵢ xᵢ₊₁.</summary>
/// <remarks>
/// Each lane sums up its four rows, a prefix scan across the lanes finds the value that enters each, and the lanes then run their rows
/// from it. One carry links the tiles: independent chains would drift apart when the multipliers are near 1. y is kept in dealt tiles.
/// </remarks>
internal static class Substitution
{
    /// <summary>The vector sweeps take smaller multipliers, and products of them, as zero: a product of any four others is a normal number.</summary>
    public const double Negligible = 1e-75;

    /// <summary>Smaller values become zero. The margin keeps their products with cell sizes and steps clear of the subnormals too.</summary>
    private const double Tiny = 1e-290;

    /// <summary>How many of the rows lie in whole tiles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int TiledRows<T>(int rows)
        where T : struct, ILanes<T> => T.Count == 1 ? 0 : rows - (rows % (4 * T.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Flush<T>(T x, double limit = Tiny)
        where T : struct, ILanes<T> => T.Except(x, T.Less(T.Abs(x), T.Of(limit)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Flush(double x) => Math.Abs(x) < Tiny ? 0 : x;

    /// <summary>Solves for as many rows as x has. The caller has checked the other lengths. b may be x itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve<T>(
        ReadOnlySpan<double> f,
        ReadOnlySpan<double> g,
        ReadOnlySpan<double> r,
        ReadOnlySpan<double> b,
        Span<double> x
    )
        where T : struct, ILanes<T>
    {
        int tiled = TiledRows<T>(x.Length);
        double carry = tiled == 0
                ? 0
                : Down<T>(ref MemoryMarshal.GetReference(f), ref MemoryMarshal.GetReference(b), ref x[0], tiled),
            multiplier = 1;
        for (int i = tiled; i < x.Length; i++)
        {
            x[i] = carry = Flush(double.MultiplyAddEstimate(multiplier, carry, b[i]));
            multiplier = f[i];
        }

        carry = 0;
        for (int i = x.Length - 1; i >= tiled; i--)
        {
            x[i] = carry = Flush(double.MultiplyAddEstimate(g[i], carry, r[i] * x[i]));
        }

        if (tiled > 0)
        {
            Up<T>(ref MemoryMarshal.GetReference(g), ref MemoryMarshal.GetReference(r), ref x[0], tiled, carry);
        }
    }

    /// <summary>x += weight · tail, flushed: a small weight would push a decaying tail into the subnormals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTail(double weight, ReadOnlySpan<double> tail, Span<double> x)
    {
        tail = tail[..x.Length];
        Vector<double> weights = new(weight),
            floor = new(Tiny / Math.Abs(weight));
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> value = VectorMath.Load(tail, i);
            value = Vector.AndNot(value, Vector.LessThan<double>(Vector.Abs(value), floor));
            VectorMath.Store(Vector.MultiplyAddEstimate(weights, value, VectorMath.Load(x, i)), x, i);
        }

        for (; i < x.Length; i++)
        {
            x[i] += Flush(weight * tail[i]);
        }
    }

    /// <summary>The forward sweep. Its carry is fᵢ yᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double Down<T>(ref double multipliers, ref double source, ref double y, nint rows)
        where T : struct, ILanes<T>
    {
        T carry = default;
        for (nint i = 0; i < rows; i += 4 * T.Count)
        {
            Tile<T> f = new(ref multipliers, i),
                b = T.Deal(new(ref source, i));
            T late = f.C * f.D,
                early = T.MultiplyAdd(f.A, b.A, b.B),
                middle = f.B * late;
            T sum = T.MultiplyAdd(middle, early, T.MultiplyAdd(late, b.C, f.D * b.D));
            T y0 = b.A + Entering(f.A * middle, sum, ref carry, false),
                y1 = T.MultiplyAdd(f.A, y0, b.B),
                y2 = T.MultiplyAdd(f.B, y1, b.C);
            new Tile<T>(y0, y1, y2, T.MultiplyAdd(f.C, y2, b.D)).Store(ref y, i);
        }

        return carry.First;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Up<T>(ref double multipliers, ref double reciprocals, ref double x, nint rows, double next)
        where T : struct, ILanes<T>
    {
        T carry = T.Of(next);
        for (nint i = rows - (4 * T.Count); i >= 0; i -= 4 * T.Count)
        {
            Tile<T> g = new(ref multipliers, i),
                r = new(ref reciprocals, i),
                y = new(ref x, i);
            T z0 = r.A * y.A,
                z1 = r.B * y.B,
                z2 = r.C * y.C,
                z3 = r.D * y.D,
                early = g.A * g.B;
            T sum = T.MultiplyAdd(early, T.MultiplyAdd(g.C, z3, z2), T.MultiplyAdd(g.A, z1, z0));
            T x3 = T.MultiplyAdd(g.D, Entering(early * (g.C * g.D), sum, ref carry, true), z3);
            T x2 = T.MultiplyAdd(g.C, x3, z2),
                x1 = T.MultiplyAdd(g.B, x2, z1);
            T.Collect(new(Flush(T.MultiplyAdd(g.A, x1, z0)), Flush(x1), Flush(x2), Flush(x3))).Store(ref x, i);
        }
    }

    /// <summary>Runs v ← b + m v through the lanes from the carry, and returns the value that enters each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Entering<T>(T m, T b, ref T carry, bool backward)
        where T : struct, ILanes<T>
    {
        m = Flush(m, Negligible);
        Compose(ref m, ref b, 1, backward);
        if (T.Count > 2)
        {
            Compose(ref m, ref b, 2, backward);
        }

        if (T.Count > 4)
        {
            m = Flush(m, Negligible);
            Compose(ref m, ref b, 4, backward);
        }

        T leaving = T.MultiplyAdd(m, carry, b),
            entering = T.ShiftIn(leaving, carry, backward);
        carry = Flush(T.Last(leaving, backward));
        return entering;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Compose<T>(ref T m, ref T b, int half, bool backward)
        where T : struct, ILanes<T>
    {
        b = T.MultiplyAdd(m, T.Spread(b, default, half, backward), b);
        m *= T.Spread(m, T.Of(1), half, backward);
    }
}
