using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>A square matrix in compressed sparse rows.</summary>
public sealed class SparseOperator : LinearOperator
{
    // Assembly adds up an entry and its mirror image in different orders. They may differ by this share of each row.
    private const double SymmetryRounding = 4 * VectorMath.Epsilon;

    // The share of its row by which a diagonal entry may change when it is stored as part of a column sum.
    private const double DiagonalRounding = 16 * VectorMath.Epsilon;

    private readonly int[] _rowStarts;
    private readonly int[] _columns;
    private bool? _isSymmetric;

    /// <summary>
    /// Copies CSR arrays, counted from 0. The columns of a row may come in any order, and repeated ones are added.
    /// </summary>
    /// <param name="rowStarts">Where each row starts in the other two, and last where the final row ends.</param>
    /// <param name="columns">The column of each entry. Any beyond the final row are ignored.</param>
    /// <param name="values">The value of each entry.</param>
    public SparseOperator(ReadOnlySpan<int> rowStarts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
        : base(Require.AtLeast(rowStarts.Length, 1, "rowStarts.Length") - 1)
    {
        CompressedRows.Check(rowStarts, columns, values, Size);
        int count = rowStarts[^1];
        _rowStarts = rowStarts.ToArray();
        (_columns, Entries) = CompressedRows.SortAndMerge(_rowStarts, [.. columns[..count]], [.. values[..count]]);
    }

    /// <summary>Takes over arrays whose rows are sorted and free of repeats. A null symmetry is found out.</summary>
    internal SparseOperator(int[] rowStarts, int[] columns, double[] values, bool? isSymmetric)
        : base(rowStarts.Length - 1)
    {
        _rowStarts = rowStarts;
        _columns = columns;
        Entries = values;
        _isSymmetric = isSymmetric;
    }

    /// <summary>Where each row starts, and last where the final row ends.</summary>
    public ReadOnlySpan<int> RowStarts => _rowStarts;

    /// <summary>The column of each entry, rising within a row.</summary>
    public ReadOnlySpan<int> Columns => _columns;

    /// <summary>The value of each entry.</summary>
    public ReadOnlySpan<double> Values => Entries;

    /// <summary>Whether the matrix equals its transpose to rounding, as assembled ones do.</summary>
    public override bool IsSymmetric => _isSymmetric ??= EqualsTranspose();

    /// <inheritdoc/>
    public override bool HasEntries => true;

    /// <summary>Null, unless this is the value of a sum in which a term prefers a solver.</summary>
    public override LinearSolver? PreferredSolver => SolverOfTerms;

    internal LinearSolver? SolverOfTerms { get; set; }

    internal double[] Entries { get; }

    /// <summary>Set if the matrix is that of diffusing fields, for which algebraic multigrid is to be used.</summary>
    internal NodeBlocks? Nodes { get; set; }

    /// <summary>If the entries are a rounded sum of weighted matrices, those matrices.</summary>
    internal (double Weight, LinearOperator Matrix)[]? Summands { get; set; }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        CheckSizes(x, result);
        int[] starts = _rowStarts;
        int[] columns = _columns;
        double[] values = Entries;
        int k = 0;
        for (int row = 0; row < result.Length; row++)
        {
            int end = starts[row + 1];
            double sum = 0;
            for (; k < end; k++)
            {
                sum += values[k] * x[columns[k]];
            }

            result[row] = sum;
        }
    }

    /// <inheritdoc/>
    public override void WriteEntries(IEntrySink sink)
    {
        Require.NotNull(sink);
        for (int row = 0; row < Size; row++)
        {
            for (int k = _rowStarts[row]; k < _rowStarts[row + 1]; k++)
            {
                sink.Add(row, _columns[k], Entries[k]);
            }
        }
    }

    /// <inheritdoc/>
    public override bool HasSameEntries(LinearOperator other) =>
        other is SparseOperator that && Values.SequenceEqual(that.Values) && HasSamePattern(that);

