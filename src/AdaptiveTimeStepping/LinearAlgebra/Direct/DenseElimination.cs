using System.Numerics;
using System.Runtime.CompilerServices;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>
/// Gaussian elimination with partial pivoting for small dense systems, in place. MathNet's is scalar and allocates.
/// </summary>
/// <remarks>It eliminates two columns at a time, which halves the passes over the rest of the matrix.</remarks>
internal static class DenseElimination
{
    /// <summary>
    /// Solves the system whose rows hold the matrix and then the right-hand side. The rows are overwritten and
    /// reordered.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(Span<double[]> rows, Span<double> solution)
    {
        int size = rows.Length;
        int rowLength = size + 1;
        for (int k = 0; k < size; k += 2)
        {
            // At first only column k + 1 is updated, which is enough to choose its pivot.
            Pivot(rows, k);
            for (int i = k + 1; i < size; i++)
            {
                rows[i][k + 1] -= rows[i][k] * rows[k][k + 1];
            }

            if (k + 1 < size)
            {
                // The second pivot row needs only the first, and the rows below need both.
                Pivot(rows, k + 1);
                SubtractTwoRows(rows[k + 1], rows[k], secondMultiplier: 0, rows[k], k, rowLength);
                for (int i = k + 2; i < size; i++)
                {
                    SubtractTwoRows(rows[i], rows[k], rows[i][k + 1], rows[k + 1], k, rowLength);
                }
            }
        }

        for (int k = size - 1; k >= 0; k--)
        {
            double known = LocalDot(rows[k].AsSpan((k + 1)..size), solution[(k + 1)..]);
            solution[k] = (rows[k][size] - known) / rows[k][k];
        }
    }

    /// <summary>Brings the largest entry of column k to the diagonal, and turns those below into multipliers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pivot(Span<double[]> rows, int k)
    {
        int best = k;
        for (int i = k + 1; i < rows.Length; i++)
        {
            best = Math.Abs(rows[i][k]) > Math.Abs(rows[best][k]) ? i : best;
        }

        (rows[k], rows[best]) = (rows[best], rows[k]);
        double inverse = 1 / rows[k][k];
        for (int i = k + 1; i < rows.Length; i++)
        {
            rows[i][k] *= inverse;
        }
    }

    /// <summary>row −= row[k] · first + secondMultiplier · second, in the columns from k + 2 to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractTwoRows(
        Span<double> row,
        ReadOnlySpan<double> first,
        double secondMultiplier,
        ReadOnlySpan<double> second,
        int k,
        int end
    )
    {
        var firstWeight = new Vector<double>(-row[k]);
        var secondWeight = new Vector<double>(-secondMultiplier);

        // Reading the last entries checks the lengths once, for the unchecked loads below.
        _ = row[end - 1] + first[end - 1] + second[end - 1];
        int j = k + 2;
        for (; j <= end - Vector<double>.Count; j += Vector<double>.Count)
        {
            Vector<double> lessFirst = Vector.MultiplyAddEstimate(firstWeight, Load(first, j), Load(row, j));
            Store(Vector.MultiplyAddEstimate(secondWeight, Load(second, j), lessFirst), row, j);
        }

        for (; j < end; j++)
        {
            row[j] -= (row[k] * first[j]) + (secondMultiplier * second[j]);
        }
    }
}
