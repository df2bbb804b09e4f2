using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// Scalar LU with partial pivoting, for the matrices that <see cref="TridiagonalElimination{T}"/> declines.
/// </summary>
/// <remarks>
/// A periodic matrix is taken in the order 0, n − 1, 1, n − 2, …, which folds its corners into a band of five
/// diagonals. With half-width h, row k stores columns k − h to k + 2h: the band, and the fill that row swaps add to its
/// right. U takes the diagonal and what lies right of it, and each multiplier replaces the entry that it eliminates.
/// </remarks>
internal sealed class PivotedTridiagonalLU(int size, bool periodic, double[] storage)
{
    // For each step, how far below the diagonal its pivot was found.
    private readonly byte[] _swaps = new byte[size];
    private readonly int _halfWidth = HalfWidth(periodic);

    /// <summary>The doubles of storage that a row takes.</summary>
    public static int RowLength(bool periodic) => (3 * HalfWidth(periodic)) + 1;

    /// <returns>False if the matrix is singular or its factors are not finite.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(in ShiftedBands bands)
    {
        Span<double> entries = storage.AsSpan(0, size * RowLength(periodic));
        entries.Clear();
        AddEntries(bands);
        for (int k = 0; k < size; k++)
        {
            int lastRow = Math.Min(k + _halfWidth, size - 1);
            int lastColumn = Math.Min(k + (2 * _halfWidth), size - 1);
            SwapInPivotRow(k, lastRow, lastColumn);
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
        b.CopyTo(x);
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

    /// <summary>Entries are added, not set, since those of a periodic matrix of one or two rows coincide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddEntries(in ShiftedBands bands)
    {
        for (int i = 0; i < size; i++)
        {
            int here = PositionOf(i);
            At(here, here) += bands.ColumnSum(i) - bands.Lower(i) - bands.Above(i);
            if (periodic || i + 1 < size)
            {
                int next = PositionOf(i + 1 == size ? 0 : i + 1);
                At(next, here) += bands.Lower(i);
                At(here, next) += bands.Upper(i);
            }
        }
    }

    /// <summary>Brings the largest entry of column k to the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SwapInPivotRow(int k, int lastRow, int lastColumn)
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