    /// <summary>
    /// The same matrix as a diagonal or tridiagonal operator, whose solver is faster, if it is one; otherwise itself.
    /// </summary>
    public LinearOperator Simplify()
    {
        int nonzeros = Values.Length - Values.Count(0.0);
        if (nonzeros > 3L * Size)
        {
            return this;
        }

        double[] lower = new double[Size];
        double[] diagonal = new double[Size];
        double[] upper = new double[Size];
        if (!TryGetBands(lower, diagonal, upper))
        {
            return this;
        }

        if (!lower.AsSpan().ContainsAnyExcept(0) && !upper.AsSpan().ContainsAnyExcept(0))
        {
            return new DiagonalOperator(diagonal);
        }

        // That form is fastest by its column sums, which round a diagonal entry away beside a far larger row.
        var band = new TridiagonalOperator(lower.AsSpan(1), diagonal, upper.AsSpan(..^1));
        return Enumerable.Range(0, Size).All(KeepsDiagonal) ? band : this;

        bool KeepsDiagonal(int row)
        {
            double rowSum = Math.Abs(lower[row]) + Math.Abs(diagonal[row]) + Math.Abs(upper[row]);
            return Math.Abs(band.DiagonalFromColumnSum(row) - diagonal[row]) <= DiagonalRounding * rowSum;
        }
    }

    /// <summary>A matrix of zeros with the same pattern and <see cref="Nodes"/>.</summary>
    internal SparseOperator Blank(bool isSymmetric) =>
        new(_rowStarts, _columns, new double[_columns.Length], isSymmetric) { Nodes = Nodes };

    /// <summary>The same matrix on the same entries, whose symmetry is declared.</summary>
    internal SparseOperator Alias(bool isSymmetric) =>
        new(_rowStarts, _columns, Entries, isSymmetric) { Nodes = Nodes, Summands = Summands };

    /// <summary>Adds to an entry that is in the pattern.</summary>
    internal void AddEntry(int row, int column, double value)
    {
        int start = _rowStarts[row];
        int place = _columns.AsSpan(start.._rowStarts[row + 1]).IndexOf(column);
        Entries[place >= 0 ? start + place : throw new UnreachableException()] += value;
    }

    /// <summary>Where an entry is stored, or a negative number if it is not.</summary>
    internal int IndexOf(int row, int column) =>
        Array.BinarySearch(_columns, _rowStarts[row], _rowStarts[row + 1] - _rowStarts[row], column);

    internal double LargestInRow(int row) => VectorMath.MaxMagnitude(Values[_rowStarts[row].._rowStarts[row + 1]]);

    internal bool HasSamePattern(SparseOperator other) =>
        Columns.SequenceEqual(other.Columns) && RowStarts.SequenceEqual(other.RowStarts);

    /// <summary>Fills the three diagonals by row, or returns false if a nonzero entry lies outside them.</summary>
    private bool TryGetBands(double[] lower, double[] diagonal, double[] upper)
    {
        for (int row = 0; row < Size; row++)
        {
            for (int k = _rowStarts[row]; k < _rowStarts[row + 1]; k++)
            {
                double[]? band = (_columns[k] - row) switch
                {
                    -1 => lower,
                    0 => diagonal,
                    1 => upper,
                    _ => null,
                };
                if (band is not null)
                {
                    band[row] = Entries[k];
                }
                else if (Entries[k] != 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool EqualsTranspose()
    {
        // Rows are sorted, so the mirror images of the entries are met in the order in which they are stored.
        int[] cursors = _rowStarts[..^1];
        for (int row = 0; row < Size; row++)
        {
            for (int k = _rowStarts[row]; k < _rowStarts[row + 1]; k++)
            {
                ref int cursor = ref cursors[_columns[k]];
                int end = _rowStarts[_columns[k] + 1];
                while (cursor < end && _columns[cursor] < row)
                {
                    cursor++;
                }

                double mirror = 0;
                if (cursor < end && _columns[cursor] == row)
                {
                    mirror = Entries[cursor];
                    cursor++;
                }

                double gap = Math.Abs(Entries[k] - mirror);
                if (gap > 0 && gap > SymmetryRounding * Math.Min(LargestInRow(row), LargestInRow(_columns[k])))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
