using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;
using static AdaptiveTimeStepping.Subnormals;

namespace AdaptiveTimeStepping;

/// <summary>
/// The two sweeps that solve with a factored tridiagonal matrix: forward, yᵢ₊₁ = bᵢ₊₁ + fᵢ yᵢ, and backward,
/// xᵢ = rᵢ yᵢ + gᵢ xᵢ₊₁. Here f and g are the multipliers, and r the reciprocals of the pivots.
/// </summary>
/// <remarks>
/// <para>
/// The first <see cref="TiledRows"/> entries of f, g, r and y are stored as deinterleaved <see cref="Tile{T}"/>s, and
/// the rest in their natural order. y takes the place of x until the backward sweep overwrites it.
/// </para>
/// <para>
/// Within a tile, each lane reduces its four rows to one map v → offset + slope · v. A prefix scan across the lanes
/// finds the value that enters each, and the lanes then run their rows from it. One carry links the tiles: independent
/// chains would drift apart when the multipliers are near 1.
/// </para>
/// </remarks>
internal static class TridiagonalSubstitution
{
    /// <summary>
    /// The vector sweeps take smaller multipliers, and smaller products of them, as zero. A product of any four that
    /// remain is a normal number.
    /// </summary>
    public const double NegligibleMultiplier = 1e-75;

    /// <summary>How many of the rows lie in whole tiles. Scalar code uses no tiles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int TiledRows<T>(int rows)
        where T : struct, ILanes<T> => T.Count == 1 ? 0 : rows - (rows % Tile<T>.Length);

