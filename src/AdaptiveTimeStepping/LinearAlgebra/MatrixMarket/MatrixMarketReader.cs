using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace AdaptiveTimeStepping;

/// <summary>
/// Parses the entries of one file. Storage grows with the entries found, and the matrix is made only once all of them
/// have been read.
/// </summary>
internal sealed class MatrixMarketReader(MatrixMarketText text, MatrixMarketHeader header)
{
    // The share by which an entry and its mirror image may differ. It allows for rounding in the last digits printed.
    private const double MirrorTolerance = 1e-12;

    public static Matrix<double> Read(Stream stream, string name, MatrixMarketLimits limits)
    {
        using var text = new MatrixMarketText(stream, name);
        var header = new MatrixMarketHeader(text, limits);
        var reader = new MatrixMarketReader(text, header);
        return header.IsArray ? reader.ReadArray() : reader.ReadCoordinates();
    }

    /// <summary>Moves to the line of the next entry, or returns false if all have been read.</summary>
    private bool NextEntry(int entriesRead)
    {
        // Only its length tells whether a skew-symmetric array lists its diagonal.
        bool isPastDeclared = entriesRead > header.EntryCount;
        int expected = isPastDeclared ? header.EntryCountWithDiagonal : header.EntryCount;
        bool hasLine = text.NextData();
        if (hasLine && entriesRead == header.EntryCountWithDiagonal)
        {
            string line = MatrixMarketText.Quote(text.Line);
            throw text.Error($"the file goes on after the {expected} entries that its header declares, with {line}.");
        }

        if (!hasLine && entriesRead < expected)
        {
            throw isPastDeclared
                ? text.Error(
                    $"the file has {entriesRead} entries, but needs {header.EntryCount}, or {expected} with a diagonal."
                )
                : text.Error($"the file ends after {entriesRead} of its {expected} entries.");
        }

        return hasLine;
    }

    private DenseMatrix ReadArray()
    {
        List<double> values = [];
        while (NextEntry(values.Count))
        {
            text.ExpectWords(1, "one value on each line");
            values.Add(text.Number(0));
        }

        bool listsDiagonal = values.Count == header.EntryCountWithDiagonal;
        var matrix = new DenseMatrix(header.Rows, header.Columns);
        int k = 0;
        for (int column = 0; column < header.Columns; column++)
        {
            for (int row = FirstListedRow(column, listsDiagonal); row < header.Rows; row++)
            {
                SetWithMirrorImage(matrix, row, column, values[k]);
                k++;
            }
        }

        return matrix;
    }

    private int FirstListedRow(int column, bool listsDiagonal)
    {
        if (!header.HasSymmetry)
        {
            return 0;
        }

        return listsDiagonal ? column : column + 1;
    }

    private void SetWithMirrorImage(DenseMatrix matrix, int row, int column, double value)
    {
        bool mustBeZero = row == column && header.MirrorSign < 0;
        if (mustBeZero && value != 0)
        {
            string entry = FormattableString.Invariant($"entry ({row + 1}, {column + 1}) is {value}");
            throw text.Error(
                $"the file is long enough to list its diagonal, but {entry}, so it is not skew-symmetric."
            );
        }

        if (header.HasSymmetry)
        {
            matrix.At(column, row, header.MirrorSign * value);
        }

        matrix.At(row, column, value);
    }

    private SparseMatrix ReadCoordinates()
    {
        List<(int Row, int Column, double Value)> entries = [];
        List<int> lines = [];
        while (NextEntry(entries.Count))
        {
            entries.Add(ParseCoordinateEntry());
            lines.Add(text.LineNumber);
        }

        var matrix = new SparseMatrix(header.Rows, header.Columns);
        var storage = (SparseCompressedRowMatrixStorage<double>)matrix.Storage;
        (storage.ColumnIndices, storage.Values) = CompressedRows.FromEntries(entries, storage.RowPointers);
        if (header.HasSymmetry)
        {
            AddMirrorImages(entries, lines, storage);
            (storage.ColumnIndices, storage.Values) = CompressedRows.FromEntries(entries, storage.RowPointers);
        }

        storage.NormalizeZeros();
        return matrix;
    }

    private (int Row, int Column, double Value) ParseCoordinateEntry()
    {
        text.ExpectWords(
            header.IsPattern ? 2 : 3,
            header.IsPattern ? "a row and a column" : "a row, a column and a value"
        );
        int row = (int)text.Whole(0, "the row", 1, header.Rows) - 1;
        int column = (int)text.Whole(1, "the column", 1, header.Columns) - 1;
        double value = header.IsPattern ? 1 : text.Number(2);
        return (row, column, value);
    }

    /// <summary>Either triangle may be stored. An entry stored in both counts once, and the two must agree.</summary>
    private void AddMirrorImages(
        List<(int Row, int Column, double Value)> entries,
        List<int> lines,
        SparseCompressedRowMatrixStorage<double> stored
    )
    {
        for (int k = 0; k < header.EntryCount; k++)
        {
            (int row, int column, double value) = entries[k];
            if (stored.FindItem(column, row) < 0)
            {
                entries.Add((column, row, header.MirrorSign * value));
            }
            else
            {
                CheckMirrorImage(stored, row, column, lines[k]);
            }
        }
    }

    private void CheckMirrorImage(SparseCompressedRowMatrixStorage<double> stored, int row, int column, int line)
    {
        double here = stored.At(row, column);
        double there = stored.At(column, row);
        if (Math.Abs(here - (header.MirrorSign * there)) > MirrorTolerance * Math.Abs(here))
        {
            string entry = FormattableString.Invariant($"entry ({row + 1}, {column + 1}) is {here}");
            string image = FormattableString.Invariant($"entry ({column + 1}, {row + 1}) is {there}");
            string symmetry = header.MirrorSign > 0 ? "symmetric" : "skew-symmetric";
            throw text.Error($"{entry} and {image}, but the header says {symmetry}.", line);
        }
    }
}
