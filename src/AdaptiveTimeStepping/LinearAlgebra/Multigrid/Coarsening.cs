using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The step from one level to the next, which drops planes along one axis. A dropped point is shared between its two neighbours
/// in proportion to its links with them, so conductances combine in series along the axis and in parallel across it.
/// </summary>
internal sealed class Coarsening<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly GridLevel<T> _fine;
    private readonly int _axis;

    // For each coarse plane, the offsets of its fine plane and of the dropped ones beside it; its own again where there is none.
    private readonly (int Before, int At, int After)[] _planes;

    // For each coarse point, its shares in the residuals of those neighbours, and theirs in its value.
    private readonly (T[] Before, T[] After) _restriction;
    private readonly (T[] Before, T[] After) _interpolation;

    // How many points after the first of a row are every other fine point, in whole vectors.
    private readonly int _alternating;

    public Coarsening(GridLevel<T> fine, int axis, int[] kept)
    {
        (_fine, _axis) = (fine, axis);
        int[] shape = [.. fine.Shape];
        shape[axis] = kept.Length;
        Coarse = new GridLevel<T>(shape, fine.Periodic, fine.IsSymmetric);
        _restriction = (Coarse.NewArray(), Coarse.NewArray());
        _interpolation = fine.IsSymmetric ? _restriction : (Coarse.NewArray(), Coarse.NewArray());
        _planes = new (int, int, int)[kept.Length];
        for (int j = 0, stride = fine.Strides[axis]; j < kept.Length; j++)
        {
            int at = kept[j] * stride;
            int points = fine.Shape[axis],
                previous = j > 0 ? kept[j - 1] : kept[^1] - points,
                next = j < kept.Length - 1 ? kept[j + 1] : points;
            _planes[j] = (
                kept.Length > 1 && previous < kept[j] - 1 ? (kept[j] - 1 + points) % points * stride : at,
                at,
                next > kept[j] + 1 ? at + stride : at
            );
        }

        if (axis == 0 && typeof(T) == typeof(float) && BitConverter.IsLittleEndian)
        {
            _alternating =
                (kept.TakeWhile((point, j) => point == 2 * j).Count() - 1) / Vector<T>.Count * Vector<T>.Count;
        }
    }

    public GridLevel<T> Coarse { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FormCoarseMatrix()
    {
        T[] lower = _fine.Lower[_axis],
            upper = _fine.Upper[_axis];
        bool isLast = _planes.Length == 1,
            isSymmetric = _fine.IsSymmetric;
        int stride = _fine.Strides[_axis];
        for (int row = 0; row < Coarse.Rows; row++)
        {
            (int start, int plane) = Locate(row);
            for (int i = 0, c = Coarse.RowStart(row); i < Coarse.Shape[0]; i++, c++)
            {
                (int before, int at, int after) = Points(start, plane, i);
                _restriction.Before[c] = before == at ? T.Zero : Share(lower[before], upper[before - stride]);
                T share = _restriction.After[c] =
                    after == at ? T.Zero
                    : isLast ? T.One
                    : Share(upper[at], lower[after]);
                if (!isSymmetric)
                {
                    _interpolation.Before[c] = before == at ? T.Zero : Share(upper[before], lower[before - stride]);
                    _interpolation.After[c] =
                        after == at ? T.Zero
                        : isLast ? T.One
                        : Share(lower[at], upper[after]);
                }

                if (!isLast)
                {
                    Coarse.Lower[_axis][c] = after == at ? lower[at] : Share(lower[after], upper[at]) * lower[at];
                    Coarse.Upper[_axis][c] = after == at ? upper[at] : share * upper[after];
                }
            }
        }

        Coarse.Wrap(_restriction.Before);
        Coarse.Wrap(_restriction.After);
        for (int axis = 0; axis < 3; axis++)
        {
            if (axis != _axis && Coarse.Shape[axis] > 1)
            {
                Gather(_fine.Lower[axis], Coarse.Strides[axis], Coarse.Lower[axis]);
                if (!isSymmetric)
                {
                    Gather(_fine.Upper[axis], Coarse.Strides[axis], Coarse.Upper[axis]);
                }

                if (!isLast)
                {
                    AddDiagonalPaths(axis);
                }
            }
        }

        Gather(_fine.Load, 0, Coarse.Load);
    }

    public void Restrict() => Gather(_fine.Scratch, 0, Coarse.Load);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Interpolate()
    {
        int count = Coarse.Shape[0],
            step = _axis == 0 ? 1 : 0;
        fixed (
            T* solution = _fine.Solution,
                coarse = Coarse.Solution,
                befores = _interpolation.Before,
                afters = _interpolation.After
        )
        fixed ((int Before, int At, int After)* planes = _planes)
        {
            for (int row = 0, rows = Coarse.Rows; row < rows; row++)
            {
                (int start, int plane) = Locate(row);
                nint c = Coarse.RowStart(row),
                    end = c + count;
                T* x = solution + start;
                (int Before, int At, int After)* at = planes + plane;
                for (; step == 0 && c <= end - Vector<T>.Count; c += Vector<T>.Count, x += Vector<T>.Count)
                {
                    Vector<T> value = Vector.Load(coarse + c);
                    (Vector.Load(x + at->Before) + (Vector.Load(befores + c) * value)).Store(x + at->Before);
                    (Vector.Load(x + at->At) + value).Store(x + at->At);
                    (Vector.Load(x + at->After) + (Vector.Load(afters + c) * value)).Store(x + at->After);
                }

                if (_alternating > 0)
                {
                    x[at->Before] += befores[c] * coarse[c];
                    x[0] += coarse[c];
                    for (nint j = 1, k = c + 1; j <= _alternating; j += Vector<T>.Count, k += Vector<T>.Count)
                    {
                        Vector<T> value = Vector.Load(coarse + k);
                        AlternatePoints.Add(
                            (Vector.Load(afters + k - 1) * Vector.Load(coarse + k - 1))
                                + (Vector.Load(befores + k) * value),
                            value,
                            x + (2 * j) - 1
                        );
                    }

                    c += _alternating + 1;
                    at += _alternating + 1;
                    x[at[-1].After] += afters[c - 1] * coarse[c - 1];
                }

                for (; c < end; c++, at += step, x += 1 - step)
                {
                    T value = coarse[c];
                    x[at->Before] += befores[c] * value;
                    x[at->At] += value;
                    x[at->After] += afters[c] * value;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Share(T link, T other) =>
        T.Abs(link) + T.Abs(other) is var sum && sum > T.Zero ? T.Abs(link) / sum : T.CreateTruncating(0.5);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector<T> Mean(T* shares, nint reach) =>
        T.CreateTruncating(0.5) * (Vector.Load(shares) + Vector.Load(shares + reach));

    /// <summary>
    /// Where two linked dropped points lean to opposite sides, as at the corners of a chequerboard, their link is a diagonal path.
    /// The stencil has no diagonals, so it goes to the links along the axis; without it the coarse grid would be far too soft there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDiagonalPaths(int across)
    {
        T[] shares = _restriction.After,
            lower = _fine.Lower[across],
            upper = _fine.Upper[across];
        int reach = Coarse.Strides[across],
            stride = _fine.Strides[across],
            count = Coarse.Shape[0];
        for (int row = 0; row < Coarse.Rows; row++)
        {
            (int start, int plane) = Locate(row);
            for (int i = 0, c = Coarse.RowStart(row); i < count; i++, c++)
            {
                T ahead = shares[c] - shares[c + reach],
                    behind = shares[c] - shares[c - reach];
                if (ahead != T.Zero || behind != T.Zero)
                {
                    // Of two links, the weaker is the part that is diffusion.
                    int after = Points(start, plane, i).After;
                    T path =
                        T.CreateTruncating(0.5)
                        * (
                            (ahead * ahead * T.MaxNative(lower[after], upper[after]))
                            + (behind * behind * T.MaxNative(lower[after - stride], upper[after - stride]))
                        );
                    Coarse.Lower[_axis][c] += path;
                    Coarse.Upper[_axis][c] += _fine.IsSymmetric ? T.Zero : path;
                }
            }
        }
    }

    /// <summary>Adds up fine values with the mean shares of two coarse points that lie <paramref name="reach"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Gather(T[] values, nint reach, T[] result)
    {
        int count = Coarse.Shape[0],
            step = _axis == 0 ? 1 : 0;
        T half = T.CreateTruncating(0.5);
        fixed (
            T* fine = values,
                coarse = result,
                befores = _restriction.Before,
                afters = _restriction.After
        )
        fixed ((int Before, int At, int After)* planes = _planes)
        {
            for (int row = 0, rows = Coarse.Rows; row < rows; row++)
            {
                (int start, int plane) = Locate(row);
                nint c = Coarse.RowStart(row),
                    end = c + count;
                T* x = fine + start;
                (int Before, int At, int After)* at = planes + plane;
                for (; step == 0 && c <= end - Vector<T>.Count; c += Vector<T>.Count, x += Vector<T>.Count)
                {
                    (
                        Vector.Load(x + at->At)
                        + (Mean(befores + c, reach) * Vector.Load(x + at->Before))
                        + (Mean(afters + c, reach) * Vector.Load(x + at->After))
                    ).Store(coarse + c);
                }

                for (; c < end; c++, at += step, x += 1 - step)
                {
                    coarse[c] =
                        x[at->At]
                        + (
                            half
                            * (
                                ((befores[c] + befores[c + reach]) * x[at->Before])
                                + ((afters[c] + afters[c + reach]) * x[at->After])
                            )
                        );
                    for (; at < planes + _alternating; c += Vector<T>.Count, at += Vector<T>.Count)
                    {
                        T* kept = x + at[1].At;
                        (
                            AlternatePoints.Load(kept)
                            + (Mean(befores + c + 1, reach) * AlternatePoints.Load(kept - 1))
                            + (Mean(afters + c + 1, reach) * AlternatePoints.Load(kept + 1))
                        ).Store(coarse + c + 1);
                    }
                }
            }
        }
    }

    /// <summary>Where a coarse row starts on the fine level, but for its offset along the coarsened axis, and its plane along that axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Start, int Plane) Locate(int row)
    {
        (int k, int j) = Math.DivRem(row, Coarse.Shape[1]);
        return (
            _fine.Origin + (_axis == 1 ? 0 : j * _fine.Strides[1]) + (_axis == 2 ? 0 : k * _fine.Strides[2]),
            _axis == 0 ? 0
            : _axis == 1 ? j
            : k
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Before, int At, int After) Points(int start, int plane, int i)
    {
        (int before, int at, int after) = _planes[_axis == 0 ? i : plane];
        start += _axis == 0 ? 0 : i;
        return (start + before, start + at, start + after);
    }
}
