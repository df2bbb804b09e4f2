namespace AdaptiveTimeStepping;

/// <summary>Finds the pattern of a sum of matrices: the diagonal, and every entry that a term writes.</summary>
/// <remarks>As a sink it counts the entries of each row in a first pass, and places them in a second.</remarks>
internal sealed class SparsePattern : IEntrySink
{
    // Row r is counted at r + 2. Summing the counts puts its start at r + 1, and placing it moves that on to its end.
    private readonly int[] _starts;

    // Null in the first pass.
    private int[]? _columns;

    private SparsePattern(int size) => _starts = new int[size + 2];

    /// <summary>A zero matrix with room for the sum of the terms.</summary>
    public static SparseOperator Of(ReadOnlySpan<LinearOperator> terms, bool isSymmetric) =>
        OfWidestTerm(terms, isSymmetric) ?? OfAllTerms([.. terms], isSymmetric);

    /// <summary>A zero matrix with room for the diagonal and the entries that a function writes, twice alike.</summary>
    public static SparseOperator Of(int size, Action<IEntrySink> write, bool isSymmetric = false) =>
        new SparsePattern(size).Collect(write, isSymmetric);

    public static ArgumentException Unrepeatable() =>
        new("An operator's WriteEntries must write the same entries in every call, but two calls differed.");

    public void Add(int row, int column, double value)
    {
        if (_columns is null)
        {
            _starts[row + 2]++;
            return;
        }

        int place = _starts[row + 1];
        if (place == _columns.Length)
        {
            throw Unrepeatable();
        }

        _columns[place] = column;
        _starts[row + 1] = place + 1;
    }

    /// <summary>
    /// The pattern of the widest term if it holds the diagonal and all other terms, as is usual with finite elements.
    /// </summary>
    private static SparseOperator? OfWidestTerm(ReadOnlySpan<LinearOperator> terms, bool isSymmetric)
    {
        SparseOperator? widest = null;
        int mostEntries = -1;
        foreach (LinearOperator term in terms)
        {
            if (term is SparseOperator sparse && sparse.Columns.Length > mostEntries)
            {
                widest = sparse;
                mostEntries = sparse.Columns.Length;
            }
        }

        if (widest is null)
        {
            return null;
        }

        var copy = new SparseOperator([.. widest.RowStarts], [.. widest.Columns], new double[mostEntries], isSymmetric);
        ReadOnlySpan<LinearOperator> withDiagonal = [new DiagonalOperator(copy.Size), .. terms];
        return new SparseAccumulator().TryFill(copy, new double[withDiagonal.Length], withDiagonal) ? copy : null;
    }

    private static SparseOperator OfAllTerms(LinearOperator[] terms, bool isSymmetric) =>
        Of(terms[0].Size, pattern => Array.ForEach(terms, new EntryChecker(pattern).Write), isSymmetric);

    private SparseOperator Collect(Action<IEntrySink> write, bool isSymmetric)
    {
        Visit(write);
        for (int i = 1; i < _starts.Length; i++)
        {
            _starts[i] = checked(_starts[i] + _starts[i - 1]);
        }

        int[] rowStarts = _starts[1..];
        _columns = new int[_starts[^1]];
        Visit(write);
        if (!_starts.AsSpan(..^1).SequenceEqual(rowStarts))
        {
            throw Unrepeatable();
        }

        (int[] columns, double[] values) = CompressedRows.SortAndMerge(rowStarts, _columns, new double[_starts[^1]]);
        return new SparseOperator(rowStarts, columns, values, isSymmetric);
    }

    private void Visit(Action<IEntrySink> write)
    {
        for (int row = 0; row < _starts.Length - 2; row++)
        {
            Add(row, row, 0);
        }

        write(this);
    }
}
