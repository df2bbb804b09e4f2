using System.Numerics;
using System.Runtime.CompilerServices;
using static AdaptiveTimeStepping.Subnormals;

namespace AdaptiveTimeStepping;

/// <summary>
/// Banded LU with threshold partial pivoting, on rows scaled to a like size. It works only as far as each row and
/// column really reach.
/// </summary>
/// <remarks>
/// <para>
/// With half-bandwidth h, row i stores columns i − h to i + 2h: the band, and the fill that row swaps add to its right.
/// So a row takes 3h + 1 doubles, and the entry below any entry lies 3h further on.
/// </para>
/// <para>
/// After step k, row k holds the reciprocal of its pivot on the diagonal, and its row of U to the right. The space to
/// the left is free by then, and takes that step's multipliers, so that a column of L is contiguous too.
/// </para>
/// </remarks>
internal sealed unsafe class BandedLU(Ordering ordering)
{
    // A swap widens the band, so the diagonal stays the pivot unless another entry is this many times as large.
    private const double SwapThreshold = 2;

    // In a solve, shorter runs are quicker one by one, since a vector load stalls on the stores that it straddles.
    private const int ShortRun = 12;

    private readonly double[] _band = GC.AllocateUninitializedArray<double>(checked((int)StorageLength(ordering)));
    private readonly double[] _rowScales = new double[ordering.Unknowns.Length];
    private readonly double[] _reordered = new double[ordering.Unknowns.Length];
    private readonly Step[] _steps = new Step[ordering.Unknowns.Length];

    /// <summary>The doubles that the factors take.</summary>
    public static double StorageLength(Ordering ordering) =>
        ordering.Unknowns.Length * ((3.0 * ordering.HalfWidth) + 1);

