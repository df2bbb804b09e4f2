using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>Vector access to every other value in single precision, by treating pairs as 64-bit words. It needs a little-endian machine.</summary>
internal static unsafe class AlternatePoints
{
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
        Vector<uint> first = even.As<T, uint>(),
            second = odd.As<T, uint>();
        (Vector.Load(x) + (Vector.WidenLower(first) | (Vector.WidenLower(second) << 32)).As<ulong, T>()).Store(x);
        (
            Vector.Load(x + Vector<T>.Count)
            + (Vector.WidenUpper(first) | (Vector.WidenUpper(second) << 32)).As<ulong, T>()
        ).Store(x + Vector<T>.Count);
    }
}
