namespace AdaptiveTimeStepping;

/// <summary>
/// A matrix over all fields, to which blocks are added. A stiff coupling rounds away much of the diffusion that shares
/// its entries, so what is rounded away is kept in a second matrix, for <see cref="PreciseProduct"/>.
/// </summary>
internal sealed class CoupledMatrix : IEntrySink
{
    private readonly SparseOperator? _pattern;
    private readonly double[] _entries;
    private readonly double[] _remainders;
    private BlockPlacement _placement = new([], [], Sign: 0);

    /// <param name="size">The number of unknowns.</param>
    /// <param name="pattern">Where the entries are; null for a diagonal matrix.</param>
    public CoupledMatrix(int size, SparseOperator? pattern)
    {
        _pattern = pattern;
        if (pattern is null)
        {
            var diagonal = new DiagonalOperator(size);
            _entries = diagonal.Entries;
            _remainders = new double[size];
            Value = diagonal;
            return;
        }

        SparseOperator rounded = pattern.Blank(isSymmetric: false);
        SparseOperator remainder = pattern.Blank(isSymmetric: false);
        SparseOperator whole = rounded.Alias(isSymmetric: false);
        whole.Summands = [(1, rounded), (1, remainder)];
        _entries = rounded.Entries;
        _remainders = remainder.Entries;
        Value = whole;
    }

    public LinearOperator Value { get; }

    /// <summary>
    /// The value, marked as symmetric if it is exactly so. A test to rounding would overlook the one-way coupling of a
    /// field that is many orders smaller than another.
    /// </summary>
    public LinearOperator Finish()
    {
        if (Value is not SparseOperator matrix)
        {
            return Value;
        }

        for (int row = 0; row < matrix.Size; row++)
        {
            for (int k = matrix.RowStarts[row]; k < matrix.RowStarts[row + 1]; k++)
            {
                int mirror = matrix.IndexOf(matrix.Columns[k], row);
                if (_entries[k] != (mirror < 0 ? 0 : _entries[mirror]))
                {
                    return matrix;
                }
            }
        }

        return matrix.Alias(isSymmetric: true);
    }

    public void Clear()
    {
        Array.Clear(_entries);
        Array.Clear(_remainders);
    }

    public void Add(LinearOperator block, BlockPlacement[] placements)
    {
        foreach (BlockPlacement placement in placements)
        {
            _placement = placement;
            block.WriteEntries(this);
            if (block is TridiagonalOperator band)
            {
                KeepColumnSums(band);
            }
        }
    }

    void IEntrySink.Add(int row, int column, double value)
    {
        // A field that does not move still writes zeros beside its diagonal, for which the pattern has no place.
        if (value != 0 && IndexOf(row, column) is { } index)
        {
            Compensated.Add(_placement.Sign * value, ref _entries[index], ref _remainders[index]);
        }
    }

    /// <summary>A line's matrix is defined by its column sums, and the diagonal that it writes is rounded.</summary>
    private void KeepColumnSums(TridiagonalOperator band)
    {
        for (int i = 0; i < band.Size; i++)
        {
            double diagonal = band.ColumnSums[i];
            double remainder = 0;
            Compensated.Add(-band.Lower[i], ref diagonal, ref remainder);
            Compensated.Add(-band.Upper[band.Before(i)], ref diagonal, ref remainder);
            if (remainder != 0 && IndexOf(i, i) is { } index)
            {
                _remainders[index] += _placement.Sign * remainder;
            }
        }
    }

    /// <summary>Where an entry of the block is stored; null if its row or its column is held.</summary>
    private int? IndexOf(int row, int column)
    {
        int i = _placement.Rows[row];
        int j = _placement.Columns[column];
        return i < 0 || j < 0 ? null : _pattern?.IndexOf(i, j) ?? i;
    }
}
