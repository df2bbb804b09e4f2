using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Checks a matrix, then writes it as Matrix Market text.</summary>
internal sealed class MatrixMarketWriter
{
    // 2⁶³. Other programs read the entries of an integer file into 64 bits at most.
    private const double IntegerLimit = -(double)long.MinValue;

    private readonly Matrix<double> _matrix;
    private readonly bool _isSymmetric;
    private readonly bool _asIntegers;

    public MatrixMarketWriter(Matrix<double> matrix, bool useSymmetry, bool asIntegers)
    {
        _matrix = Require.NotNull(matrix);
        _asIntegers = asIntegers;
        _isSymmetric = useSymmetry && matrix.RowCount == matrix.ColumnCount;
        foreach ((int row, int column, double value) in MatrixEntries.Of(matrix, nameof(matrix)))
        {
            if (asIntegers)
            {
                RequireInteger(value, row, column, nameof(matrix));
            }

            _isSymmetric = _isSymmetric && matrix.At(column, row) == value;
        }
    }

    public void WriteTo(Stream stream)
    {
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        bool isArray = _matrix.Storage.IsDense;
        string layout = isArray ? "array" : "coordinate";
        string values = _asIntegers ? "integer" : "real";
        string symmetry = _isSymmetric ? "symmetric" : "general";
        text.WriteLine($"%%MatrixMarket matrix {layout} {values} {symmetry}");
        if (isArray)
        {
            WriteArray(text);
        }
        else
        {
            WriteCoordinates(text);
        }
    }

    private static void RequireInteger(double value, int row, int column, string name)
    {
        bool fits = value is >= -IntegerLimit and < IntegerLimit;
        if (!double.IsInteger(value) || !fits)
        {
            throw new ArgumentException(
                $"{name} must hold integers of at most 64 bits to be written as such, "
                    + Invariant($"but {name}[{row}, {column}] is {value}. Leave asIntegers false."),
                name
            );
        }
    }

    private void WriteArray(StreamWriter text)
    {
        text.WriteLine(Invariant($"{_matrix.RowCount} {_matrix.ColumnCount}"));
        for (int column = 0; column < _matrix.ColumnCount; column++)
        {
            int firstRow = _isSymmetric ? column : 0;
            for (int row = firstRow; row < _matrix.RowCount; row++)
            {
                text.WriteLine(Format(_matrix.At(row, column)));
            }
        }
    }

    private void WriteCoordinates(StreamWriter text)
    {
        var entries = MatrixEntries.Of(_matrix, "matrix").Where(entry => !_isSymmetric || entry.Row >= entry.Column);
        text.WriteLine(Invariant($"{_matrix.RowCount} {_matrix.ColumnCount} {entries.Count()}"));
        foreach ((int row, int column, double value) in entries)
        {
            text.WriteLine(Invariant($"{row + 1} {column + 1} {Format(value)}"));
        }
    }

    private string Format(double value) => value.ToString(_asIntegers ? "F0" : "R", CultureInfo.InvariantCulture);
}
