using System.Runtime.CompilerServices;
using static System.BitConverter;

namespace AdaptiveTimeStepping;

/// <summary>The scalar fallback, which also takes the rows that do not fill a register.</summary>
internal readonly struct OneLane(double value) : ILanes<OneLane>
{
    private readonly double _value = value;

    public static int Count => 1;

    public double First => _value;

    public bool IsAllSet => double.IsNegative(_value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane operator +(OneLane x, OneLane y) => new(x._value + y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane operator -(OneLane x, OneLane y) => new(x._value - y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane operator *(OneLane x, OneLane y) => new(x._value * y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane operator /(OneLane x, OneLane y) => new(x._value / y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane operator &(OneLane x, OneLane y) =>
        new(Int64BitsToDouble(DoubleToInt64Bits(x._value) & DoubleToInt64Bits(y._value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane operator ^(OneLane x, OneLane y) =>
        new(Int64BitsToDouble(DoubleToInt64Bits(x._value) ^ DoubleToInt64Bits(y._value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Broadcast(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Load(ref double source, nint index) => new(Unsafe.Add(ref source, index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(OneLane value, ref double destination, nint index) =>
        Unsafe.Add(ref destination, index) = value._value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane MultiplyAdd(OneLane x, OneLane y, OneLane z) =>
        new(double.MultiplyAddEstimate(x._value, y._value, z._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Abs(OneLane x) => new(Math.Abs(x._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Max(OneLane x, OneLane y) => new(double.MaxNative(x._value, y._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Min(OneLane x, OneLane y) => new(double.MinNative(x._value, y._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane LessThan(OneLane x, OneLane y) => new(Int64BitsToDouble(-(x._value < y._value ? 1L : 0L)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane AndNot(OneLane x, OneLane mask) =>
        new(Int64BitsToDouble(DoubleToInt64Bits(x._value) & ~DoubleToInt64Bits(mask._value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane ScanOperand(OneLane x, OneLane fill, int half, bool backward) => fill;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane BroadcastLast(OneLane x, bool backward) => x;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane ShiftIn(OneLane x, OneLane fill, bool backward) => fill;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tile<OneLane> Deinterleave(Tile<OneLane> rows) => rows;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tile<OneLane> Interleave(Tile<OneLane> lanes) => lanes;
}
