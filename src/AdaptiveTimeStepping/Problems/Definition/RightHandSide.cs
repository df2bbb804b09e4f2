namespace AdaptiveTimeStepping;

/// <summary>f(t): a vector as a function of time, with its structure declared. It is immutable.</summary>
public sealed class RightHandSide
{
    internal RightHandSide(int size, SourceTerm[] terms)
    {
        Size = size;
        Terms = terms;
        Dependence = DependenceOf(terms);
    }

    /// <summary>The number of entries.</summary>
    public int Size { get; }

    /// <summary>The declared structure.</summary>
    public TimeDependence Dependence { get; }

    internal SourceTerm[] Terms { get; }

    /// <summary>The sum of two right-hand sides, which keeps their structure.</summary>
    public static RightHandSide operator +(RightHandSide left, RightHandSide right)
    {
        Require.NotNull(right);
        Require.NotNull(left);
        Require.Size(right.Size, left.Size, nameof(right));
        return new RightHandSide(left.Size, [.. left.Terms, .. right.Terms]);
    }

    /// <summary>A vector that does not change.</summary>
    public static RightHandSide Constant(ReadOnlySpan<double> vector) => FromTerm(null, vector);

    /// <summary>weight(t) times a constant vector.</summary>
    public static RightHandSide Scaled(Func<double, double> weight, ReadOnlySpan<double> vector) =>
        FromTerm(Require.NotNull(weight), vector);

    /// <summary>Any function of time. <paramref name="fill"/> gets the time and a zeroed vector to write to.</summary>
    public static RightHandSide General(int size, Action<double, Span<double>> fill) =>
        new(Require.AtLeast(size, 0), [new SourceTerm { Fill = Require.NotNull(fill) }]);

    /// <summary>
    /// The same function, marked as the effect of prescribed boundary values. Galerkin schemes sample such terms where
    /// they sample A, because averaging them over a step would cost an order of accuracy.
    /// </summary>
    public RightHandSide AsBoundaryValues() =>
        new(Size, [.. Terms.Select(term => term with { IsBoundaryValue = true })]);

    private static TimeDependence DependenceOf(SourceTerm[] terms)
    {
        if (terms.Any(term => term.Fill is not null))
        {
            return TimeDependence.General;
        }

        return terms.Any(term => term.Weight is not null) ? TimeDependence.Separable : TimeDependence.Constant;
    }

    private static RightHandSide FromTerm(Func<double, double>? weight, ReadOnlySpan<double> vector)
    {
        double[] entries = Require.FiniteCopy(vector);

        // Only the entries from the first nonzero one to the last are stored. A term that is zero here stays, since
        // other processes may hold entries of it, and all must have the same terms.
        int first = Math.Max(vector.IndexOfAnyExcept(0), 0);
        int last = vector.LastIndexOfAnyExcept(0);
        var term = new SourceTerm
        {
            Weight = weight,
            Offset = first,
            Entries = entries[first..(last + 1)],
        };
        return new RightHandSide(vector.Length, [term]);
    }
}
