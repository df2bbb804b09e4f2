using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>Four registers of consecutive rows. Once dealt, each lane runs through four rows of its own, so the lanes meet only once a tile.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Tile<T>(T a, T b, T c, T d)
    where T : struct, ILanes<T>
{
    public readonly T A = a,
        B = b,
        C = c,
        D = d;

    /// <summary>An unchecked load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tile(ref double source, nint i)
        : this(
            T.Load(ref source, i),
            T.Load(ref source, i + T.Count),
            T.Load(ref source, i + (2 * T.Count)),
            T.Load(ref source, i + (3 * T.Count))
        ) { }

    /// <summary>An unchecked store.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref double destination, nint i)
    {
        T.Store(A, ref destination, i);
        T.Store(B, ref destination, i + T.Count);
        T.Store(C, ref destination, i + (2 * T.Count));
        T.Store(D, ref destination, i + (3 * T.Count));
    }
}
