using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace AdaptiveTimeStepping;

/// <summary>Four lanes: AVX2, or software where that is missing.</summary>
internal readonly struct Lanes256(Vector256<double> value) : ILanes<Lanes256>
{
    private readonly Vector256<double> _value = value;

    public static int Count => 4;

    public double First => _value.ToScalar();

    public bool IsAllSet
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _value.ExtractMostSignificantBits() == 0b1111;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 x, Lanes256 y) => new(x._value + y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 x, Lanes256 y) => new(x._value - y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 x, Lanes256 y) => new(x._value * y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator /(Lanes256 x, Lanes256 y) => new(x._value / y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator &(Lanes256 x, Lanes256 y) => new(x._value & y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator ^(Lanes256 x, Lanes256 y) => new(x._value ^ y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Broadcast(double value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Load(ref double source, nint index) => new(Vector256.LoadUnsafe(ref source, (nuint)index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes256 value, ref double destination, nint index) =>
        value._value.StoreUnsafe(ref destination, (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 MultiplyAdd(Lanes256 x, Lanes256 y, Lanes256 z) =>
        new(Vector256.MultiplyAddEstimate(x._value, y._value, z._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Abs(Lanes256 x) => new(Vector256.Abs(x._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Max(Lanes256 x, Lanes256 y) => new(Vector256.MaxNative(x._value, y._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Min(Lanes256 x, Lanes256 y) => new(Vector256.MinNative(x._value, y._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 LessThan(Lanes256 x, Lanes256 y) => new(Vector256.LessThan(x._value, y._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 AndNot(Lanes256 x, Lanes256 mask) => new(Vector256.AndNot(x._value, mask._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 ScanOperand(Lanes256 x, Lanes256 fill, int half, bool backward)
    {
        if (half == 1)
        {
            return backward ? Odds(x, fill) : Evens(fill, x);
        }

        return backward ? Highs(Evens(x, x), fill) : Lows(fill, Odds(x, x));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 BroadcastLast(Lanes256 x, bool backward) =>
        new(
            backward
                ? Vector256.Shuffle(x._value, Vector256<long>.Zero)
                : Vector256.Shuffle(x._value, Vector256.Create(3L))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 ShiftIn(Lanes256 x, Lanes256 fill, bool backward) =>
        backward ? OddsAndEvens(x, Highs(x, fill)) : OddsAndEvens(Lows(fill, x), x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tile<Lanes256> Deinterleave(Tile<Lanes256> rows)
    {
        // With four lanes this is the transpose of a 4 × 4 matrix, which is its own inverse.
        Lanes256 a = Evens(rows.A, rows.B);
        Lanes256 b = Odds(rows.A, rows.B);
        Lanes256 c = Evens(rows.C, rows.D);
        Lanes256 d = Odds(rows.C, rows.D);
        return new(Lows(a, c), Lows(b, d), Highs(a, c), Highs(b, d));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tile<Lanes256> Interleave(Tile<Lanes256> lanes) => Deinterleave(lanes);

    /// <summary>(x₀, y₀, x₂, y₂).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes256 Evens(Lanes256 x, Lanes256 y) =>
        new(
            Avx.IsSupported
                ? Avx.UnpackLow(x._value, y._value)
                : Vector256.Create(x._value[0], y._value[0], x._value[2], y._value[2])
        );

    /// <summary>(x₁, y₁, x₃, y₃).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes256 Odds(Lanes256 x, Lanes256 y) =>
        new(
            Avx.IsSupported
                ? Avx.UnpackHigh(x._value, y._value)
                : Vector256.Create(x._value[1], y._value[1], x._value[3], y._value[3])
        );

    /// <summary>(x₁, y₀, x₃, y₂).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes256 OddsAndEvens(Lanes256 x, Lanes256 y) =>
        new(
            Avx.IsSupported
                ? Avx.Shuffle(x._value, y._value, 0b0101)
                : Vector256.Create(x._value[1], y._value[0], x._value[3], y._value[2])
        );

    /// <summary>(x₀, x₁, y₀, y₁).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes256 Lows(Lanes256 x, Lanes256 y) => new(x._value.WithUpper(y._value.GetLower()));

    /// <summary>(x₂, x₃, y₂, y₃).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes256 Highs(Lanes256 x, Lanes256 y) =>
        new(
            Avx.IsSupported
                ? Avx.Permute2x128(x._value, y._value, 0x31)
                : Vector256.Create(x._value.GetUpper(), y._value.GetUpper())
        );
}
