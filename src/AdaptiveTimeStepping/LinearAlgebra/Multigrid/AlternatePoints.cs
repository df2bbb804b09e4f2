using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>Vector access to every other value in single precision, by treating pairs as 64-bit words.</summary>
internal static unsafe class AlternatePoints
{
    private const int BitsPerValue = 32;

    /// <summary>Whether the other methods may be used. The first of a pair must be the low half of its word.</summary>
    public static bool Supports<T>() => typeof(T) == typeof(float) && BitConverter.IsLittleEndian;

    /// <summary>x[0], x[2], x[4], …</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Load<T>(T* x)
        where T : unmanaged =>
        Vector.Narrow(Vector.Load((ulong*)x), Vector.Load((ulong*)x + Vector<ulong>.Count)).As<uint, T>();

    /// <summary>Adds one vector to x[0], x[2], … and another to x[1], x[3], ….</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add<T>(Vector<T> even, Vector<T> odd, T* x)
        where T : unmanaged
    {
        Vector<uint> evenBits = even.As<T, uint>();
        Vector<uint> oddBits = odd.As<T, uint>();
        Vector<ulong> firstPairs = Vector.WidenLower(evenBits) | (Vector.WidenLower(oddBits) << BitsPerValue);
        Vector<ulong> lastPairs = Vector.WidenUpper(evenBits) | (Vector.WidenUpper(oddBits) << BitsPerValue);
        Vector.Store(Vector.Load(x) + firstPairs.As<ulong, T>(), x);
        Vector.Store(Vector.Load(x + Vector<T>.Count) + lastPairs.As<ulong, T>(), x + Vector<T>.Count);
    }
}
