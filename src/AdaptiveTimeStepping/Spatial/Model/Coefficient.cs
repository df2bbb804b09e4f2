using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// A function of position and time that knows its structure: a sum of products g(t) · s(x), plus a general remainder.
/// Each s(x) is sampled once, and only the remainder at every step. It is immutable; a <see cref="double"/> converts to
/// it. A function of fewer coordinates than a grid has is constant along the others.
/// </summary>
/// <remarks>One that is made from <see cref="Solution"/> or <see cref="Field"/> depends on the solution too.</remarks>
public partial class Coefficient
{
    private Coefficient(Formula formula)
    {
        Coefficient[] data = [.. formula.Data];
        Formula = formula;
        Terms = [];
        Dimensions = data.Select(datum => datum.Dimensions).Append(1).Max();
        Breakpoints = [.. data.SelectMany(datum => datum.Breakpoints).Distinct()];
        RegionLists = [.. data.SelectMany(datum => datum.RegionLists).Distinct()];
        bool isConstant = Array.TrueForAll(data, datum => datum.Dependence == TimeDependence.Constant);
        Dependence = isConstant ? TimeDependence.Constant : TimeDependence.General;
    }

    private Coefficient(
        ReadOnlySpan<CoefficientTerm> terms,
        Func<double, double, double>? remainder = null,
        Func<Point, double, double>? pointRemainder = null
    )
    {
        Terms = Merge(terms);
        Remainder = remainder;
        PointRemainder = pointRemainder;
        if (remainder is not null)
        {
            PointRemainder ??= (point, t) => remainder(point.X, t);
            Dependence = TimeDependence.General;
        }
        else
        {
            bool varies = Array.Exists(Terms, term => term.Time is not null);
            Dependence = varies ? TimeDependence.Separable : TimeDependence.Constant;
        }
    }

    /// <summary>How it changes with time.</summary>
    public TimeDependence Dependence { get; }

    /// <summary>One term for each distinct function of time.</summary>
    internal CoefficientTerm[] Terms { get; }

    /// <summary>The general part on the x axis, which is all that one dimension needs.</summary>
    internal Func<double, double, double>? Remainder { get; }

    /// <summary>The general part anywhere.</summary>
    internal Func<Point, double, double>? PointRemainder { get; }

    /// <summary>All of it, if it depends on the solution. It then has no terms and no remainder.</summary>
    internal Formula? Formula { get; }

    internal bool IsNonlinear => Formula is not null;

    /// <summary>The fewest dimensions that a grid must have for it.</summary>
    internal int Dimensions { get; private init; } = 1;

    /// <summary>Those of every <see cref="TimeSeries"/> that it was made from.</summary>
    internal double[] Breakpoints { get; private init; } = [];

    internal bool IsZero => Terms.Length == 0 && Remainder is null && !IsNonlinear;

    /// <summary>Whether it is the same everywhere, so that one value at each time will do.</summary>
    internal bool IsUniform => Remainder is null && !IsNonlinear && Array.TrueForAll(Terms, term => term.IsUniform);

    /// <summary>The same as <see cref="Constant"/>.</summary>
    public static implicit operator Coefficient(double value) => Constant(value);

    /// <summary>The sum, which keeps the structure.</summary>
    public static Coefficient operator +(Coefficient left, Coefficient right) =>
        Traced(both => Add(both[0], both[1]), Require.NotNull(left), Require.NotNull(right));

    /// <summary>The product, which keeps the structure unless a factor is general.</summary>
    public static Coefficient operator *(Coefficient left, Coefficient right) =>
        Traced(both => Multiply(both[0], both[1]), Require.NotNull(left), Require.NotNull(right));

    /// <summary>The negative, which keeps the structure.</summary>
    public static Coefficient operator -(Coefficient value) => -1 * value;

    /// <summary>The difference, which keeps the structure.</summary>
    public static Coefficient operator -(Coefficient left, Coefficient right) =>
        Traced(both => Subtract(both[0], both[1]), Require.NotNull(left), Require.NotNull(right));

    /// <summary>The same value everywhere and always.</summary>
    public static Coefficient Constant(double value) => new([new(value)]);

