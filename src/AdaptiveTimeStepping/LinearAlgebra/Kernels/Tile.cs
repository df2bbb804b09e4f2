using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>Four registers, which hold one value for each of <see cref="Length"/> consecutive rows.</summary>
/// <remarks>
/// Straight from a vector, A holds the first rows, B the next, and so on. In a <i>deinterleaved</i> tile, lane j of A,
/// B, C and D holds rows 4j, 4j + 1, 4j + 2 and 4j + 3. A recurrence can then run through four rows within each lane,
/// and the lanes meet only once a tile.
/// </remarks>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Tile<T>(T a, T b, T c, T d)
    where T : struct, ILanes<T>
{
    public const int Registers = 4;

    public readonly T A = a;
    public readonly T B = b;
    public readonly T C = c;
    public readonly T D = d;

    /// <summary>An unchecked load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tile(ref double source, nint i)
        : this(
            T.Load(ref source, i),
            T.Load(ref source, i + T.Count),
            T.Load(ref source, i + (2 * T.Count)),
            T.Load(ref source, i + (3 * T.Count))
        ) { }

    /// <summary>The number of rows in a tile.</summary>
    public static int Length
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Registers * T.Count;
    }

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
