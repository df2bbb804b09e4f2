using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>Makes <see cref="SparseRows"/> one row after another. Entries in the same place add up.</summary>
internal sealed class SparseRowsBuilder
{
    private readonly int[] _starts;

    // Where each column was last stored. A place before the present row means that this row lacks the column.
    private readonly int[] _places;
    private int[] _columns;
    private double[] _values;
    private int _row;
    private int _rowStart;
    private int _count;

    /// <param name="height">The number of rows.</param>
    /// <param name="width">The number of columns.</param>
    /// <param name="entries">A guess of the number of entries.</param>
    public SparseRowsBuilder(int height, int width, int entries)
    {
        _starts = new int[height + 1];
        _places = new int[width];
        Array.Fill(_places, -1);
        (_columns, _values) = (new int[entries + 1], new double[entries + 1]);
    }

    /// <summary>Those of the present row.</summary>
    public Span<double> RowValues => _values.AsSpan(_rowStart, _count - _rowStart);

    public bool Has(int column) => _places[column] >= _rowStart;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, double value)
    {
        if (Has(column))
        {
            _values[_places[column]] += value;
            return;
        }

        if (_count == _columns.Length)
        {
            Grow();
        }

        (_places[column], _columns[_count], _values[_count]) = (_count, column, value);
        _count++;
    }

    /// <summary>Drops all but the entries of the present row that are greatest in magnitude.</summary>
    public void KeepLargest(int count)
    {
        while (_count - _rowStart > count)
        {
            int least = _rowStart;
            for (int k = _rowStart + 1; k < _count; k++)
            {
                least = Math.Abs(_values[k]) < Math.Abs(_values[least]) ? k : least;
            }

            _count--;
            _places[_columns[_count]] = least;
            _places[_columns[least]] = -1;
            (_columns[least], _values[least]) = (_columns[_count], _values[_count]);
        }
    }

    public void EndRow() => _starts[++_row] = _rowStart = _count;

    public SparseRows Build() => new(_starts, _columns, _values, _places.Length);

    private void Grow()
    {
        Array.Resize(ref _columns, checked(2 * _count));
        Array.Resize(ref _values, 2 * _count);
    }
}