    /// <summary>
    /// A function of x, whatever its argument is called: for one of y, write <c>(x, y) => …</c>. It may jump at nodes
    /// of the grid.
    /// </summary>
    [OverloadResolutionPriority(1)]
    public static Coefficient OfSpace(Func<double, double> value) => new([new(1, Space: Require.NotNull(value))]);

    /// <summary>A function of (x, y). It may jump across lines of the grid.</summary>
    public static Coefficient OfSpace(Func<double, double, double> value) =>
        OfPoint(2, value, point => value(point.X, point.Y));

    /// <summary>A function of (x, y, z). It may jump across planes of the grid.</summary>
    public static Coefficient OfSpace(Func<double, double, double, double> value) =>
        OfPoint(3, value, point => value(point.X, point.Y, point.Z));

    /// <summary>A function of t.</summary>
    public static Coefficient OfTime(Func<double, double> value) =>
        new([new(1, Time: Require.NotNull(value))]) { Breakpoints = [.. TimeSeries.BreakpointsOf(value)] };

    /// <summary>
    /// Any function of (x, t). Sums and products of <see cref="OfSpace(Func{double, double})"/> and
    /// <see cref="OfTime"/> are much faster.
    /// </summary>
    [OverloadResolutionPriority(1)]
    public static Coefficient OfSpaceTime(Func<double, double, double> value) => new([], Require.NotNull(value));

    /// <summary>
    /// Any function of (x, y, t). Sums and products of functions of space and of time are much faster.
    /// </summary>
    public static Coefficient OfSpaceTime(Func<double, double, double, double> value) =>
        OfPointAndTime(2, value, (point, t) => value(point.X, point.Y, t));

    /// <summary>
    /// Any function of (x, y, z, t). Sums and products of functions of space and of time are much faster.
    /// </summary>
    public static Coefficient OfSpaceTime(Func<double, double, double, double, double> value) =>
        OfPointAndTime(3, value, (point, t) => value(point.X, point.Y, point.Z, t));

    /// <summary>
    /// <paramref name="values"/>[i] from <paramref name="edges"/>[i] to <paramref name="edges"/>[i + 1]. The outer
    /// layers go on beyond the ends.
    /// </summary>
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
    /// <exception cref="InvalidOperationException">It depends on the solution.</exception>
    public double ValueAt(double x, double t)
    {
        Within(1, "coefficient");
        RequireLinear();
        double sum = Remainder?.Invoke(x, t) ?? 0;
        foreach (CoefficientTerm term in Terms)
        {
            sum += term.SpaceAt(x) * term.TimeAt(t);
        }

        return sum;
    }

    /// <summary>The value at a position in the plane and a time.</summary>
    public double ValueAt(double x, double y, double t) => Within(2, "coefficient").ValueAt(new Point(x, y, 0), t);

    /// <summary>The value at a position in space and a time.</summary>
    public double ValueAt(double x, double y, double z, double t) => ValueAt(new Point(x, y, z), t);

    internal double ValueAt(Point point, double t)
    {
        RequireLinear();
        double sum = PointRemainder?.Invoke(point, t) ?? 0;
        foreach (CoefficientTerm term in Terms)
        {
            sum += term.SpaceAt(point) * term.TimeAt(t);
        }

        return sum;
    }

    /// <summary>Itself, if it needs no more than so many coordinates.</summary>
    internal Coefficient Within(int dimensions, string name)
    {
        if (dimensions > 1 && Formula is not null && Formula.Variables.Any(variable => variable.IsGradient))
        {
            throw new ArgumentException($"{name} depends on the gradient, which it may only in one dimension.", name);
        }

        if (dimensions == 1)
        {
            WithoutRegions(name);
        }

        return Dimensions <= dimensions ? this : throw TooManyCoordinates(dimensions, name);
    }

    /// <summary>The same with its functions of time as a run sees them.</summary>
    internal Coefficient Replayed(RunHistory history)
    {
        if (Dependence == TimeDependence.Constant)
        {
            return this;
        }

        if (Formula is not null)
        {
            return new(
                Formula.Map(leaf => leaf is Datum datum ? new Datum(datum.Coefficient.Replayed(history)) : leaf)
            );
        }

        CoefficientTerm[] terms = Array.ConvertAll(Terms, term =>
            term.Time is null ? term : term with { Time = history.Replay(term.Time) }
        );
        return Combine(this, this, terms, Remainder, PointRemainder);
    }

