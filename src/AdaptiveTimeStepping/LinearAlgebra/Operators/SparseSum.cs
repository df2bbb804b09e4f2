namespace AdaptiveTimeStepping;

/// <summary>
/// Forms weighted sums of matrices with known entries, such as σM + A, in compressed sparse rows. It is for linear
/// solvers: the result keeps its identity and its pattern until a term has an entry outside it, so an ordering can be
/// reused until then.
/// </summary>
public sealed class SparseSum
{
    private readonly SparseAccumulator _accumulator = new();
    private SparseOperator? _value;

    /// <summary>Whether the entries of a matrix are known: its <see cref="LinearOperator.HasEntries"/>.</summary>
    public static bool Handles(LinearOperator matrix) => Require.NotNull(matrix).HasEntries;

    /// <summary>Σ weights[j] · terms[j], with every diagonal entry stored. It holds until the next call.</summary>
    /// <exception cref="ArgumentException">The entries of a term are not known, or it writes invalid ones.</exception>
    public SparseOperator Form(ReadOnlySpan<double> weights, ReadOnlySpan<LinearOperator> terms)
    {
        Require.Size(weights.Length, Require.AtLeast(terms.Length, 1, "terms.Length"), nameof(weights));
        bool isSymmetric = true;
        LinearOperator? usersTerm = null;
        foreach (LinearOperator term in terms)
        {
            Require.Size(Require.NotNull(term, nameof(terms)).Size, terms[0].Size, nameof(terms));
            if (!term.HasEntries)
            {
                throw new ArgumentException($"The entries of a {term.GetType().Name} are not known.", nameof(terms));
            }

            isSymmetric &= term.IsSymmetric;
            usersTerm = EntryChecker.IsNeededFor(term) ? term : usersTerm;
        }

        SparseOperator sum = Fill(weights, terms, isSymmetric);
        if (isSymmetric && usersTerm is not null)
        {
            EntryChecker.CheckSymmetry(sum, usersTerm);
        }

        return sum;
    }

    private SparseOperator Fill(ReadOnlySpan<double> weights, ReadOnlySpan<LinearOperator> terms, bool isSymmetric)
    {
        bool isSameKind = _value?.Size == terms[0].Size && _value.IsSymmetric == isSymmetric;
        if (isSameKind && _accumulator.TryFill(_value!, weights, terms))
        {
            return _value!;
        }

        _value = SparsePattern.Of(terms, isSymmetric);
        foreach (LinearOperator term in terms)
        {
            _value.Nodes ??= (term as SparseOperator)?.Nodes;
        }

        return _accumulator.TryFill(_value, weights, terms) ? _value : throw SparsePattern.Unrepeatable();
    }
}
