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

    public bool All => _value.ExtractMostSignificantBits() == 0b1111;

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
    public static Lanes256 Of(double value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Load(ref double source, nint index) => new(Vector256.LoadUnsafe(ref source, (nuint)index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes256 value, ref double destination, nint index) => value._value.StoreUnsafe(ref destination, (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 MultiplyAdd(Lanes256 x, Lanes256 y, Lanes256 z) => new(Vector256.MultiplyAddEstimate(x._value, y._value, z._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Abs(Lanes256 x) => new(Vector256.Abs(x._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Max(Lanes256 x, Lanes256 y) => new(Vector256.MaxNative(x._value, y._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Less(Lanes256 x, Lanes256 y) => new(Vector256.LessThan(x._value, y._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Except(Lanes256 x, Lanes256 mask) => new(Vector256.AndNot(x._value, mask._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Spread(Lanes256 x, Lanes256 fill, int half, bool backward) => !Avx.IsSupported ? SpreadInSoftware(x, fill, half, backward) : new(half == 1
        ? backward ? Avx.UnpackHigh(x._value, fill._value) : Avx.UnpackLow(fill._value, x._value)
        : backward ? Avx.Permute2x128(Avx.UnpackLow(x._value, x._value), fill._value, 0x31) : Avx.Permute2x128(fill._value, Avx.UnpackHigh(x._value, x._value), 0x20));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Last(Lanes256 x, bool backward) =>
        new(backward ? Vector256.Shuffle(x._value, Vector256<long>.Zero) : Vector256.Shuffle(x._value, Vector256.Create(3L)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 ShiftIn(Lanes256 x, Lanes256 fill) => new(Avx.IsSupported
        ? Avx.Shuffle(Avx.Permute2x128(fill._value, x._value, 0x20), x._value, 0b0101)
        : Vector256.Create(fill.First, x._value[0], x._value[1], x._value[2]));

    private static Lanes256 SpreadInSoftware(Lanes256 x, Lanes256 fill, int half, bool backward)
    {
        Vector256<double> v = x._value, f = fill._value;
        return new(half == 1
            ? backward ? Vector256.Create(v[1], f[1], v[3], f[3]) : Vector256.Create(f[0], v[0], f[2], v[2])
            : backward ? Vector256.Create(v[2], v[2], f[2], f[3]) : Vector256.Create(f[0], f[1], v[1], v[1]));
    }
}