    /// <summary>The general part alone.</summary>
    internal Coefficient WithoutTerms() => Combine(this, this, [], Remainder, PointRemainder);

    /// <summary>Its values at one point: a number or a single function of time.</summary>
    internal Coefficient At(Point point)
    {
        if (Dependence == TimeDependence.Constant)
        {
            return ValueAt(point, 0);
        }

        bool isFunctionOfTime = Remainder is null && Terms is [{ Scale: 1, IsUniform: true }];
        return isFunctionOfTime ? this : OfTime(t => ValueAt(point, t));
    }

    private static Coefficient Add(Coefficient left, Coefficient right)
    {
        if (left.IsNonlinear || right.IsNonlinear)
        {
            return FromFormula(left.AsFormula() + right.AsFormula());
        }

        return Combine(
            left,
            right,
            [.. left.Terms, .. right.Terms],
            Sum(left.Remainder, right.Remainder),
            Sum(left.PointRemainder, right.PointRemainder)
        );
    }

    private static Coefficient Subtract(Coefficient left, Coefficient right) =>
        right.IsNonlinear ? FromFormula(left.AsFormula() - right.AsFormula()) : left + -right;

    private static Coefficient Multiply(Coefficient left, Coefficient right)
    {
        if (left.IsZero || right.IsZero)
        {
            return 0;
        }

        if (left.IsNonlinear || right.IsNonlinear)
        {
            return FromFormula(left.AsFormula() * right.AsFormula());
        }

        if (left.Remainder is null && right.Remainder is null)
        {
            CoefficientTerm[] products = [.. left.Terms.SelectMany(term => right.Terms.Select(term.Times))];
            return Combine(left, right, products, null, null);
        }

        return Combine(
            left,
            right,
            [],
            (x, t) => left.ValueAt(x, t) * right.ValueAt(x, t),
            (point, t) => left.ValueAt(point, t) * right.ValueAt(point, t)
        );
    }

    /// <summary>One term for each function of time, without those that cancel.</summary>
    private static CoefficientTerm[] Merge(ReadOnlySpan<CoefficientTerm> terms)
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
        return [.. merged];
    }

    private static Func<T, double, double>? Sum<T>(Func<T, double, double>? left, Func<T, double, double>? right) =>
        left is null || right is null ? left ?? right : (position, t) => left(position, t) + right(position, t);

    private static Coefficient OfPoint(int dimensions, Delegate value, Func<Point, double> atPoint)
    {
        Require.NotNull(value);
        return new([new(1, Field: atPoint)]) { Dimensions = dimensions };
    }

    private static Coefficient OfPointAndTime(int dimensions, Delegate value, Func<Point, double, double> atPoint)
    {
        Require.NotNull(value);
        return new([], (x, t) => atPoint(new Point(x, 0, 0), t), atPoint) { Dimensions = dimensions };
    }

    private static Coefficient Combine(
        Coefficient left,
        Coefficient right,
        CoefficientTerm[] terms,
        Func<double, double, double>? remainder,
        Func<Point, double, double>? pointRemainder
    ) =>
        new(terms, remainder, pointRemainder)
        {
            Dimensions = Math.Max(left.Dimensions, right.Dimensions),
            Breakpoints = [.. left.Breakpoints.Union(right.Breakpoints)],
            RegionLists = [.. left.RegionLists.Union(right.RegionLists)],
        };

    private void RequireLinear()
    {
        if (IsNonlinear)
        {
            throw new InvalidOperationException(
                "This coefficient depends on the solution, so a position and a time do not give it a value."
            );
        }
    }

    private ArgumentException TooManyCoordinates(int dimensions, string name) =>
        new(
            $"{name} is a function of {Point.Names(Dimensions)}, but a position here is only "
                + $"{Point.Names(dimensions)}. For a function of time too, use OfSpaceTime.",
            name
        );
}
