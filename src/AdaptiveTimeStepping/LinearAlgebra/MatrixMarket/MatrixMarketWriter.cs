using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Checks a matrix, then writes it as Matrix Market text.</summary>
internal sealed class MatrixMarketWriter
{
    private readonly Matrix<double> _matrix;
    private readonly bool _isSymmetric;
    private readonly bool _asIntegers;

    public MatrixMarketWriter(Matrix<double> matrix, bool useSymmetry, bool asIntegers)
    {
        (_matrix, _asIntegers) = (Require.NotNull(matrix), asIntegers);
        _isSymmetric = useSymmetry && matrix.RowCount == matrix.ColumnCount;
        foreach ((int row, int column, double value) in MatrixEntries.Of(matrix, nameof(matrix)))
        {
            if (asIntegers && !double.IsInteger(value))
            {
                throw new ArgumentException(
                    Invariant(
                        $"matrix must hold integers to be written as such, but matrix[{row}, {column}] is {value}."
                    ),
                    nameof(matrix)
                );
            }

            _isSymmetric = _isSymmetric && matrix.At(column, row) == value;
        }
    }

    public void WriteTo(Stream stream)
    {
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        bool isArray = _matrix.Storage.IsDense;
        text.WriteLine(
            $"%%MatrixMarket matrix {(isArray ? "array" : "coordinate")} {(_asIntegers ? "integer" : "real")} {(_isSymmetric ? "symmetric" : "general")}"
        );
        if (isArray)
        {
            text.WriteLine(Invariant($"{_matrix.RowCount} {_matrix.ColumnCount}"));
            for (int column = 0; column < _matrix.ColumnCount; column++)
            {
                for (int row = _isSymmetric ? column : 0; row < _matrix.RowCount; row++)
                {
                    text.WriteLine(Format(_matrix.At(row, column)));
                }
            }

            return;
        }

        var entries = MatrixEntries.Of(_matrix, "matrix").Where(entry => !_isSymmetric || entry.Row >= entry.Column);
        text.WriteLine(Invariant($"{_matrix.RowCount} {_matrix.ColumnCount} {entries.Count()}"));
        foreach ((int row, int column, double value) in entries)
        {
            text.WriteLine(Invariant($"{row + 1} {column + 1} {Format(value)}"));
        }
    }

    private string Format(double value) => value.ToString(_asIntegers ? "F0" : "R", CultureInfo.InvariantCulture);
}
