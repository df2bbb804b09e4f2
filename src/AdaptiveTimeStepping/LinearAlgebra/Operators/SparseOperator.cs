using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>A square matrix in compressed sparse rows.</summary>
public sealed class SparseOperator : LinearOperator
{
    private readonly int[] _rowStarts;
    private readonly int[] _columns;
    private bool? _isSymmetric;

    /// <summary>Copies CSR arrays, counted from 0. The columns of a row may come in any order, and repeated ones are added.</summary>
    /// <param name="rowStarts">Where each row starts in the other two, and last where the final row ends.</param>
    /// <param name="columns">The column of each entry. Any beyond the final row are ignored.</param>
    /// <param name="values">The value of each entry.</param>
    public SparseOperator(ReadOnlySpan<int> rowStarts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
        : base(Require.AtLeast(rowStarts.Length, 1, "rowStarts.Length") - 1)
    {
        CheckArrays(rowStarts, columns, values, Size);
        (_rowStarts, _columns, Entries) = Tidy(
            rowStarts.ToArray(),
            columns[..rowStarts[^1]].ToArray(),
            values[..rowStarts[^1]].ToArray()
        );
    }

    /// <summary>Takes over arrays whose rows are sorted and free of repeats.</summary>
    internal SparseOperator(int[] rowStarts, int[] columns, double[] values, bool? isSymmetric)
        : base(rowStarts.Length - 1) =>
        (_rowStarts, _columns, Entries, _isSymmetric) = (rowStarts, columns, values, isSymmetric);

    /// <summary>Where each row starts, and last where the final row ends.</summary>
    public ReadOnlySpan<int> RowStarts => _rowStarts;

    /// <summary>The column of each entry, rising within a row.</summary>
    public ReadOnlySpan<int> Columns => _columns;

    /// <summary>The value of each entry.</summary>
    public ReadOnlySpan<double> Values => Entries;

    /// <summary>Whether the matrix equals its transpose to rounding, as assembled ones do.</summary>
    public override bool IsSymmetric => _isSymmetric ??= EqualsTranspose();

    internal double[] Entries { get; }

    internal override bool HasEntries => true;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        CheckSizes(x, result);
        int[] starts = _rowStarts,
            columns = _columns;
        double[] values = Entries;
        for (int row = 0, k = 0; row < result.Length; row++)
        {
            double sum = 0;
            for (int end = starts[row + 1]; k < end; k++)
            {
                sum += values[k] * x[columns[k]];
            }

            result[row] = sum;
        }
    }

    /// <summary>The same matrix as a diagonal or tridiagonal operator, whose solver is faster, if it is one; otherwise itself.</summary>
    public LinearOperator Simplify()
    {
        if (Values.Length - Values.Count(0.0) > 3L * Size)
        {
            return this;
        }

        double[] lower = new double[Size],
            diagonal = new double[Size],
            upper = new double[Size];
        for (int row = 0; row < Size; row++)
        {
            for (int k = _rowStarts[row]; k < _rowStarts[row + 1]; k++)
            {
                int offset = _columns[k] - row;
                if (Math.Abs(offset) <= 1)
                {
                    (
                        offset < 0 ? lower
                        : offset > 0 ? upper
                        : diagonal
                    )[row] = Entries[k];
                }
                else if (Entries[k] != 0)
                {
                    return this;
                }
            }
        }

        if (!lower.AsSpan().ContainsAnyExcept(0) && !upper.AsSpan().ContainsAnyExcept(0))
        {
            return new DiagonalOperator(diagonal);
        }

        // That form stores column sums, which round a diagonal entry away if a neighbouring row is on a far larger scale.
        var band = new TridiagonalOperator(lower.AsSpan(1), diagonal, upper.AsSpan(..^1));
        bool IsKept(int i) =>
            Math.Abs(band[i, i] - diagonal[i])
            <= 16 * VectorMath.Epsilon * (Math.Abs(lower[i]) + Math.Abs(diagonal[i]) + Math.Abs(upper[i]));
        return Enumerable.Range(0, Size).All(IsKept) ? band : this;
    }

