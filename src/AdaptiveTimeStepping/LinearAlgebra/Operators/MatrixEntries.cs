using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Storage;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Moves matrices between storage forms through their nonzero entries, so that a sparse one is never made dense.</summary>
internal static class MatrixEntries
{
    /// <summary>The nonzero entries, which must be finite.</summary>
    public static IEnumerable<(int Row, int Column, double Value)> Of(Matrix<double> matrix, string name) =>
        Require
            .NotNull(matrix, name)
            .EnumerateIndexed(Zeros.AllowSkip)
            .Where(entry =>
                double.IsFinite(entry.Item3)
                    ? entry.Item3 != 0
                    : throw new ArgumentException(
                        Invariant($"{name} must be finite, but {name}[{entry.Item1}, {entry.Item2}] is {entry.Item3}."),
                        name
                    )
            );

    /// <summary>factor · matrix, in the simplest form that holds it.</summary>
    public static LinearOperator ToOperator(Matrix<double> matrix, double factor, string name)
    {
        if (Require.NotNull(matrix, name).RowCount != matrix.ColumnCount)
        {
            throw new ArgumentException(
                Invariant($"{name} must be square, but is {matrix.RowCount} by {matrix.ColumnCount}."),
                name
            );
        }

        if (
            matrix.Storage is SparseCompressedRowMatrixStorage<double> rows
            && rows.Values.AsSpan(0, rows.ValueCount) is var stored
            && VectorMath.IndexOfNonFinite(stored) < 0
            && !stored.Contains(0)
        )
        {
            double[] scaled = new double[stored.Length];
            VectorMath.AddScaled(factor, stored, scaled);
            (int[] starts, int[] places, scaled) = SparseOperator.Tidy(
                [.. rows.RowPointers],
                rows.ColumnIndices[..stored.Length],
                scaled
            );
            return new SparseOperator(starts, places, scaled, isSymmetric: null).Simplify();
        }

        int[] rowStarts = new int[matrix.RowCount + 1];
        (int[] columns, double[] values) = Compress(
            [.. Of(matrix, name).Select(entry => (entry.Row, entry.Column, factor * entry.Value))],
            rowStarts
        );
        return new SparseOperator(rowStarts, columns, values, isSymmetric: null).Simplify();
    }

    /// <summary>Sorts entries into compressed sparse rows, adding up repeats, and overwrites <paramref name="rowStarts"/>.</summary>
    public static (int[] Columns, double[] Values) Compress(
        List<(int Row, int Column, double Value)> entries,
        int[] rowStarts
    )
    {
        Array.Clear(rowStarts);
        entries.ForEach(entry => rowStarts[entry.Row]++);
        for (int row = 1; row < rowStarts.Length; row++)
        {
            rowStarts[row] += rowStarts[row - 1];
        }

        // Each row fills from its end, which leaves its counter at its start.
        int[] columns = new int[entries.Count];
        double[] values = new double[entries.Count];
        for (int k = entries.Count - 1; k >= 0; k--)
        {
            int place = --rowStarts[entries[k].Row];
            (_, columns[place], values[place]) = entries[k];
        }

        (_, columns, values) = SparseOperator.Tidy(rowStarts, columns, values);
        return (columns, values);
    }
}
