using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Storage;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Reads MathNet matrices through their nonzero entries, so that a sparse one is never made dense.</summary>
internal static class MatrixEntries
{
    /// <summary>The nonzero entries, which must be finite.</summary>
    public static IEnumerable<(int Row, int Column, double Value)> Of(Matrix<double> matrix, string name)
    {
        return Require.NotNull(matrix, name).EnumerateIndexed(Zeros.AllowSkip).Where(IsNonzero);

        bool IsNonzero((int Row, int Column, double Value) entry)
        {
            if (!double.IsFinite(entry.Value))
            {
                throw new ArgumentException(
                    Invariant($"{name} must be finite, but {name}[{entry.Row}, {entry.Column}] is {entry.Value}."),
                    name
                );
            }

            return entry.Value != 0;
        }
    }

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

        return (CopyRows(matrix, factor) ?? CopyEntries(matrix, factor, name)).Simplify();
    }

    /// <summary>The quick copy of compressed sparse rows whose values are all finite and nonzero; else null.</summary>
    private static SparseOperator? CopyRows(Matrix<double> matrix, double factor)
    {
        if (matrix.Storage is not SparseCompressedRowMatrixStorage<double> rows)
        {
            return null;
        }

        ReadOnlySpan<double> stored = rows.Values.AsSpan(0, rows.ValueCount);
        if (VectorMath.IndexOfNonFinite(stored) >= 0 || stored.Contains(0))
        {
            return null;
        }

        int[] rowStarts = [.. rows.RowPointers];
        int[] columns = rows.ColumnIndices[..stored.Length];
        double[] values = new double[stored.Length];
        VectorMath.AddScaled(factor, stored, values);
        (columns, values) = CompressedRows.SortAndMerge(rowStarts, columns, values);
        return new SparseOperator(rowStarts, columns, values, isSymmetric: null);
    }

    private static SparseOperator CopyEntries(Matrix<double> matrix, double factor, string name)
    {
        var entries = Of(matrix, name).Select(entry => (entry.Row, entry.Column, factor * entry.Value)).ToList();
        int[] rowStarts = new int[matrix.RowCount + 1];
        (int[] columns, double[] values) = CompressedRows.FromEntries(entries, rowStarts);
        return new SparseOperator(rowStarts, columns, values, isSymmetric: null);
    }
}
