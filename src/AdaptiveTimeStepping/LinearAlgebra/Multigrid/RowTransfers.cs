using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The inner loops of <see cref="Coarsening{T}"/>: restriction to one coarse row, and interpolation from it.
/// </summary>
/// <remarks>
/// Rows run along the first axis. Coarsening <i>across</i> them drops whole rows, so consecutive points stay
/// consecutive. Coarsening <i>along</i> them drops points within each row, so vectors serve only for the
/// <c>alternating</c> points after the first, where every other one is kept. <c>before</c> and <c>after</c> hold the
/// shares of the row's <c>count</c> coarse points, and <c>fine</c> is the place from which the plane offsets count.
/// </remarks>
internal static unsafe class RowTransfers<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RestrictAcross(
        T* fine,
        T* before,
        T* after,
        nint linkOffset,
        nint count,
        PlaneOffsets plane,
        T* coarse
    )
    {
        T* kept = fine + plane.At;
        T* droppedBefore = fine + plane.Before;
        T* droppedAfter = fine + plane.After;
        nint i = 0;
        for (; i <= count - Vector<T>.Count; i += Vector<T>.Count)
        {
            Vector<T> fromBefore = MeanShares(before + i, linkOffset) * Vector.Load(droppedBefore + i);
            Vector<T> fromAfter = MeanShares(after + i, linkOffset) * Vector.Load(droppedAfter + i);
            Vector.Store(Vector.Load(kept + i) + fromBefore + fromAfter, coarse + i);
        }

        for (; i < count; i++)
        {
            coarse[i] = RestrictPoint(fine + i, before + i, after + i, linkOffset, plane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RestrictAlong(
        T* fine,
        T* before,
        T* after,
        nint linkOffset,
        nint count,
        PlaneOffsets* planes,
        nint alternating,
        T* coarse
    )
    {
        coarse[0] = RestrictPoint(fine, before, after, linkOffset, planes[0]);
        nint i = 1;
        for (; i <= alternating; i += Vector<T>.Count)
        {
            T* kept = fine + (2 * i);
            Vector<T> fromBefore = MeanShares(before + i, linkOffset) * AlternatePoints.Load(kept - 1);
            Vector<T> fromAfter = MeanShares(after + i, linkOffset) * AlternatePoints.Load(kept + 1);
            Vector.Store(AlternatePoints.Load(kept) + fromBefore + fromAfter, coarse + i);
        }

        for (; i < count; i++)
        {
            coarse[i] = RestrictPoint(fine, before + i, after + i, linkOffset, planes[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void InterpolateAcross(T* coarse, T* before, T* after, nint count, PlaneOffsets plane, T* fine)
    {
        T* kept = fine + plane.At;
        T* droppedBefore = fine + plane.Before;
        T* droppedAfter = fine + plane.After;
        nint i = 0;
        for (; i <= count - Vector<T>.Count; i += Vector<T>.Count)
        {
            Vector<T> value = Vector.Load(coarse + i);
            Vector.Store(Vector.Load(droppedBefore + i) + (Vector.Load(before + i) * value), droppedBefore + i);
            Vector.Store(Vector.Load(kept + i) + value, kept + i);
            Vector.Store(Vector.Load(droppedAfter + i) + (Vector.Load(after + i) * value), droppedAfter + i);
        }

        for (; i < count; i++)
        {
            InterpolatePoint(coarse[i], before[i], after[i], plane, fine + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void InterpolateAlong(
        T* coarse,
        T* before,
        T* after,
        nint count,
        PlaneOffsets* planes,
        nint alternating,
        T* fine
    )
    {
        nint i = 0;
        if (alternating > 0)
        {
            // The vectors take the fine points in pairs, a dropped one and the kept one after it. That leaves out the
            // first kept point with what lies before it, and the dropped point after the last.
            fine[planes[0].Before] += before[0] * coarse[0];
            fine[0] += coarse[0];
            for (i = 1; i <= alternating; i += Vector<T>.Count)
            {
                Vector<T> kept = Vector.Load(coarse + i);
                Vector<T> fromPrevious = Vector.Load(after + i - 1) * Vector.Load(coarse + i - 1);
                Vector<T> dropped = fromPrevious + (Vector.Load(before + i) * kept);
                AlternatePoints.Add(dropped, kept, fine + (2 * i) - 1);
            }

            fine[planes[alternating].After] += after[alternating] * coarse[alternating];
        }

        for (; i < count; i++)
        {
            InterpolatePoint(coarse[i], before[i], after[i], planes[i], fine);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T RestrictPoint(T* fine, T* before, T* after, nint linkOffset, PlaneOffsets plane)
    {
        T twiceFromBefore = (before[0] + before[linkOffset]) * fine[plane.Before];
        T twiceFromAfter = (after[0] + after[linkOffset]) * fine[plane.After];
        return fine[plane.At] + (T.CreateTruncating(0.5) * (twiceFromBefore + twiceFromAfter));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void InterpolatePoint(T value, T shareBefore, T shareAfter, PlaneOffsets plane, T* fine)
    {
        fine[plane.Before] += shareBefore * value;
        fine[plane.At] += value;
        fine[plane.After] += shareAfter * value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> MeanShares(T* shares, nint linkOffset) =>
        T.CreateTruncating(0.5) * (Vector.Load(shares) + Vector.Load(shares + linkOffset));
}
