using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The step from one level to the next, which drops planes along one axis. A dropped point is shared between its two neighbours
/// in proportion to its links with them, so conductances combine in series along the axis and in parallel across it.
/// </summary>
internal sealed class Coarsening
{
    private readonly GridLevel _fine;
    private readonly int _axis;

    // For each coarse plane, the offsets of its fine plane and of the dropped ones beside it; its own again where there is none.
    private readonly (int Before, int At, int After)[] _planes;

    // For each coarse point, its shares in the residuals of those neighbours, and theirs in its value.
    private readonly (double[] Before, double[] After) _restriction;
    private readonly (double[] Before, double[] After) _interpolation;

    public Coarsening(GridLevel fine, int axis, int[] kept)
    {
        (_fine, _axis) = (fine, axis);
        int[] shape = [.. fine.Shape];
        shape[axis] = kept.Length;
        Coarse = new GridLevel(shape, fine.Periodic, fine.IsSymmetric);
        _restriction = (Coarse.NewArray(), Coarse.NewArray());
        _interpolation = fine.IsSymmetric ? _restriction : (Coarse.NewArray(), Coarse.NewArray());
        _planes = new (int, int, int)[kept.Length];
        for (int j = 0, stride = fine.Strides[axis]; j < kept.Length; j++)
        {
            int at = kept[j] * stride;
            _planes[j] = (j > 0 && kept[j - 1] < kept[j] - 1 ? at - stride : at, at, kept.Length == 1 || (j < kept.Length - 1 && kept[j + 1] > kept[j] + 1) ? at + stride : at);
        }
    }

    public GridLevel Coarse { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FormCoarseMatrix()
    {
        double[] lower = _fine.Lower[_axis], upper = _fine.Upper[_axis];
        bool isLast = _planes.Length == 1, isSymmetric = _fine.IsSymmetric;
        int stride = _fine.Strides[_axis];
        for (int row = 0; row < Coarse.Rows; row++)
        {
            (int start, int plane) = Locate(row);
            for (int i = 0, c = Coarse.RowStart(row); i < Coarse.Shape[0]; i++, c++)
            {
                (int before, int at, int after) = Points(start, plane, i);
                _restriction.Before[c] = before == at ? 0 : Share(lower[before], upper[before - stride]);
                double share = _restriction.After[c] = after == at ? 0 : isLast ? 1 : Share(upper[at], lower[after]);
                if (!isSymmetric)
                {
                    _interpolation.Before[c] = before == at ? 0 : Share(upper[before], lower[before - stride]);
                    _interpolation.After[c] = after == at ? 0 : isLast ? 1 : Share(lower[at], upper[after]);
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
            }
        }

        Gather(_fine.Load, 0, Coarse.Load);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Restrict()
    {
        (int Before, int At, int After)[] planes = _planes;
        for (int row = 0, count = Coarse.Shape[0]; row < Coarse.Rows; row++)
        {
            (int start, int plane) = Locate(row);
            int c = Coarse.RowStart(row);
            if (_axis > 0)
            {
                Span<double> load = Coarse.Load.AsSpan(c, count);
                _fine.Scratch.AsSpan(start + planes[plane].At, count).CopyTo(load);
                KrylovKernels.AddProduct(1, _restriction.Before.AsSpan(c), _fine.Scratch.AsSpan(start + planes[plane].Before), load);
                KrylovKernels.AddProduct(1, _restriction.After.AsSpan(c), _fine.Scratch.AsSpan(start + planes[plane].After), load);
                continue;
            }

            fixed (double* residual = &_fine.Scratch[start], load = &Coarse.Load[c], before = &_restriction.Before[c], after = &_restriction.After[c])
            {
                for (int i = 0; i < planes.Length; i++)
                {
                    load[i] = residual[planes[i].At] + (before[i] * residual[planes[i].Before]) + (after[i] * residual[planes[i].After]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Interpolate()
    {
        (int Before, int At, int After)[] planes = _planes;
        for (int row = 0, count = Coarse.Shape[0]; row < Coarse.Rows; row++)
        {
            (int start, int plane) = Locate(row);
            int c = Coarse.RowStart(row);
            if (_axis > 0)
            {
                Span<double> values = Coarse.Solution.AsSpan(c, count), kept = _fine.Solution.AsSpan(start + planes[plane].At, count);
                VectorMath.Combine(1, values, 1, kept, kept);
                KrylovKernels.AddProduct(1, _interpolation.Before.AsSpan(c), values, _fine.Solution.AsSpan(start + planes[plane].Before, count));
                KrylovKernels.AddProduct(1, _interpolation.After.AsSpan(c), values, _fine.Solution.AsSpan(start + planes[plane].After, count));
                continue;
            }

            fixed (double* solution = &_fine.Solution[start], values = &Coarse.Solution[c], before = &_interpolation.Before[c], after = &_interpolation.After[c])
            {
                for (int i = 0; i < planes.Length; i++)
                {
                    double value = values[i];
                    solution[planes[i].Before] += before[i] * value;
                    solution[planes[i].At] += value;
                    solution[planes[i].After] += after[i] * value;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Share(double link, double other) => Math.Abs(link) + Math.Abs(other) is > 0 and var sum ? Math.Abs(link) / sum : 0.5;

    /// <summary>Adds up fine values with the mean shares of two coarse points that lie <paramref name="reach"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(double[] values, int reach, double[] result)
    {
        (double[] befores, double[] afters) = _restriction;
        for (int row = 0; row < Coarse.Rows; row++)
        {
            (int start, int plane) = Locate(row);
            for (int i = 0, c = Coarse.RowStart(row); i < Coarse.Shape[0]; i++, c++)
            {
                (int before, int at, int after) = Points(start, plane, i);
                result[c] = values[at] + (0.5 * (((befores[c] + befores[c + reach]) * values[before]) + ((afters[c] + afters[c + reach]) * values[after])));
            }
        }
    }

    /// <summary>Where a coarse row starts on the fine level, but for its offset along the coarsened axis, and its plane along that axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Start, int Plane) Locate(int row)
    {
        (int k, int j) = Math.DivRem(row, Coarse.Shape[1]);
        return (_fine.Origin + (_axis == 1 ? 0 : j * _fine.Strides[1]) + (_axis == 2 ? 0 : k * _fine.Strides[2]), _axis == 1 ? j : k);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Before, int At, int After) Points(int start, int plane, int i)
    {
        (int before, int at, int after) = _planes[_axis == 0 ? i : plane];
        start += _axis == 0 ? 0 : i;
        return (start + before, start + at, start + after);
    }
}
