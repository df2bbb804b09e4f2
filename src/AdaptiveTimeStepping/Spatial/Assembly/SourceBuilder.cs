namespace AdaptiveTimeStepping;

/// <summary>
/// Collects the parts of f: one vector for each distinct function of time, the general parts and the point loads.
/// </summary>
internal sealed class SourceBuilder(int size)
{
    private readonly List<Separable> _separable = [];
    private readonly List<SourceTerm> _general = [];
    private readonly List<SourceTerm> _finished = [];

    /// <summary>
    /// Where to add entries that change with <paramref name="time"/> · <paramref name="factor"/>, of which
    /// <paramref name="weight"/> is the checked form.
    /// </summary>
    public double[] VectorFor(
        Func<double, double>? time,
        Func<double, double>? factor,
        Func<double, double>? weight,
        bool isBoundaryValue
    )
    {
        Separable? found = _separable.Find(other =>
            other.Time == time && other.Factor == factor && other.Term.IsBoundaryValue == isBoundaryValue
        );
        if (found is null)
        {
            var term = new SourceTerm
            {
                Weight = weight,
                Entries = new double[size],
                IsBoundaryValue = isBoundaryValue,
            };
            found = new Separable(time, factor, term);
            _separable.Add(found);
        }

        return found.Term.Entries;
    }

    /// <summary>Adds a function that adds its part to a vector.</summary>
    public void AddGeneral(Action<double, Span<double>> fill, bool isBoundaryValue)
    {
        int index = _general.FindIndex(term => term.IsBoundaryValue == isBoundaryValue);
        if (index < 0)
        {
            _general.Add(new SourceTerm { Fill = fill, IsBoundaryValue = isBoundaryValue });
        }
        else
        {
            _general[index] = _general[index] with { Fill = _general[index].Fill + fill };
        }
    }

    /// <summary>Adds a term that is merged with no other.</summary>
    public void Add(SourceTerm term) => _finished.Add(term);

    public RightHandSide Build() => new(size, [.. _separable.ConvertAll(Trimmed), .. _general, .. _finished]);

    // The first and last faces along the slowest axis of a grid are short runs of rows.
    private static SourceTerm Trimmed(Separable separable)
    {
        SourceTerm term = separable.Term;
        int first = Math.Max(term.Entries.AsSpan().IndexOfAnyExcept(0), 0);
        int end = term.Entries.AsSpan().LastIndexOfAnyExcept(0) + 1;
        bool isShort = end - first <= term.Entries.Length / 2;
        return isShort ? term with { Offset = first, Entries = term.Entries[first..end] } : term;
    }

    private sealed record Separable(Func<double, double>? Time, Func<double, double>? Factor, SourceTerm Term);
}