    /// <summary>Solves for as many rows as x has. The caller has checked the other lengths. b may be x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve<T>(
        ReadOnlySpan<double> forward,
        ReadOnlySpan<double> backward,
        ReadOnlySpan<double> reciprocals,
        ReadOnlySpan<double> b,
        Span<double> x
    )
        where T : struct, ILanes<T>
    {
        int tiledRows = TiledRows<T>(x.Length);
        double carry = 0;
        if (tiledRows > 0)
        {
            carry = SweepForward<T>(ref GetReference(forward), ref GetReference(b), ref x[0], tiledRows);
        }

        // The carry from the tiles already includes its multiplier.
        double multiplier = 1;
        for (int i = tiledRows; i < x.Length; i++)
        {
            carry = Flush(double.MultiplyAddEstimate(multiplier, carry, b[i]));
            x[i] = carry;
            multiplier = forward[i];
        }

        carry = 0;
        for (int i = x.Length - 1; i >= tiledRows; i--)
        {
            carry = Flush(double.MultiplyAddEstimate(backward[i], carry, reciprocals[i] * x[i]));
            x[i] = carry;
        }

        if (tiledRows > 0)
        {
            SweepBackward<T>(ref GetReference(backward), ref GetReference(reciprocals), ref x[0], tiledRows, carry);
        }
    }

    /// <summary>x += weight · tail, flushed: a small weight would push a decaying tail into the subnormals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddFlushed(double weight, ReadOnlySpan<double> tail, Span<double> x)
    {
        tail = tail[..x.Length];
        var weights = new Vector<double>(weight);
        var limit = new Vector<double>(FlushLimit / Math.Abs(weight));
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> value = VectorMath.Load(tail, i);
            value = Vector.AndNot(value, Vector.LessThan<double>(Vector.Abs(value), limit));
            VectorMath.Store(Vector.MultiplyAddEstimate(weights, value, VectorMath.Load(x, i)), x, i);
        }

        for (; i < x.Length; i++)
        {
            x[i] += Flush(weight * tail[i]);
        }
    }

    /// <summary>The forward sweep over whole tiles. It carries fᵢ yᵢ from row to row, and returns the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double SweepForward<T>(ref double multipliers, ref double rightHandSide, ref double y, nint rows)
        where T : struct, ILanes<T>
    {
        T carry = default;
        for (nint i = 0; i < rows; i += Tile<T>.Length)
        {
            var f = new Tile<T>(ref multipliers, i);
            Tile<T> b = T.Deinterleave(new Tile<T>(ref rightHandSide, i));

            // If v enters a lane, f₃ y₃ = f₀f₁f₂f₃ v + f₁f₂f₃ (f₀ b₀ + b₁) + f₂f₃ b₂ + f₃ b₃ leaves it.
            T f23 = f.C * f.D;
            T firstPair = T.MultiplyAdd(f.A, b.A, b.B);
            T f123 = f.B * f23;
            T offset = T.MultiplyAdd(f123, firstPair, T.MultiplyAdd(f23, b.C, f.D * b.D));
            T entering = ScanLanes(slope: f.A * f123, offset, ref carry, backward: false);

            T y0 = b.A + entering;
            T y1 = T.MultiplyAdd(f.A, y0, b.B);
            T y2 = T.MultiplyAdd(f.B, y1, b.C);
            T y3 = T.MultiplyAdd(f.C, y2, b.D);
            new Tile<T>(y0, y1, y2, y3).Store(ref y, i);
        }

        return carry.First;
    }

    /// <summary>The backward sweep over whole tiles, given the x of the row after them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SweepBackward<T>(
        ref double multipliers,
        ref double reciprocals,
        ref double x,
        nint rows,
        double next
    )
        where T : struct, ILanes<T>
    {
        T carry = T.Broadcast(next);
        for (nint i = rows - Tile<T>.Length; i >= 0; i -= Tile<T>.Length)
        {
            var g = new Tile<T>(ref multipliers, i);
            var r = new Tile<T>(ref reciprocals, i);
            var y = new Tile<T>(ref x, i);
            T z0 = r.A * y.A;
            T z1 = r.B * y.B;
            T z2 = r.C * y.C;
            T z3 = r.D * y.D;

            // If v enters a lane, x₀ = g₀g₁g₂g₃ v + g₀g₁ (g₂ z₃ + z₂) + g₀ z₁ + z₀ leaves it.
            T g01 = g.A * g.B;
            T offset = T.MultiplyAdd(g01, T.MultiplyAdd(g.C, z3, z2), T.MultiplyAdd(g.A, z1, z0));
            T entering = ScanLanes(slope: g01 * (g.C * g.D), offset, ref carry, backward: true);

            T x3 = T.MultiplyAdd(g.D, entering, z3);
            T x2 = T.MultiplyAdd(g.C, x3, z2);
            T x1 = T.MultiplyAdd(g.B, x2, z1);
            T x0 = T.MultiplyAdd(g.A, x1, z0);
            T.Interleave(new Tile<T>(Flush(x0), Flush(x1), Flush(x2), Flush(x3))).Store(ref x, i);
        }
    }

    /// <summary>
    /// Runs v ← offset + slope · v through the lanes, starting from the carry. Returns the value that enters each lane,
    /// and puts the one that leaves the last in the carry.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ScanLanes<T>(T slope, T offset, ref T carry, bool backward)
        where T : struct, ILanes<T>
    {
        slope = Flush(slope, NegligibleMultiplier);
        ScanLevel(ref slope, ref offset, half: 1, backward);
        if (T.Count > 2)
        {
            ScanLevel(ref slope, ref offset, half: 2, backward);
        }

        if (T.Count > 4)
        {
            // Each slope is now a product of up to four flushed ones, and a further product could be subnormal.
            slope = Flush(slope, NegligibleMultiplier);
            ScanLevel(ref slope, ref offset, half: 4, backward);
        }

        T leaving = T.MultiplyAdd(slope, carry, offset);
        T entering = T.ShiftIn(leaving, carry, backward);
        carry = Flush(T.BroadcastLast(leaving, backward));
        return entering;
    }

    /// <summary>One level of the prefix scan. Lanes that have no operand at this level take the identity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ScanLevel<T>(ref T slope, ref T offset, int half, bool backward)
        where T : struct, ILanes<T>
    {
        offset = T.MultiplyAdd(slope, T.ScanOperand(offset, fill: default, half, backward), offset);
        slope *= T.ScanOperand(slope, fill: T.Broadcast(1), half, backward);
    }
}
