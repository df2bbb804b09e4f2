using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>Adds up weighted matrices within the pattern of a sparse one.</summary>
internal sealed class SparseAccumulator : IEntrySink
{
    private readonly EntryChecker _checker;
    private SparseOperator _target = null!;
    private double _weight;
    private bool _fits;

    public SparseAccumulator() => _checker = new EntryChecker(this);

    /// <summary>Sets the target to Σ weights[j] · terms[j], or returns false if its pattern lacks an entry.</summary>
    public bool TryFill(SparseOperator target, ReadOnlySpan<double> weights, ReadOnlySpan<LinearOperator> terms)
    {
        _target = target;
        _fits = true;
        Array.Clear(target.Entries);
        for (int j = 0; j < terms.Length; j++)
        {
            _weight = weights[j];
            if (terms[j] is not SparseOperator term)
            {
                _checker.Write(terms[j]);
            }
            else if (term.HasSamePattern(target))
            {
                VectorMath.AddScaled(_weight, term.Values, target.Entries);
            }
            else
            {
                _fits = _fits && TryAddRows(term);
            }
        }

        return _fits;
    }

    public void Add(int row, int column, double value)
    {
        int index = _target.IndexOf(row, column);
        if (index >= 0)
        {
            _target.Entries[index] += _weight * value;
        }
        else
        {
            _fits = false;
        }
    }

    // Both rows are sorted, so one walk finds every entry.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAddRows(SparseOperator term)
    {
        ReadOnlySpan<int> starts = term.RowStarts;
        ReadOnlySpan<int> columns = term.Columns;
        double[] values = term.Entries;
        ReadOnlySpan<int> targetStarts = _target.RowStarts;
        ReadOnlySpan<int> targetColumns = _target.Columns;
        double[] sums = _target.Entries;
        int k = 0;
        for (int row = 0; row < term.Size; row++)
        {
            int end = starts[row + 1];
            int targetEnd = targetStarts[row + 1];
            int index = targetStarts[row];
            while (k < end && index < targetEnd)
            {
                if (targetColumns[index] == columns[k])
                {
                    sums[index] = double.MultiplyAddEstimate(_weight, values[k], sums[index]);
                    k++;
                }

                index++;
            }

            if (k < end)
            {
                return false;
            }
        }

        return true;
    }
}
