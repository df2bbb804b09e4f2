using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace AdaptiveTimeStepping;

/// <summary>Parses one file. Storage grows with the entries found, and the matrix is made only once all of them have been read.</summary>
internal sealed class MatrixMarketReader(MatrixMarketText text)
{
    private const string Example = "%%MatrixMarket matrix coordinate real general";

    private bool _isArray;
    private bool _isPattern;

    // Entry (j, i) over entry (i, j); 0 for a general matrix.
    private int _mirror;
    private int _rows;
    private int _columns;
    private int _count;

    public static Matrix<double> Read(Stream stream, string name, MatrixMarketLimits limits)
    {
        using var text = new MatrixMarketText(stream, name);
        var reader = new MatrixMarketReader(text);
        reader.ReadBanner();
        reader.ReadSizes(limits);
        return reader._isArray ? reader.ReadArray() : reader.ReadCoordinates();
    }

    private void ReadBanner()
    {
        string[] words = [];
        while (words is not ["matrixmarket", ..])
        {
            if (!text.NextLine() || text.WordCount > 0)
            {
                throw text.Error(
                    $"expected a header such as \"{Example}\", but found {(text.WordCount > 0 ? MatrixMarketText.Quote(text.Line) : "the end of the file")}."
                );
            }

            words = text
                .Line.ToString()
                .ToLowerInvariant()
                .Replace('%', ' ')
                .Replace('\uFEFF', ' ')
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            words =
                words is [_, "matrix" or "vector", ..]
                || text.Line.Contains("%%MatrixMarket", StringComparison.OrdinalIgnoreCase)
                    ? words
                    : [];
        }

        string Word(int index, params string[] known) =>
            index < words.Length && known.Contains(words[index])
                ? words[index]
                : throw text.Error(
                    $"the header has {(index < words.Length ? MatrixMarketText.Quote(words[index]) : "nothing")} where only {string.Join(" or ", known)} can be read."
                );

        Word(1, "matrix");
        _isArray = Word(2, "coordinate", "array") == "array";
        _isPattern =
            Word(3, _isArray ? ["real", "double", "integer"] : ["real", "double", "integer", "pattern"]) == "pattern";
        _mirror = Word(4, "general", "symmetric", "skew-symmetric", "hermitian") switch
        {
            "general" => 0,
            "skew-symmetric" => -1,
            _ => 1,
        };
    }

    private void ReadSizes(MatrixMarketLimits limits)
    {
        if (!text.NextData())
        {
            throw text.Error($"the file ends before the size of the matrix.");
        }

        int Limited(double value, string what, int limit, string setting) =>
            value <= limit
                ? (int)value
                : throw text.Error(
                    $"{value} {what} are more than the limit of {limit}. If that size is right, raise MatrixMarketLimits.{setting}."
                );
        double Size(int word, string what) => text.Whole(word, $"the number of {what}", 0, double.MaxValue);

        text.ExpectWords(
            _isArray ? 2 : 3,
            _isArray ? "the numbers of rows and columns" : "the numbers of rows, columns and entries"
        );
        _rows = Limited(Size(0, "rows"), "rows", limits.MaxSize, nameof(limits.MaxSize));
        _columns = Limited(Size(1, "columns"), "columns", limits.MaxSize, nameof(limits.MaxSize));
        _count = Limited(
            _isArray ? (double)_rows * _columns : Size(2, "entries"),
            "entries",
            limits.MaxEntries,
            nameof(limits.MaxEntries)
        );
        if (_mirror != 0 && _rows != _columns)
        {
            throw text.Error($"a matrix with a symmetry must be square, but this one is {_rows} by {_columns}.");
        }

        _count = _isArray && _mirror != 0 ? (_count + (_mirror * _rows)) / 2 : _count;
    }

    private List<T> ReadEntries<T>(int words, string what, Func<T> parse)
    {
        List<T> entries = [];
        while (text.NextData())
        {
            if (entries.Count == _count)
            {
                throw text.Error(
                    $"the file goes on after the {_count} entries that its header declares, with {MatrixMarketText.Quote(text.Line)}."
                );
            }

            text.ExpectWords(words, what);
            entries.Add(parse());
        }

        return entries.Count == _count
            ? entries
            : throw text.Error($"the file ends after {entries.Count} of its {_count} entries.");
    }

    private DenseMatrix ReadArray()
    {
        List<double> values = ReadEntries(1, "one value on each line", () => text.Number(0));
        var matrix = new DenseMatrix(_rows, _columns);
        for (int column = 0, k = 0; k < values.Count; column++)
        {
            for (
                int row =
                    _mirror == 0 ? 0
                    : _mirror > 0 ? column
                    : column + 1;
                row < _rows;
                row++, k++
            )
            {
                matrix.At(row, column, values[k]);
                if (_mirror != 0)
                {
                    matrix.At(column, row, _mirror * values[k]);
                }
            }
        }

        return matrix;
    }

    private SparseMatrix ReadCoordinates()
    {
        List<int> lines = [];
        var entries = ReadEntries(
            _isPattern ? 2 : 3,
            _isPattern ? "a row and a column" : "a row, a column and a value",
            () =>
            {
                lines.Add(text.LineNumber);
                return (
                    Row: (int)text.Whole(0, "the row", 1, _rows) - 1,
                    Column: (int)text.Whole(1, "the column", 1, _columns) - 1,
                    Value: _isPattern ? 1 : text.Number(2)
                );
            }
        );

        var matrix = new SparseMatrix(_rows, _columns);
        var storage = (SparseCompressedRowMatrixStorage<double>)matrix.Storage;
        (storage.ColumnIndices, storage.Values) = CompressedRows.FromEntries(entries, storage.RowPointers);
        if (_mirror != 0)
        {
            AddMirrorImages(entries, lines, storage);
            (storage.ColumnIndices, storage.Values) = CompressedRows.FromEntries(entries, storage.RowPointers);
        }

        storage.NormalizeZeros();
        return matrix;
    }

    /// <summary>Either triangle may be stored. An entry stored in both counts once, and the two must agree.</summary>
    private void AddMirrorImages(
        List<(int Row, int Column, double Value)> entries,
        List<int> lines,
        SparseCompressedRowMatrixStorage<double> stored
    )
    {
        for (int k = 0; k < _count; k++)
        {
            (int row, int column, double value) = entries[k];
            if (stored.FindItem(column, row) < 0)
            {
                entries.Add((column, row, _mirror * value));
                continue;
            }

            double here = stored.At(row, column),
                there = stored.At(column, row);
            if (Math.Abs(here - (_mirror * there)) > 1e-12 * Math.Abs(here))
            {
                string symmetry = _mirror > 0 ? "symmetric" : "skew-symmetric";
                throw text.Error(
                    $"entry ({row + 1}, {column + 1}) is {here} and entry ({column + 1}, {row + 1}) is {there}, but the header says {symmetry}.",
                    lines[k]
                );
            }
        }
    }
}