    /// <summary>Refuses arrays that are not compressed sparse rows of finite values.</summary>
    internal static void CheckArrays(
        ReadOnlySpan<int> rowStarts,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values,
        int columnCount
    )
    {
        Require.InRange(rowStarts[0], 0, 0, "rowStarts[0]");
        for (int row = 0; row < rowStarts.Length - 1; row++)
        {
            if (rowStarts[row + 1] < rowStarts[row] || rowStarts[row + 1] > Math.Min(columns.Length, values.Length))
            {
                throw new ArgumentException(
                    Invariant(
                        $"rowStarts must rise to at most the {columns.Length} columns and {values.Length} values given, but rowStarts[{row + 1}] is {rowStarts[row + 1]}."
                    ),
                    nameof(rowStarts)
                );
            }
        }

        columns = columns[..rowStarts[^1]];
        if (!columns.IsEmpty && columns.IndexOfAnyExceptInRange(0, columnCount - 1) is >= 0 and var bad)
        {
            throw new ArgumentException(
                Invariant($"columns must be from 0 to {columnCount - 1}, but columns[{bad}] is {columns[bad]}."),
                nameof(columns)
            );
        }

        Require.AllFinite(values[..columns.Length], nameof(values));
    }

    /// <summary>Sorts each row and adds up repeats, in the arrays given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static (int[] RowStarts, int[] Columns, double[] Values) Tidy(
        int[] rowStarts,
        int[] columns,
        double[] values
    )
    {
        int count = 0;
        for (int row = 0, k = 0; row < rowStarts.Length - 1; row++)
        {
            int first = count,
                end = rowStarts[row + 1];
            for (int i = k + 1; i < end; i++)
            {
                if (columns[i] < columns[i - 1])
                {
                    columns.AsSpan(k..end).Sort(values.AsSpan(k..end));
                    break;
                }
            }

            for (; k < end; k++)
            {
                bool isRepeat = count > first && columns[count - 1] == columns[k];
                count += isRepeat ? 0 : 1;
                (columns[count - 1], values[count - 1]) = (columns[k], values[k] + (isRepeat ? values[count - 1] : 0));
            }

            rowStarts[row + 1] = count;
        }

        Array.Resize(ref columns, count);
        Array.Resize(ref values, count);
        return (rowStarts, columns, values);
    }

    /// <summary>Where an entry is stored, or a negative number if it is not.</summary>
    internal int IndexOf(int row, int column) =>
        Array.BinarySearch(_columns, _rowStarts[row], _rowStarts[row + 1] - _rowStarts[row], column);

    internal override void WriteEntries(IEntrySink sink)
    {
        for (int row = 0; row < Size; row++)
        {
            for (int k = _rowStarts[row]; k < _rowStarts[row + 1]; k++)
            {
                sink.Add(row, _columns[k], Entries[k]);
            }
        }
    }

    internal override bool TryGetAbsoluteRowSums(Span<double> sums)
    {
        sums.Clear();
        for (int row = 0; row < Size; row++)
        {
            for (int k = _rowStarts[row]; k < _rowStarts[row + 1]; k++)
            {
                sums[row] += Math.Abs(Entries[k]);
            }
        }

        return true;
    }

    internal override bool HasSameEntries(LinearOperator other) =>
        other is SparseOperator that
        && Values.SequenceEqual(that.Values)
        && Columns.SequenceEqual(that.Columns)
        && RowStarts.SequenceEqual(that.RowStarts);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool EqualsTranspose()
    {
        // Rows are sorted, so the mirror images of the entries are met in the order in which they are stored.
        int[] cursors = _rowStarts[..^1];
        for (int row = 0; row < Size; row++)
        {
            for (int k = _rowStarts[row]; k < _rowStarts[row + 1]; k++)
            {
                ref int mirror = ref cursors[_columns[k]];
                int end = _rowStarts[_columns[k] + 1];
                while (mirror < end && _columns[mirror] < row)
                {
                    mirror++;
                }

                double gap = Math.Abs(Entries[k] - (mirror < end && _columns[mirror] == row ? Entries[mirror++] : 0));
                if (
                    gap > 0
                    && gap
                        > 4 * VectorMath.Epsilon * VectorMath.MaxMagnitude(Values[_rowStarts[row].._rowStarts[row + 1]])
                )
                {
                    return false;
                }
            }
        }

        return true;
    }
}
