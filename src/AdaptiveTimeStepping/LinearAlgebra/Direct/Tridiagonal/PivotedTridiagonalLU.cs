using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// Scalar LU with partial pivoting, on rows scaled to a like size, for the matrices that
/// <see cref="TridiagonalElimination{T}"/> declines.
/// </summary>
/// <remarks>
/// A periodic matrix is taken in the order 0, n − 1, 1, n − 2, …, which folds its corners into a band of five
/// diagonals. With half-width h, row k stores columns k − h to k + 2h: the band, and the fill that row swaps add to its
/// right. U takes the diagonal and what lies right of it, and each multiplier replaces the entry that it eliminates.
/// The scales of the rows follow the last row.
/// </remarks>
internal sealed class PivotedTridiagonalLU(int size, bool periodic, double[] storage)
{
    // For each step, how far below the diagonal its pivot was found.
    private readonly byte[] _swaps = new byte[size];
    private readonly int _halfWidth = HalfWidth(periodic);

    /// <summary>The doubles of storage that a row takes, with its scale.</summary>
    public static int StoragePerRow(bool periodic) => RowLength(periodic) + 1;

    /// <summary>The scale of each unknown's equation.</summary>
    private Span<double> Scales => storage.AsSpan(size * RowLength(periodic), size);

    /// <param name="bands">The matrix.</param>
    /// <param name="diagonal">Its diagonal, or nothing if that follows from the column sums.</param>
    /// <returns>False if the matrix is singular or its factors are not finite.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(in ShiftedBands bands, ReadOnlySpan<double> diagonal)
    {
        Span<double> entries = storage.AsSpan(0, size * RowLength(periodic));
        entries.Clear();
        AddEntries(bands, diagonal);
        if (!ScaleRows(entries))
        {
            return false;
        }

        // Whether the rows still to be eliminated are symmetric, but for their scales.
        bool isSymmetric = bands.IsSymmetric;
        for (int k = 0; k < size; k++)
        {
            int lastRow = Math.Min(k + _halfWidth, size - 1);
            int lastColumn = Math.Min(k + (2 * _halfWidth), size - 1);
            SwapInPivotRow(k, lastRow, lastColumn, isSymmetric);
            isSymmetric &= _swaps[k] == 0;
            double pivot = At(k, k);
            if (pivot == 0)
            {
                return false;
            }

            for (int row = k + 1; row <= lastRow; row++)
            {
                ref double eliminated = ref At(row, k);
                double multiplier = eliminated / pivot;
                eliminated = multiplier;
                for (int column = k + 1; column <= lastColumn; column++)
                {
                    At(row, column) -= multiplier * At(k, column);
                }
            }
        }

        return double.IsFinite(VectorMath.MaxMagnitude(entries));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> b, Span<double> x)
    {
        // Forward substitution with L, which repeats the row swaps as it goes.
        TensorPrimitives.Multiply(b, Scales, x);
        for (int k = 0; k < size; k++)
        {
            int here = UnknownAt(k);
            int swapped = UnknownAt(k + _swaps[k]);
            double value = Subnormals.Flush(x[swapped]);
            x[swapped] = x[here];
            x[here] = value;
            int lastRow = Math.Min(k + _halfWidth, size - 1);
            for (int row = k + 1; row <= lastRow; row++)
            {
                x[UnknownAt(row)] -= At(row, k) * value;
            }
        }

        // Back substitution with U.
        for (int k = size - 1; k >= 0; k--)
        {
            double value = x[UnknownAt(k)];
            int lastColumn = Math.Min(k + (2 * _halfWidth), size - 1);
            for (int column = lastColumn; column > k; column--)
            {
                value -= At(k, column) * x[UnknownAt(column)];
            }

            x[UnknownAt(k)] = Subnormals.Flush(value / At(k, k));
        }
    }

    private static int HalfWidth(bool periodic) => periodic ? 2 : 1;

    private static int RowLength(bool periodic) => (3 * HalfWidth(periodic)) + 1;

    /// <summary>Entries are added, not set, since those of a periodic matrix of one or two rows coincide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddEntries(in ShiftedBands bands, ReadOnlySpan<double> diagonal)
    {
        for (int i = 0; i < size; i++)
        {
            int here = PositionOf(i);
            At(here, here) += diagonal.IsEmpty ? bands.ColumnSum(i) - bands.Lower(i) - bands.Above(i) : diagonal[i];
            if (periodic || i + 1 < size)
            {
                int next = PositionOf(i + 1 == size ? 0 : i + 1);
                At(next, here) += bands.Lower(i);
                At(here, next) += bands.Upper(i);
            }
        }
    }

    /// <returns>False if a row is zero or not finite.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ScaleRows(Span<double> entries)
    {
        Span<double> scales = Scales;
        int length = RowLength(periodic);
        for (int k = 0; k < size; k++)
        {
            Span<double> row = entries.Slice(k * length, length);
            double scale = RowScale.Of(row);
            if (scale == 0)
            {
                return false;
            }

            scales[UnknownAt(k)] = scale;
            foreach (ref double entry in row)
            {
                entry *= scale;
            }
        }

        return true;
    }

    /// <summary>
    /// Whether step k with the diagonal as its pivot would change no entry by more than that entry's size. Such a step
    /// is stable in any units of the unknowns, which a comparison within the column is not. In a symmetric matrix the
    /// changes to the diagonal bound all the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CausesNoGrowth(int k, int lastRow, int lastColumn, bool isSymmetric)
    {
        for (int row = k + 1; row <= lastRow; row++)
        {
            double multiplier = At(row, k) / At(k, k);
            for (int column = k + 1; column <= lastColumn; column++)
            {
                bool counts = column == row || !isSymmetric;
                if (counts && !(Math.Abs(multiplier * At(k, column)) <= Math.Abs(At(row, column))))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Brings the largest entry of column k to the diagonal, unless the diagonal is a safe pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SwapInPivotRow(int k, int lastRow, int lastColumn, bool isSymmetric)
    {
        int best = k;
        double largest = Math.Abs(At(k, k));
        for (int row = k + 1; row <= lastRow; row++)
        {
            double magnitude = Math.Abs(At(row, k));
            if (magnitude > largest)
            {
                best = row;
                largest = magnitude;
            }
        }

        if (best != k && CausesNoGrowth(k, lastRow, lastColumn, isSymmetric))
        {
            best = k;
        }

        _swaps[k] = (byte)(best - k);
        if (best != k)
        {
            for (int column = k; column <= lastColumn; column++)
            {
                (At(k, column), At(best, column)) = (At(best, column), At(k, column));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double At(int row, int column) => ref storage[(3 * _halfWidth * row) + column + _halfWidth];

    private int PositionOf(int unknown) => periodic ? Math.Min(2 * unknown, (2 * (size - unknown)) - 1) : unknown;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int UnknownAt(int position)
    {
        if (!periodic)
        {
            return position;
        }

        return position % 2 == 0 ? position / 2 : size - 1 - (position / 2);
    }
}
