using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// Forms weighted sums of matrices with known entries, such as σM + A, in compressed sparse rows. It is for linear solvers:
/// the result keeps its identity and its pattern until a term has an entry outside it, so an ordering can be reused until then.
/// </summary>
public sealed class SparseSum
{
    private readonly Accumulator _accumulator = new();
    private SparseOperator? _value;

    /// <summary>Whether the entries of <paramref name="matrix"/> are known, as they are for all but matrix-free operators.</summary>
    public static bool Handles(LinearOperator matrix) => Require.NotNull(matrix).HasEntries;

    /// <summary>Σ weights[j] · terms[j], with every diagonal entry stored. The result holds until the next call.</summary>
    public SparseOperator Form(ReadOnlySpan<double> weights, ReadOnlySpan<LinearOperator> terms)
    {
        Require.Size(weights.Length, Require.AtLeast(terms.Length, 1, "terms.Length"), nameof(weights));
        bool isSymmetric = true;
        foreach (LinearOperator term in terms)
        {
            Require.Size(Require.NotNull(term, nameof(terms)).Size, terms[0].Size, nameof(terms));
            isSymmetric &= Handles(term)
                ? term.IsSymmetric
                : throw new ArgumentException($"The entries of a {term.GetType().Name} are not known.", nameof(terms));
        }

        while (
            _value?.Size != terms[0].Size
            || _value.IsSymmetric != isSymmetric
            || !_accumulator.TryFill(_value, weights, terms)
        )
        {
            _value = Pattern.Of(terms, isSymmetric);
        }

        return _value;
    }

    private sealed class Accumulator : IEntrySink
    {
        private SparseOperator _target = null!;
        private double _weight;
        private bool _fits;

        public bool TryFill(SparseOperator target, ReadOnlySpan<double> weights, ReadOnlySpan<LinearOperator> terms)
        {
            (_target, _fits) = (target, true);
            Array.Clear(target.Entries);
            for (int j = 0; j < terms.Length; j++)
            {
                _weight = weights[j];
                if (
                    terms[j] is SparseOperator term
                    && term.Columns.SequenceEqual(target.Columns)
                    && term.RowStarts.SequenceEqual(target.RowStarts)
                )
                {
                    VectorMath.AddScaled(_weight, term.Values, target.Entries);
                }
                else if (terms[j] is SparseOperator other)
                {
                    AddRows(other);
                }
                else
                {
                    terms[j].WriteEntries(this);
                }
            }

            return _fits;
        }

        public void Add(int row, int column, double value)
        {
            int index = _target.IndexOf(row, column);
            _fits &= index >= 0;
            if (index >= 0)
            {
                _target.Entries[index] += _weight * value;
            }
        }

        // Both rows are sorted, so one walk finds every entry.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void AddRows(SparseOperator term)
        {
            ReadOnlySpan<int> starts = term.RowStarts,
                columns = term.Columns,
                targetStarts = _target.RowStarts,
                targetColumns = _target.Columns;
            double[] values = term.Entries,
                sums = _target.Entries;
            for (int row = 0, k = 0; row < term.Size && _fits; row++)
            {
                int end = starts[row + 1];
                for (int index = targetStarts[row]; index < targetStarts[row + 1] && k < end; index++)
                {
                    if (targetColumns[index] == columns[k])
                    {
                        sums[index] = double.MultiplyAddEstimate(_weight, values[k++], sums[index]);
                    }
                }

                _fits = k == end;
            }
        }
    }

    /// <summary>Counts the entries of each row in a first pass, and places them in a second.</summary>
    private sealed class Pattern(int size) : IEntrySink
    {
        private readonly int[] _starts = new int[size + 2];
        private int[]? _columns;

        public static SparseOperator Of(ReadOnlySpan<LinearOperator> terms, bool isSymmetric)
        {
            if (OfWidest(terms, isSymmetric) is { } widest)
            {
                return widest;
            }

            var pattern = new Pattern(terms[0].Size);
            pattern.Visit(terms);
            int[] starts = pattern._starts;
            for (int i = 1; i < starts.Length; i++)
            {
                starts[i] = checked(starts[i] + starts[i - 1]);
            }

            pattern._columns = new int[starts[^1]];
            pattern.Visit(terms);
            (starts, int[] columns, double[] values) = SparseOperator.Tidy(
                starts[..^1],
                pattern._columns,
                new double[starts[^1]]
            );
            return new SparseOperator(starts, columns, values, isSymmetric);
        }

        public void Add(int row, int column, double value)
        {
            if (_columns is null)
            {
                _starts[row + 2]++;
            }
            else
            {
                _columns[_starts[row + 1]++] = column;
            }
        }

        /// <summary>The pattern of the widest term, if it holds the diagonal and all the other terms, as is usual with finite elements.</summary>
        private static SparseOperator? OfWidest(ReadOnlySpan<LinearOperator> terms, bool isSymmetric)
        {
            SparseOperator? widest = null;
            foreach (LinearOperator term in terms)
            {
                widest =
                    term is SparseOperator sparse && !(sparse.Columns.Length <= widest?.Columns.Length)
                        ? sparse
                        : widest;
            }

            SparseOperator? copy = widest is null
                ? null
                : new(
                    widest.RowStarts.ToArray(),
                    widest.Columns.ToArray(),
                    new double[widest.Columns.Length],
                    isSymmetric
                );
            return
                copy is not null
                && new Accumulator().TryFill(
                    copy,
                    new double[terms.Length + 1],
                    [new DiagonalOperator(copy.Size), .. terms]
                )
                ? copy
                : null;
        }

        private void Visit(ReadOnlySpan<LinearOperator> terms)
        {
            for (int row = 0; row < size; row++)
            {
                Add(row, row, 0);
            }

            foreach (LinearOperator term in terms)
            {
                term.WriteEntries(this);
            }
        }
    }
}
