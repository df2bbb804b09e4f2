using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The map t → (m₁₁ t + m₁₂) / (m₂₁ t + m₂₂) in each lane, which takes <see cref="TridiagonalElimination{T}"/> through
/// one or more rows. Such maps compose as 2 × 2 matrices, with no division.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct PivotMap<T>(T m11, T m12, T m21, T m22)
    where T : struct, ILanes<T>
{
    public readonly T M11 = m11;
    public readonly T M12 = m12;
    public readonly T M21 = m21;
    public readonly T M22 = m22;

    /// <summary>The map t → (c t + top) / (c t + bottom) of one row, scaled to keep products in range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PivotMap<T> OfRow(T c, T top, T bottom)
    {
        // Infinity has all the bits of the exponent set and no others, so this is the complement of the sum's exponent:
        // the power of two that brings the sum into [2, 4).
        T scale = T.AndNot(T.Broadcast(double.PositiveInfinity), c + bottom);
        T scaled = c * scale;
        return new(scaled, top * scale, scaled, bottom * scale);
    }

    /// <summary><see cref="After"/> for the map of a single row, where m₁₁ = m₂₁ saves two products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PivotMap<T> RowAfter(PivotMap<T> first)
    {
        T left = M11 * first.M11;
        T right = M11 * first.M12;
        return new(
            T.MultiplyAdd(M12, first.M21, left),
            T.MultiplyAdd(M12, first.M22, right),
            T.MultiplyAdd(M22, first.M21, left),
            T.MultiplyAdd(M22, first.M22, right)
        );
    }

    /// <summary>Each lane's map after those of all the lanes before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PivotMap<T> Scan()
    {
        PivotMap<T> map = ScanLevel(half: 1);
        map = T.Count > 2 ? map.ScanLevel(half: 2) : map;
        return T.Count > 4 ? map.ScanLevel(half: 4) : map;
    }

    /// <summary>The map that applies <paramref name="first"/> and then this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PivotMap<T> After(PivotMap<T> first) =>
        new(
            T.MultiplyAdd(M11, first.M11, M12 * first.M21),
            T.MultiplyAdd(M11, first.M12, M12 * first.M22),
            T.MultiplyAdd(M21, first.M11, M22 * first.M21),
            T.MultiplyAdd(M21, first.M12, M22 * first.M22)
        );

    /// <summary>One level of the prefix scan. Lanes that have no operand at this level take the identity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PivotMap<T> ScanLevel(int half) =>
        After(
            new(
                T.ScanOperand(M11, fill: T.Broadcast(1), half, backward: false),
                T.ScanOperand(M12, fill: default, half, backward: false),
                T.ScanOperand(M21, fill: default, half, backward: false),
                T.ScanOperand(M22, fill: T.Broadcast(1), half, backward: false)
            )
        );
}
