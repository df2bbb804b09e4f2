using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>Banded LU with partial pivoting, for the matrices that <see cref="Elimination{T}"/> declines.</summary>
/// <remarks>A periodic matrix is taken in the order 0, n − 1, 1, n − 2, …, which folds its corners into a band of five diagonals.</remarks>
internal sealed class PivotedBands(int size, bool periodic, double[] storage)
{
    private readonly byte[] _swaps = new byte[size];
    private readonly int _reach = periodic ? 2 : 1;

    /// <summary>The doubles of storage that a row takes: the band, and the fill that row swaps add above it.</summary>
    public static int RowLength(bool periodic) => periodic ? 7 : 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(in ShiftedBands bands)
    {
        Span<double> entries = storage.AsSpan(0, size * RowLength(periodic));
        entries.Clear();
        for (int i = 0; i < size; i++)
        {
            int here = Position(i);
            At(here, here) += bands.Sum(i) - bands.Lower(i) - bands.Upper(bands.Before(i));
            if (periodic || i + 1 < size)
            {
                int next = Position(i + 1 == size ? 0 : i + 1);
                At(next, here) += bands.Lower(i);
                At(here, next) += bands.Upper(i);
            }
        }

        for (int k = 0; k < size; k++)
        {
            int lastRow = Math.Min(k + _reach, size - 1),
                lastColumn = Math.Min(k + (2 * _reach), size - 1),
                best = k;
            for (int row = k + 1; row <= lastRow; row++)
            {
                best = Math.Abs(At(row, k)) > Math.Abs(At(best, k)) ? row : best;
            }

            _swaps[k] = (byte)(best - k);
            for (int column = k; best != k && column <= lastColumn; column++)
            {
                (At(k, column), At(best, column)) = (At(best, column), At(k, column));
            }

            if (At(k, k) == 0)
            {
                return false;
            }

            for (int row = k + 1; row <= lastRow; row++)
            {
                double multiplier = At(row, k) /= At(k, k);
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
        b.CopyTo(x);
        for (int k = 0; k < size; k++)
        {
            int here = Unknown(k),
                swapped = Unknown(k + _swaps[k]);
            double value = Substitution.Flush(x[swapped]);
            x[swapped] = x[here];
            x[here] = value;
            for (int row = k + 1; row <= k + _reach && row < size; row++)
            {
                x[Unknown(row)] -= At(row, k) * value;
            }
        }

        for (int k = size - 1; k >= 0; k--)
        {
            double value = x[Unknown(k)];
            for (int column = Math.Min(k + (2 * _reach), size - 1); column > k; column--)
            {
                value -= At(k, column) * x[Unknown(column)];
            }

            x[Unknown(k)] = Substitution.Flush(value / At(k, k));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double At(int row, int column) => ref storage[(3 * _reach * row) + column + _reach];

    private int Position(int unknown) => periodic ? Math.Min(2 * unknown, (2 * (size - unknown)) - 1) : unknown;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Unknown(int position) =>
        !periodic ? position
        : position % 2 == 0 ? position / 2
        : size - 1 - (position / 2);
}
