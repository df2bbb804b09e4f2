using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace AdaptiveTimeStepping;

/// <summary>Two lanes: SSE2, Arm or WebAssembly.</summary>
internal readonly struct Lanes128(Vector128<double> value) : ILanes<Lanes128>
{
    private readonly Vector128<double> _value = value;

    public static int Count => 2;

    public double First => _value.ToScalar();

    public bool IsAllSet
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _value.ExtractMostSignificantBits() == 0b11;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 x, Lanes128 y) => new(x._value + y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 x, Lanes128 y) => new(x._value - y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 x, Lanes128 y) => new(x._value * y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator /(Lanes128 x, Lanes128 y) => new(x._value / y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator &(Lanes128 x, Lanes128 y) => new(x._value & y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator ^(Lanes128 x, Lanes128 y) => new(x._value ^ y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Broadcast(double value) => new(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Load(ref double source, nint index) => new(Vector128.LoadUnsafe(ref source, (nuint)index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes128 value, ref double destination, nint index) =>
        value._value.StoreUnsafe(ref destination, (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 MultiplyAdd(Lanes128 x, Lanes128 y, Lanes128 z) =>
        new(Vector128.MultiplyAddEstimate(x._value, y._value, z._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Abs(Lanes128 x) => new(Vector128.Abs(x._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Max(Lanes128 x, Lanes128 y) => new(Vector128.MaxNative(x._value, y._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Min(Lanes128 x, Lanes128 y) => new(Vector128.MinNative(x._value, y._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 LessThan(Lanes128 x, Lanes128 y) => new(Vector128.LessThan(x._value, y._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 AndNot(Lanes128 x, Lanes128 mask) => new(Vector128.AndNot(x._value, mask._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 ScanOperand(Lanes128 x, Lanes128 fill, int half, bool backward) =>
        backward ? Highs(x, fill) : Lows(fill, x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 BroadcastLast(Lanes128 x, bool backward) =>
        new(
            backward
                ? Vector128.Shuffle(x._value, Vector128<long>.Zero)
                : Vector128.Shuffle(x._value, Vector128.Create(1L))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 ShiftIn(Lanes128 x, Lanes128 fill, bool backward) => ScanOperand(x, fill, 1, backward);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tile<Lanes128> Deinterleave(Tile<Lanes128> rows) =>
        new(Lows(rows.A, rows.C), Highs(rows.A, rows.C), Lows(rows.B, rows.D), Highs(rows.B, rows.D));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tile<Lanes128> Interleave(Tile<Lanes128> lanes) =>
        new(Lows(lanes.A, lanes.B), Lows(lanes.C, lanes.D), Highs(lanes.A, lanes.B), Highs(lanes.C, lanes.D));

    /// <summary>(x₀, y₀).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes128 Lows(Lanes128 x, Lanes128 y)
    {
        if (Sse2.IsSupported)
        {
            return new(Sse2.UnpackLow(x._value, y._value));
        }

        if (AdvSimd.Arm64.IsSupported)
        {
            return new(AdvSimd.Arm64.ZipLow(x._value, y._value));
        }

        return new(Vector128.Create(x._value[0], y._value[0]));
    }

    /// <summary>(x₁, y₁).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes128 Highs(Lanes128 x, Lanes128 y)
    {
        if (Sse2.IsSupported)
        {
            return new(Sse2.UnpackHigh(x._value, y._value));
        }

        if (AdvSimd.Arm64.IsSupported)
        {
            return new(AdvSimd.Arm64.ZipHigh(x._value, y._value));
        }

        return new(Vector128.Create(x._value[1], y._value[1]));
    }
}
