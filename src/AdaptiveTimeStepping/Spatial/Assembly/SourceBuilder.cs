namespace AdaptiveTimeStepping;

/// <summary>Collects the parts of f into one vector for each distinct function of time.</summary>
internal sealed class SourceBuilder(int size)
{
    private readonly List<(Func<double, double>? Time, Func<double, double>? Factor, SourceTerm Term)> _terms = [];
    private readonly List<SourceTerm> _general = [];

    /// <summary>Where to add entries that change with <paramref name="time"/> · <paramref name="factor"/>, of which <paramref name="weight"/> is the checked form.</summary>
    public double[] Vector(
        Func<double, double>? time,
        Func<double, double>? factor,
        Func<double, double>? weight,
        bool isBoundaryValue
    )
    {
        int index = _terms.FindIndex(other =>
            other.Time == time && other.Factor == factor && other.Term.IsBoundaryValue == isBoundaryValue
        );
        if (index < 0)
        {
            index = _terms.Count;
            _terms.Add(
                (
                    time,
                    factor,
                    new SourceTerm
                    {
                        Weight = weight,
                        Entries = new double[size],
                        IsBoundaryValue = isBoundaryValue,
                    }
                )
            );
        }

        return _terms[index].Term.Entries;
    }

    /// <summary>Adds a function that adds its part to a vector.</summary>
    public void Add(Action<double, Span<double>> fill, bool isBoundaryValue)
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

    public RightHandSide Build() => new(size, [.. _terms.Select(term => Trimmed(term.Term)), .. _general]);

    // The first and last faces along the slowest axis are short runs of rows.
    private static SourceTerm Trimmed(SourceTerm term)
    {
        int first = Math.Max(term.Entries.AsSpan().IndexOfAnyExcept(0), 0),
            end = term.Entries.AsSpan().LastIndexOfAnyExcept(0) + 1;
        return end - first > term.Entries.Length / 2
            ? term
            : term with
            {
                Offset = first,
                Entries = term.Entries[first..end],
            };
    }
}
