using System.Numerics;
using System.Runtime.CompilerServices;
using static AdaptiveTimeStepping.VectorMath;

namespace AdaptiveTimeStepping;

/// <summary>Gaussian elimination with partial pivoting for small dense systems, in place. MathNet's is scalar and allocates.</summary>
internal static class DenseElimination
{
    /// <summary>Solves the system whose rows hold the matrix and then the right-hand side. The rows are overwritten and reordered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(Span<double[]> rows, Span<double> solution)
    {
        int size = rows.Length;
        for (int k = 0; k < size; k += 2)
        {
            // Two columns at a time, which halves the passes over the rest of the matrix.
            Pivot(rows, k);
            for (int i = k + 1; i < size; i++)
            {
                rows[i][k + 1] -= rows[i][k] * rows[k][k + 1];
            }

            if (k + 1 < size)
            {
                Pivot(rows, k + 1);
                Subtract(rows[k + 1], rows[k], 0, rows[k], k, size + 1);
                for (int i = k + 2; i < size; i++)
                {
                    Subtract(rows[i], rows[k], rows[i][k + 1], rows[k + 1], k, size + 1);
                }
            }
        }

        for (int k = size - 1; k >= 0; k--)
        {
            solution[k] = (rows[k][size] - LocalDot(rows[k].AsSpan((k + 1)..size), solution[(k + 1)..])) / rows[k][k];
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

    /// <summary>row −= row[k] · first + weight · second, in the columns from k + 2 to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(
        Span<double> row,
        ReadOnlySpan<double> first,
        double weight,
        ReadOnlySpan<double> second,
        int k,
        int end
    )
    {
        Vector<double> a = new(-row[k]),
            b = new(-weight);
        int j = k + 2;
        for (
            _ = row[end - 1] + first[end - 1] + second[end - 1];
            j <= end - Vector<double>.Count;
            j += Vector<double>.Count
        )
        {
            Store(
                Vector.MultiplyAddEstimate(
                    b,
                    Load(second, j),
                    Vector.MultiplyAddEstimate(a, Load(first, j), Load(row, j))
                ),
                row,
                j
            );
        }

        for (; j < end; j++)
        {
            row[j] -= (row[k] * first[j]) + (weight * second[j]);
        }
    }
}
