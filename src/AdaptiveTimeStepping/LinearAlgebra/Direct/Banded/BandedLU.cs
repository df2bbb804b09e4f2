using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>Banded LU with partial pivoting on rows scaled to a like size. It works only as far as each row and column really reach.</summary>
/// <remarks>Once a row is the pivot row, the space left of its diagonal is free, and takes that step's multipliers.</remarks>
internal sealed unsafe class BandedLU(Ordering ordering)
{
    /// <summary>Smaller values are taken as zero, which keeps decaying tails out of the slow subnormal numbers.</summary>
    public const double Negligible = 1e-290;

    // Shorter runs are quicker one by one, since a vector load stalls on the stores that it straddles.
    private const int ShortRun = 12;

    private readonly double[] _band = GC.AllocateUninitializedArray<double>(checked((int)Length(ordering)));
    private readonly double[] _scales = new double[ordering.Unknowns.Length];
    private readonly double[] _vector = new double[ordering.Unknowns.Length];
    private readonly Reach[] _reaches = new Reach[ordering.Unknowns.Length];

    /// <summary>The doubles of storage: the band, and the fill that row swaps add above it.</summary>
    public static double Length(Ordering ordering) => ordering.Unknowns.Length * ((3.0 * ordering.HalfWidth) + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(SparseOperator matrix)
    {
        int half = ordering.HalfWidth,
            down = 3 * half;
        fixed (double* band = _band)
        fixed (Reach* reaches = _reaches)
        {
            if (!Load(matrix, band))
            {
                return false;
            }

            double* diagonal = band + half;
            for (int k = 0, below = 0; k < _reaches.Length; k++, diagonal += down + 1)
            {
                Reach* reach = reaches + k;
                below = reach->Below = Math.Max(below - 1, reach->Below);

                // A swap widens the band, so the diagonal stays unless another entry is twice as large.
                int swap = 0;
                double largest = 2 * Math.Abs(*diagonal);
                for (int i = 1; i <= below; i++)
                {
                    if (Math.Abs(diagonal[i * down]) > largest)
                    {
                        (swap, largest) = (i, Math.Abs(diagonal[i * down]));
                    }
                }

                if ((reach->Swap = swap) > 0)
                {
                    (reach->LastColumn, reach[swap].LastColumn) = (reach[swap].LastColumn, reach->LastColumn);
                    for (int j = Math.Max(reach->LastColumn, reach[swap].LastColumn) - k; j >= 0; j--)
                    {
                        (diagonal[j], diagonal[(swap * down) + j]) = (diagonal[(swap * down) + j], diagonal[j]);
                    }
                }

                double reciprocal = *diagonal = 1 / *diagonal;
                if (!double.IsFinite(reciprocal) || reciprocal == 0)
                {
                    return false;
                }

                for (int i = 1, last = reach->LastColumn; i <= below; i++)
                {
                    double multiplier = diagonal[i - 1 - half] = Flush(diagonal[i * down] * reciprocal);
                    if (multiplier != 0)
                    {
                        Subtract(multiplier, diagonal + 1, diagonal + (i * down) + 1, last - k, 0);
                        reach[i].LastColumn = Math.Max(reach[i].LastColumn, last);
                    }
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> rightHandSide, Span<double> solution)
    {
        int[] unknowns = ordering.Unknowns;
        int half = ordering.HalfWidth,
            stride = (3 * half) + 1;
        fixed (
            double* band = _band,
                x = _vector
        )
        fixed (Reach* reaches = _reaches)
        {
            for (int k = 0; k < unknowns.Length; k++)
            {
                x[k] = _scales[k] * rightHandSide[unknowns[k]];
            }

            for (int k = 0; k < unknowns.Length; k++)
            {
                double value = Flush(x[k + reaches[k].Swap]);
                x[k + reaches[k].Swap] = x[k];
                x[k] = value;
                Subtract(value, band + (k * stride), x + k + 1, reaches[k].Below, ShortRun);
            }

            for (int k = unknowns.Length - 1; k >= 0; k--)
            {
                double* row = band + (k * stride) + half,
                    known = x + k;
                int j = reaches[k].LastColumn - k;
                double value = *known;
                if (j > ShortRun)
                {
                    Vector<double> sums = default;
                    for (; j >= 2 * Vector<double>.Count; j -= Vector<double>.Count)
                    {
                        sums +=
                            Vector.Load(row + j + 1 - Vector<double>.Count)
                            * Vector.Load(known + j + 1 - Vector<double>.Count);
                    }

                    value -= Vector.Sum(sums);
                }

                for (; j > 0; j--)
                {
                    value -= row[j] * known[j];
                }

                solution[unknowns[k]] = *known = Flush(value * *row);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Flush(double value) => Math.Abs(value) < Negligible ? 0 : value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(double weight, double* x, double* result, int count, int shortRun)
    {
        nint j = 0;
        for (; count > shortRun && j <= count - Vector<double>.Count; j += Vector<double>.Count)
        {
            (Vector.Load(result + j) - (weight * Vector.Load(x + j))).Store(result + j);
        }

        for (; j < count; j++)
        {
            result[j] -= weight * x[j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Load(SparseOperator matrix, double* band)
    {
        ReadOnlySpan<int> starts = matrix.RowStarts,
            columns = matrix.Columns,
            unknowns = ordering.Unknowns,
            positions = ordering.Positions;
        Array.Clear(_band);
        Array.Clear(_reaches);
        for (int i = 0; i < unknowns.Length; i++)
        {
            int first = starts[unknowns[i]],
                end = starts[unknowns[i] + 1],
                last = i;
            double scale = _scales[i] = RowScale.Of(matrix.Entries.AsSpan(first, end - first));
            if (scale == 0)
            {
                return false;
            }

            double* row = band + (((3 * i) + 1) * ordering.HalfWidth);
            for (int k = first; k < end; k++)
            {
                int column = positions[columns[k]];
                row[column] = scale * matrix.Entries[k];
                last = Math.Max(last, column);
                _reaches[column].Below = i - column;
            }

            _reaches[i].LastColumn = last;
        }

        return true;
    }

    /// <summary>For one step: the rows below the pivot, how far down the pivot row was found, and where that row ends.</summary>
    private record struct Reach(int Below, int Swap, int LastColumn);
}
