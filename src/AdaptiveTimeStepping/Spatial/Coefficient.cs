namespace AdaptiveTimeStepping;

/// <summary>
/// A function of position and time that knows its structure: a sum of products g(t) · s(x), plus a general remainder.
/// Each s(x) is sampled once, and only the remainder at every step. It is immutable; a <see cref="double"/> converts to it.
/// </summary>
public sealed class Coefficient
{
    private Coefficient(ReadOnlySpan<CoefficientTerm> terms, Func<double, double, double>? remainder = null)
    {
        List<CoefficientTerm> merged = [];
        foreach (CoefficientTerm term in terms)
        {
            int same = merged.FindIndex(other => other.Time == term.Time);
            if (same < 0)
            {
                merged.Add(term);
            }
            else
            {
                merged[same] = merged[same].Plus(term);
            }
        }

        merged.RemoveAll(term => term.Scale == 0);
        (Terms, Remainder) = ([.. merged], remainder);
        Dependence = remainder is not null ? TimeDependence.General
            : merged.Exists(term => term.Time is not null) ? TimeDependence.Separable : TimeDependence.Constant;
    }

    /// <summary>How it changes with time.</summary>
    public TimeDependence Dependence { get; }

    /// <summary>One term for each distinct function of time.</summary>
    internal CoefficientTerm[] Terms { get; }

    internal Func<double, double, double>? Remainder { get; }

    internal bool IsZero => Terms.Length == 0 && Remainder is null;

    /// <summary>The same as <see cref="Constant"/>.</summary>
    public static implicit operator Coefficient(double value) => Constant(value);

    /// <summary>The sum, which keeps the structure.</summary>
    public static Coefficient operator +(Coefficient left, Coefficient right)
    {
        Func<double, double, double>? first = Require.NotNull(left).Remainder, second = Require.NotNull(right).Remainder;
        return new([.. left.Terms, .. right.Terms], first is null || second is null ? first ?? second : (x, t) => first(x, t) + second(x, t));
    }

    /// <summary>The product, which keeps the structure unless a factor is general.</summary>
    public static Coefficient operator *(Coefficient left, Coefficient right) =>
        Require.NotNull(left).IsZero | Require.NotNull(right).IsZero ? 0
        : left.Remainder is null && right.Remainder is null ? new([.. left.Terms.SelectMany(term => right.Terms.Select(term.Times))])
        : OfSpaceTime((x, t) => left.ValueAt(x, t) * right.ValueAt(x, t));

    /// <summary>The negative, which keeps the structure.</summary>
    public static Coefficient operator -(Coefficient value) => -1 * value;

    /// <summary>The difference, which keeps the structure.</summary>
    public static Coefficient operator -(Coefficient left, Coefficient right) => left + -right;

    /// <summary>The same value everywhere and always.</summary>
    public static Coefficient Constant(double value) => new([new(value)]);

    /// <summary>A function of x. It may jump at nodes of the grid.</summary>
    public static Coefficient OfSpace(Func<double, double> value) => new([new(1, Space: Require.NotNull(value))]);

    /// <summary>A function of t.</summary>
    public static Coefficient OfTime(Func<double, double> value) => new([new(1, Time: Require.NotNull(value))]);

    /// <summary>Any function of (x, t). Sums and products of <see cref="OfSpace"/> and <see cref="OfTime"/> are much faster.</summary>
    public static Coefficient OfSpaceTime(Func<double, double, double> value) => new([], Require.NotNull(value));

    /// <summary><paramref name="values"/>[i] from <paramref name="edges"/>[i] to <paramref name="edges"/>[i + 1]. The outer layers go on beyond the ends.</summary>
    public static Coefficient Layered(IReadOnlyList<double> edges, IReadOnlyList<double> values)
    {
        double[] interfaces = Grid1D.Increasing(edges, nameof(edges))[1..^1];
        double[] layers = Require.FiniteCopy([.. Require.NotNull(values)], nameof(values));
        Require.Size(layers.Length, interfaces.Length + 1, nameof(values));
        return OfSpace(x =>
        {
            int index = Array.BinarySearch(interfaces, x);
            return layers[index < 0 ? ~index : index + 1];
        });
    }

    /// <summary>The value at a position and a time.</summary>
    public double ValueAt(double x, double t)
    {
        double sum = Remainder?.Invoke(x, t) ?? 0;
        foreach (CoefficientTerm term in Terms)
        {
            sum += term.SpaceAt(x) * term.TimeAt(t);
        }

        return sum;
    }
}
