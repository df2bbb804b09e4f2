using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The step from one level to the next, which drops planes along one axis: the coarse matrix, and the transfers of
/// vectors in both directions.
/// </summary>
/// <remarks>
/// No two dropped planes are adjacent. A dropped point is shared between its two neighbours in proportion to its links
/// with them, so conductances combine in series along the axis and in parallel across it. The shares are stored at the
/// coarse points, in the layout of the coarse level.
/// </remarks>
internal sealed class Coarsening<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Two links in a row that differ by this factor mark the edge of an insulator. Milder jumps are coarsened well.
    private const double InsulatorContrast = 1e3;

    private readonly GridLevel<T> _fine;
    private readonly int _axis;
    private readonly PlaneOffsets[] _planes;

    // For each coarse point, its shares in the residuals of the dropped points before and after it.
    private readonly (T[] Before, T[] After) _restriction;

    // Their shares in its value, which are the same arrays if the matrix is symmetric.
    private readonly (T[] Before, T[] After) _interpolation;

    // Along the first axis, how many points after the first of a row are every other fine point, in whole vectors.
    private readonly int _alternating;

    /// <summary>Sets up the level that has only the <paramref name="kept"/> planes, which start with 0.</summary>
    public Coarsening(GridLevel<T> fine, int axis, int[] kept)
    {
        int[] shape = [.. fine.Shape];
        shape[axis] = kept.Length;
        Coarse = new GridLevel<T>(shape, fine.Periodic, fine.IsSymmetric);
        _fine = fine;
        _axis = axis;
        _planes = FindPlaneOffsets(kept, fine.Shape[axis], fine.Strides[axis]);
        _restriction = (Coarse.NewArray(), Coarse.NewArray());
        _interpolation = fine.IsSymmetric ? _restriction : (Coarse.NewArray(), Coarse.NewArray());
        _alternating = axis == 0 && AlternatePoints.Supports<T>() ? CountAlternating(kept) : 0;
    }

    public GridLevel<T> Coarse { get; }

    /// <summary>Whether the last two planes merge, so that the coarse level has no links along the axis.</summary>
    private bool LeavesOnePlane => _planes.Length == 1;

    /// <summary>Finds the shares and the coarse matrix from the fine matrix.</summary>
    public void FormCoarseMatrix()
    {
        FormSharesAndAxialLinks();
        Coarse.FillGhosts(_restriction.Before);
        Coarse.FillGhosts(_restriction.After);
        for (int across = 0; across < GridLevel<T>.Axes; across++)
        {
            if (across != _axis && Coarse.Shape[across] > 1)
            {
                FormLinksAcross(across);
            }
        }

        Restrict(_fine.ColumnSums, linkOffset: 0, Coarse.ColumnSums);
        Coarse.FormDiagonal();
    }

    /// <summary>Whether a dropped point lies between a conductor and an insulator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MeetsInsulator()
    {
        if (LeavesOnePlane)
        {
            return false;
        }

        T contrast = T.CreateTruncating(InsulatorContrast);
        T[] links = _fine.Lower[_axis];
        for (int row = 0; row < Coarse.Rows; row++)
        {
            (int start, int plane) = LocateOnFineLevel(row);
            for (int i = 0; i < Coarse.Shape[0]; i++)
            {
                // Where no point is dropped, the two are the same link.
                (_, int at, int after) = FinePoints(start, plane, i);
                T first = T.Abs(links[at]);
                T second = T.Abs(links[after]);
                if (first > contrast * second || second > contrast * first)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Makes the fine residual the coarse right-hand side.</summary>
    public void RestrictResidual() => Restrict(_fine.Residual, linkOffset: 0, Coarse.RightHandSide);

    /// <summary>Interpolates the coarse solution, and adds it to the fine one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void AddCorrection()
    {
        int rows = Coarse.Rows;
        int count = Coarse.Shape[0];
        fixed (T* fine = _fine.Solution)
        fixed (T* coarse = Coarse.Solution)
        fixed (T* before = _interpolation.Before)
        fixed (T* after = _interpolation.After)
        fixed (PlaneOffsets* planes = _planes)
        {
            for (int row = 0; row < rows; row++)
            {
                (int start, int plane) = LocateOnFineLevel(row);
                nint c = Coarse.RowStart(row);
                if (_axis == 0)
                {
                    RowTransfers<T>.InterpolateAlong(
                        coarse + c,
                        before + c,
                        after + c,
                        count,
                        planes,
                        _alternating,
                        fine + start
                    );
                }
                else
                {
                    RowTransfers<T>.InterpolateAcross(
                        coarse + c,
                        before + c,
                        after + c,
                        count,
                        planes[plane],
                        fine + start
                    );
                }
            }
        }
    }

    private static PlaneOffsets[] FindPlaneOffsets(int[] kept, int points, int stride)
    {
        var planes = new PlaneOffsets[kept.Length];
        for (int j = 0; j < kept.Length; j++)
        {
            // Only a periodic axis drops its last plane, which then lies before the first. The exception is the last
            // two planes, of which the second goes wholly to the first.
            int previousKept = j > 0 ? kept[j - 1] : kept[^1] - points;
            int nextKept = j < kept.Length - 1 ? kept[j + 1] : points;
            bool dropsBefore = kept.Length > 1 && previousKept < kept[j] - 1;
            bool dropsAfter = nextKept > kept[j] + 1;
            int before = dropsBefore ? (kept[j] - 1 + points) % points : kept[j];
            int after = dropsAfter ? kept[j] + 1 : kept[j];
            planes[j] = new PlaneOffsets(before * stride, kept[j] * stride, after * stride);
        }

        return planes;
    }

    private static int CountAlternating(int[] kept)
    {
        int count = 0;
        while (count + 1 < kept.Length && kept[count + 1] == 2 * (count + 1))
        {
            count++;
        }

        return count - (count % Vector<T>.Count);
    }

    /// <summary>The share of a dropped point that goes with one of its two links; a half if both are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Share(T link, T otherLink)
    {
        T sum = T.Abs(link) + T.Abs(otherLink);
        return sum > T.Zero ? T.Abs(link) / sum : T.CreateTruncating(0.5);
    }

    /// <summary>
    /// Finds the shares, and the links along the axis: two fine links in series wherever a point is dropped. The share
    /// on a side with no dropped point is never written, and stays zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FormSharesAndAxialLinks()
    {
        T[] lower = _fine.Lower[_axis];
        T[] upper = _fine.Upper[_axis];
        int stride = _fine.Strides[_axis];
        bool isSymmetric = _fine.IsSymmetric;
        bool leavesOnePlane = LeavesOnePlane;
        for (int row = 0; row < Coarse.Rows; row++)
        {
            (int start, int plane) = LocateOnFineLevel(row);
            int coarseStart = Coarse.RowStart(row);
            for (int i = 0; i < Coarse.Shape[0]; i++)
            {
                int c = coarseStart + i;
                (int before, int at, int after) = FinePoints(start, plane, i);
                if (before != at)
                {
                    _restriction.Before[c] = Share(lower[before], upper[before - stride]);
                    if (!isSymmetric)
                    {
                        _interpolation.Before[c] = Share(upper[before], lower[before - stride]);
                    }
                }

                if (leavesOnePlane)
                {
                    _restriction.After[c] = T.One;
                    _interpolation.After[c] = T.One;
                }
                else if (after == at)
                {
                    Coarse.Lower[_axis][c] = lower[at];
                    Coarse.Upper[_axis][c] = upper[at];
                }
                else
                {
                    T share = Share(upper[at], lower[after]);
                    _restriction.After[c] = share;
                    Coarse.Upper[_axis][c] = share * upper[after];
                    if (!isSymmetric)
                    {
                        _interpolation.After[c] = Share(lower[at], upper[after]);
                        Coarse.Lower[_axis][c] = Share(lower[after], upper[at]) * lower[at];
                    }
                }
            }
        }
    }

    /// <summary>The links along another axis: those of a kept plane, in parallel with shares of the dropped.</summary>
    private void FormLinksAcross(int across)
    {
        Restrict(_fine.Lower[across], linkOffset: Coarse.Strides[across], Coarse.Lower[across]);
        if (!_fine.IsSymmetric)
        {
            Restrict(_fine.Upper[across], linkOffset: Coarse.Strides[across], Coarse.Upper[across]);
        }

        if (!LeavesOnePlane)
        {
            AddDiagonalPaths(across);
        }
    }

    /// <summary>
    /// Where two linked dropped points lean to opposite sides, as at the corners of a chequerboard, their link is a
    /// diagonal path. The stencil has no diagonals, so it goes to the links along the axis; without it the coarse grid
    /// would be far too soft there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDiagonalPaths(int across)
    {
        T[] shares = _restriction.After;
        T[] lower = _fine.Lower[across];
        T[] upper = _fine.Upper[across];
        int coarseStride = Coarse.Strides[across];
        int fineStride = _fine.Strides[across];
        int count = Coarse.Shape[0];
        for (int row = 0; row < Coarse.Rows; row++)
        {
            (int start, int plane) = LocateOnFineLevel(row);
            int coarseStart = Coarse.RowStart(row);
            for (int i = 0; i < count; i++)
            {
                int c = coarseStart + i;
                T gapAhead = shares[c] - shares[c + coarseStride];
                T gapBehind = shares[c] - shares[c - coarseStride];
                if (gapAhead != T.Zero || gapBehind != T.Zero)
                {
                    // Of two links, the weaker is the part that is diffusion. Links are negative, so it is the maximum.
                    int dropped = FinePoints(start, plane, i).After;
                    T linkAhead = T.MaxNative(lower[dropped], upper[dropped]);
                    T linkBehind = T.MaxNative(lower[dropped - fineStride], upper[dropped - fineStride]);
                    T bothPaths = (gapAhead * gapAhead * linkAhead) + (gapBehind * gapBehind * linkBehind);
                    T path = T.CreateTruncating(0.5) * bothPaths;
                    Coarse.Lower[_axis][c] += path;
                    if (!_fine.IsSymmetric)
                    {
                        Coarse.Upper[_axis][c] += path;
                    }
                }
            }
        }
    }

    /// <summary>Gives each coarse point its own fine value and its shares of the dropped ones beside it.</summary>
    /// <param name="values">The values on the fine level.</param>
    /// <param name="linkOffset">
    /// For values on links, the distance between the two coarse points of a link, whose shares are averaged. For values
    /// on points, 0.
    /// </param>
    /// <param name="result">Receives the values on the coarse level.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Restrict(T[] values, nint linkOffset, T[] result)
    {
        int rows = Coarse.Rows;
        int count = Coarse.Shape[0];
        fixed (T* fine = values)
        fixed (T* coarse = result)
        fixed (T* before = _restriction.Before)
        fixed (T* after = _restriction.After)
        fixed (PlaneOffsets* planes = _planes)
        {
            for (int row = 0; row < rows; row++)
            {
                (int start, int plane) = LocateOnFineLevel(row);
                nint c = Coarse.RowStart(row);
                if (_axis == 0)
                {
                    RowTransfers<T>.RestrictAlong(
                        fine + start,
                        before + c,
                        after + c,
                        linkOffset,
                        count,
                        planes,
                        _alternating,
                        coarse + c
                    );
                }
                else
                {
                    RowTransfers<T>.RestrictAcross(
                        fine + start,
                        before + c,
                        after + c,
                        linkOffset,
                        count,
                        planes[plane],
                        coarse + c
                    );
                }
            }
        }
    }

    /// <summary>
    /// Where a coarse row starts on the fine level, but for its offset along the coarsened axis; and the coarse plane
    /// in which it starts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Start, int Plane) LocateOnFineLevel(int row)
    {
        (int k, int j) = Math.DivRem(row, Coarse.Shape[1]);
        int offsetY = j * _fine.Strides[1];
        int offsetZ = k * _fine.Strides[2];
        return _axis switch
        {
            0 => (_fine.Origin + offsetY + offsetZ, 0),
            1 => (_fine.Origin + offsetZ, j),
            _ => (_fine.Origin + offsetY, k),
        };
    }

    /// <summary>The fine indices of point i of a coarse row, and of the dropped points beside it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Before, int At, int After) FinePoints(int start, int plane, int i)
    {
        PlaneOffsets offsets = _planes[_axis == 0 ? i : plane];
        int origin = _axis == 0 ? start : start + i;
        return (origin + offsets.Before, origin + offsets.At, origin + offsets.After);
    }
}