    /// <summary>Factors a matrix with the pattern for which the ordering was made.</summary>
    /// <returns>False if a row or a pivot is zero or not finite.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(SparseOperator matrix)
    {
        int halfWidth = ordering.HalfWidth;
        int down = 3 * halfWidth;
        fixed (double* band = _band)
        fixed (Step* steps = _steps)
        {
            if (!CopyScaledRows(matrix, band))
            {
                return false;
            }

            double* diagonal = band + halfWidth;
            int rowsBelow = 0;
            for (int k = 0; k < _steps.Length; k++)
            {
                // Fill can make a column reach as far down as the one before it.
                Step* step = steps + k;
                rowsBelow = Math.Max(rowsBelow - 1, step->RowsBelow);
                step->RowsBelow = rowsBelow;
                int swap = ChoosePivot(diagonal, down, rowsBelow);
                step->Swap = swap;
                if (swap > 0)
                {
                    SwapRows(diagonal, diagonal + (swap * down), step, step + swap, k);
                }

                double reciprocal = 1 / *diagonal;
                *diagonal = reciprocal;
                if (!double.IsFinite(reciprocal) || reciprocal == 0)
                {
                    return false;
                }

                double* multipliers = diagonal - halfWidth;
                int lastColumn = step->LastColumn;
                for (int i = 1; i <= rowsBelow; i++)
                {
                    double* eliminated = diagonal + (i * down);
                    double multiplier = Flush(*eliminated * reciprocal);
                    multipliers[i - 1] = multiplier;
                    if (multiplier != 0)
                    {
                        SubtractScaled(multiplier, diagonal + 1, eliminated + 1, lastColumn - k, shortRun: 0);
                        step[i].LastColumn = Math.Max(step[i].LastColumn, lastColumn);
                    }
                }

                diagonal += down + 1;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> rightHandSide, Span<double> solution)
    {
        int[] unknowns = ordering.Unknowns;
        int halfWidth = ordering.HalfWidth;
        int rowLength = (3 * halfWidth) + 1;
        fixed (double* band = _band)
        fixed (double* x = _reordered)
        fixed (Step* steps = _steps)
        {
            for (int k = 0; k < unknowns.Length; k++)
            {
                x[k] = _rowScales[k] * rightHandSide[unknowns[k]];
            }

            // Forward substitution by columns of L, which repeats the row swaps as it goes.
            for (int k = 0; k < unknowns.Length; k++)
            {
                double value = Flush(x[k + steps[k].Swap]);
                x[k + steps[k].Swap] = x[k];
                x[k] = value;
                SubtractScaled(value, band + (k * rowLength), x + k + 1, steps[k].RowsBelow, ShortRun);
            }

            // Back substitution by rows of U.
            for (int k = unknowns.Length - 1; k >= 0; k--)
            {
                double* diagonal = band + (k * rowLength) + halfWidth;
                double* unknown = x + k;
                double remainder = SubtractKnown(diagonal, unknown, steps[k].LastColumn - k);
                double value = Flush(remainder * *diagonal);
                *unknown = value;
                solution[unknowns[k]] = value;
            }
        }
    }

    /// <summary>How many rows below the diagonal the pivot lies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ChoosePivot(double* diagonal, int down, int rowsBelow)
    {
        int best = 0;
        double largest = SwapThreshold * Math.Abs(*diagonal);
        for (int i = 1; i <= rowsBelow; i++)
        {
            double magnitude = Math.Abs(diagonal[i * down]);
            if (magnitude > largest)
            {
                best = i;
                largest = magnitude;
            }
        }

        return best;
    }

    /// <summary>Swaps two rows from column k on, given their entries in that column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SwapRows(double* row, double* other, Step* step, Step* otherStep, int k)
    {
        (step->LastColumn, otherStep->LastColumn) = (otherStep->LastColumn, step->LastColumn);
        for (int j = Math.Max(step->LastColumn, otherStep->LastColumn) - k; j >= 0; j--)
        {
            (row[j], other[j]) = (other[j], row[j]);
        }
    }

    /// <summary>result −= weight · x, with vectors if the count exceeds <paramref name="shortRun"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractScaled(double weight, double* x, double* result, int count, int shortRun)
    {
        nint j = 0;
        if (count > shortRun)
        {
            for (; j <= count - Vector<double>.Count; j += Vector<double>.Count)
            {
                Vector.Store(Vector.Load(result + j) - (weight * Vector.Load(x + j)), result + j);
            }
        }

        for (; j < count; j++)
        {
            result[j] -= weight * x[j];
        }
    }

    /// <summary>x[0] − Σ row[j] · x[j], for j from 1 to <paramref name="count"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SubtractKnown(double* row, double* x, int count)
    {
        double value = *x;
        int j = count;
        if (j > ShortRun)
        {
            // The nearest values have only just been stored, so they are left to the scalar loop.
            Vector<double> sums = default;
            for (; j >= 2 * Vector<double>.Count; j -= Vector<double>.Count)
            {
                Vector<double> entries = Vector.Load(row + j + 1 - Vector<double>.Count);
                sums += entries * Vector.Load(x + j + 1 - Vector<double>.Count);
            }

            value -= Vector.Sum(sums);
        }

        for (; j > 0; j--)
        {
            value -= row[j] * x[j];
        }

        return value;
    }

    /// <summary>Fills the band in the new order, and notes how far each row and column reach.</summary>
    /// <returns>False if a row is zero or not finite.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool CopyScaledRows(SparseOperator matrix, double* band)
    {
        ReadOnlySpan<int> starts = matrix.RowStarts;
        ReadOnlySpan<int> columns = matrix.Columns;
        ReadOnlySpan<int> unknowns = ordering.Unknowns;
        ReadOnlySpan<int> positions = ordering.Positions;
        Array.Clear(_band);
        Array.Clear(_steps);
        for (int i = 0; i < unknowns.Length; i++)
        {
            int first = starts[unknowns[i]];
            int end = starts[unknowns[i] + 1];
            double scale = RowScale.Of(matrix.Entries.AsSpan(first, end - first));
            _rowScales[i] = scale;
            if (scale == 0)
            {
                return false;
            }

            // Where the row's entry in column 0 would lie, so that it can be indexed by column.
            double* row = band + (((3 * i) + 1) * ordering.HalfWidth);
            int lastColumn = i;
            for (int k = first; k < end; k++)
            {
                int column = positions[columns[k]];
                row[column] = scale * matrix.Entries[k];
                lastColumn = Math.Max(lastColumn, column);

                // The rows come in order, so the lowest entry of a column is the last to set this.
                _steps[column].RowsBelow = i - column;
            }

            _steps[i].LastColumn = lastColumn;
        }

        return true;
    }

    /// <summary>The extent of one step of the elimination.</summary>
    private struct Step
    {
        /// <summary>How many rows the column reaches below the diagonal.</summary>
        public int RowsBelow;

        /// <summary>How many rows below the diagonal the pivot was found.</summary>
        public int Swap;

        /// <summary>Where the row ends.</summary>
        public int LastColumn;
    }
}
