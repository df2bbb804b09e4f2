using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace AdaptiveTimeStepping;

/// <summary>Eight lanes: AVX-512, or software where that is missing.</summary>
internal readonly struct Lanes512(Vector512<double> value) : ILanes<Lanes512>
{
    private readonly Vector512<double> _value = value;

    public static int Count => 8;

    public double First => _value.ToScalar();

    public bool IsAllSet
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _value.ExtractMostSignificantBits() == 0b11111111;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 x, Lanes512 y) => new(x._value + y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 x, Lanes512 y) => new(x._value - y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 x, Lanes512 y) => new(x._value * y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 x, Lanes512 y) => new(x._value / y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator &(Lanes512 x, Lanes512 y) => new(x._value & y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator ^(Lanes512 x, Lanes512 y) => new(x._value ^ y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Broadcast(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Load(ref double source, nint index) => new(Vector512.LoadUnsafe(ref source, (nuint)index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes512 value, ref double destination, nint index) =>
        value._value.StoreUnsafe(ref destination, (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 x, Lanes512 y, Lanes512 z) =>
        new(Vector512.MultiplyAddEstimate(x._value, y._value, z._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Abs(Lanes512 x) => new(Vector512.Abs(x._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Max(Lanes512 x, Lanes512 y) => new(Vector512.MaxNative(x._value, y._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Min(Lanes512 x, Lanes512 y) => new(Vector512.MinNative(x._value, y._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 LessThan(Lanes512 x, Lanes512 y) => new(Vector512.LessThan(x._value, y._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 AndNot(Lanes512 x, Lanes512 mask) => new(Vector512.AndNot(x._value, mask._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 ScanOperand(Lanes512 x, Lanes512 fill, int half, bool backward)
    {
        Vector512<long> lanes = half switch
        {
            1 => backward ? Vector512.Create(1L, 9, 3, 11, 5, 13, 7, 15) : Vector512.Create(8L, 0, 10, 2, 12, 4, 14, 6),
            2 => backward ? Vector512.Create(2L, 2, 10, 11, 6, 6, 14, 15) : Vector512.Create(8L, 9, 1, 1, 12, 13, 5, 5),
            _ => backward ? Vector512.Create(4L, 4, 4, 4, 12, 13, 14, 15) : Vector512.Create(8L, 9, 10, 11, 3, 3, 3, 3),
        };
        return Pick(x, fill, lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 BroadcastLast(Lanes512 x, bool backward) =>
        new(
            backward
                ? Vector512.Shuffle(x._value, Vector512<long>.Zero)
                : Vector512.Shuffle(x._value, Vector512.Create(7L))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 ShiftIn(Lanes512 x, Lanes512 fill, bool backward) =>
        Pick(x, fill, backward ? Vector512.Create(1L, 2, 3, 4, 5, 6, 7, 8) : Vector512.Create(8L, 0, 1, 2, 3, 4, 5, 6));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tile<Lanes512> Deinterleave(Tile<Lanes512> rows) => Unzip(Unzip(rows));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tile<Lanes512> Interleave(Tile<Lanes512> lanes) => Zip(Zip(lanes));

    /// <summary>Moves the even entries of a tile to its first half, and the odd ones to its second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Tile<Lanes512> Unzip(Tile<Lanes512> x)
    {
        Vector512<long> even = Vector512.Create(0L, 2, 4, 6, 8, 10, 12, 14);
        Vector512<long> odd = Vector512.Create(1L, 3, 5, 7, 9, 11, 13, 15);
        return new(Pick(x.A, x.B, even), Pick(x.C, x.D, even), Pick(x.A, x.B, odd), Pick(x.C, x.D, odd));
    }

    /// <summary>The inverse of <see cref="Unzip"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Tile<Lanes512> Zip(Tile<Lanes512> x)
    {
        Vector512<long> low = Vector512.Create(0L, 8, 1, 9, 2, 10, 3, 11);
        Vector512<long> high = Vector512.Create(4L, 12, 5, 13, 6, 14, 7, 15);
        return new(Pick(x.A, x.C, low), Pick(x.A, x.C, high), Pick(x.B, x.D, low), Pick(x.B, x.D, high));
    }

    /// <summary>Picks eight of sixteen lanes by number: 0 to 7 are those of x, and 8 to 15 those of y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes512 Pick(Lanes512 x, Lanes512 y, Vector512<long> lanes) =>
        new(
            Avx512F.IsSupported
                ? Avx512F.PermuteVar8x64x2(x._value, lanes, y._value)
                : Vector512.Shuffle(x._value, lanes) | Vector512.Shuffle(y._value, lanes - Vector512.Create(8L))
        );
}
