using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>The map t → (pp t + pq) / (qp t + qq) in each lane. Such maps compose as 2 × 2 matrices, with no division.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct PivotMap<T>(T pp, T pq, T qp, T qq)
    where T : struct, ILanes<T>
{
    public readonly T Pp = pp,
        Pq = pq,
        Qp = qp,
        Qq = qq;

    /// <summary>The map t → (c t + top) / (c t + bottom) of one row, scaled so that products of them stay in range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PivotMap<T> OfRow(T c, T top, T bottom)
    {
        // The complement of a number's exponent is a power of two that brings it into [2, 4).
        T scale = T.Except(T.Of(double.PositiveInfinity), c + bottom),
            scaled = c * scale;
        return new(scaled, top * scale, scaled, bottom * scale);
    }

    /// <summary>The product with <paramref name="first"/>, for the map of a single row, whose first column has equal entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PivotMap<T> RowAfter(PivotMap<T> first)
    {
        T left = Pp * first.Pp,
            right = Pp * first.Pq;
        return new(
            T.MultiplyAdd(Pq, first.Qp, left),
            T.MultiplyAdd(Pq, first.Qq, right),
            T.MultiplyAdd(Qq, first.Qp, left),
            T.MultiplyAdd(Qq, first.Qq, right)
        );
    }

    /// <summary>Each lane's map after those of all the lanes before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PivotMap<T> Scan()
    {
        PivotMap<T> map = Level(1);
        map = T.Count > 2 ? map.Level(2) : map;
        return T.Count > 4 ? map.Level(4) : map;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PivotMap<T> After(PivotMap<T> first) =>
        new(
            T.MultiplyAdd(Pp, first.Pp, Pq * first.Qp),
            T.MultiplyAdd(Pp, first.Pq, Pq * first.Qq),
            T.MultiplyAdd(Qp, first.Pp, Qq * first.Qp),
            T.MultiplyAdd(Qp, first.Pq, Qq * first.Qq)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PivotMap<T> Level(int half) =>
        After(
            new(
                T.Spread(Pp, T.Of(1), half, false),
                T.Spread(Pq, default, half, false),
                T.Spread(Qp, default, half, false),
                T.Spread(Qq, T.Of(1), half, false)
            )
        );
}
