namespace AdaptiveTimeStepping;

// The part of the algebra that goes beyond sums and products, and the solution as a term in it.
public partial class Coefficient
{
    private static readonly Coefficient Position = OfSpace(x => x);

    /// <summary>
    /// The solution u. An equation with a coefficient that is made from it is nonlinear. In a coupled system it is the
    /// field in whose equation it stands.
    /// </summary>
    public static Coefficient Solution { get; } = new(new Variable(Variable.OwnField));

    /// <summary>∂u/∂x, in one dimension.</summary>
    public static Coefficient Gradient { get; } = new(new Variable(Variable.OwnField, IsGradient: true));

    /// <summary>
    /// The time, as the lambdas of <see cref="OfSolution(Func{double, double, double, double})"/> get it.
    /// </summary>
    internal static Coefficient Time { get; } = OfTime(t => t);

    /// <summary>The quotient.</summary>
    public static Coefficient operator /(Coefficient left, Coefficient right) =>
        Traced(both => Divide(both[0], both[1]), Require.NotNull(left), Require.NotNull(right));

    /// <summary>A field of a coupled system, numbered from 0.</summary>
    public static Coefficient Field(int index) => new(new Variable(Require.AtLeast(index, 0)));

    /// <summary>∂u/∂x of a field of a coupled system.</summary>
    public static Coefficient FieldGradient(int index) =>
        new(new Variable(Require.AtLeast(index, 0), IsGradient: true));

    /// <summary>Any function of the solution. One that is written in the algebra is faster.</summary>
    public static Coefficient OfSolution(Func<double, double> value) => Of(Solution, Require.NotNull(value));

    /// <summary>Any function of (x, t, u).</summary>
    public static Coefficient OfSolution(Func<double, double, double, double> value) =>
        Of(Position, Time, Solution, Require.NotNull(value));

    /// <summary>Any function of (x, t, u, ∂u/∂x), in one dimension.</summary>
    public static Coefficient OfSolution(Func<double, double, double, double, double> value)
    {
        Require.NotNull(value);
        return Apply(new Lambda(a => value(a[0], a[1], a[2], a[3])), Position, Time, Solution, Gradient);
    }

    /// <summary>Any function of a coefficient, such as a field.</summary>
    public static Coefficient Of(Coefficient argument, Func<double, double> value) =>
        Apply(new UnaryLambda(Require.NotNull(value)), Require.NotNull(argument));

    /// <summary>Any function of two coefficients.</summary>
    public static Coefficient Of(Coefficient first, Coefficient second, Func<double, double, double> value)
    {
        Require.NotNull(value);
        return Apply(new Lambda(a => value(a[0], a[1])), Require.NotNull(first), Require.NotNull(second));
    }

    /// <summary>Any function of three coefficients.</summary>
    public static Coefficient Of(
        Coefficient first,
        Coefficient second,
        Coefficient third,
        Func<double, double, double, double> value
    )
    {
        Require.NotNull(value);
        var function = new Lambda(a => value(a[0], a[1], a[2]));
        return Apply(function, Require.NotNull(first), Require.NotNull(second), Require.NotNull(third));
    }

    /// <summary>A property that is linear between the rows of a table, and constant beyond its ends.</summary>
    /// <param name="argument">What the table is looked up by; usually <see cref="Solution"/>.</param>
    /// <param name="points">Increasing values of the argument.</param>
    /// <param name="values">The property at each.</param>
    public static Coefficient Table(Coefficient argument, IReadOnlyList<double> points, IReadOnlyList<double> values)
    {
        double[] rows = Require.Increasing([.. Require.NotNull(points)], nameof(points));
        double[] entries = Require.FiniteCopy([.. Require.NotNull(values)], nameof(values));
        Require.AtLeast(rows.Length, 1, "points.Count");
        Require.Size(entries.Length, rows.Length, nameof(values));
        return Apply(new PropertyTable(rows, entries), Require.NotNull(argument));
    }

    /// <summary>A power. The base may be negative only if the exponent is a whole number.</summary>
    public static Coefficient Pow(Coefficient value, Coefficient exponent) =>
        Bent(both => Power(both[0], both[1]), Require.NotNull(value), Require.NotNull(exponent));

    /// <summary>The square root.</summary>
    public static Coefficient Sqrt(Coefficient value) => Apply(Operations.Sqrt, Require.NotNull(value));

    /// <summary>The exponential.</summary>
    public static Coefficient Exp(Coefficient value) => Apply(Operations.Exp, Require.NotNull(value));

    /// <summary>The natural logarithm.</summary>
    public static Coefficient Log(Coefficient value) => Apply(Operations.Log, Require.NotNull(value));

    /// <summary>The magnitude.</summary>
    public static Coefficient Abs(Coefficient value) => Apply(Operations.Abs, Require.NotNull(value));

    /// <summary>The smaller of two.</summary>
    public static Coefficient Min(Coefficient first, Coefficient second) =>
        Apply(Operations.Min, Require.NotNull(first), Require.NotNull(second));

    /// <summary>The larger of two.</summary>
    public static Coefficient Max(Coefficient first, Coefficient second) =>
        Apply(Operations.Max, Require.NotNull(first), Require.NotNull(second));

    /// <summary>A function of the coordinate along one axis.</summary>
    internal static Coefficient Along(int axis, Func<double, double> value) =>
        axis == 0 ? OfSpace(value) : OfPoint(axis + 1, value, point => value(point[axis]));

    /// <summary>Applies a linear operation on functions of position, and keeps the structure in time.</summary>
    internal Coefficient Mapped(Func<Func<Point, double>, Func<Point, double>> operation)
    {
        CoefficientTerm[] terms = Array.ConvertAll(Terms, Map);
        return PointRemainder is null
            ? Combine(this, this, terms, null, null)
            : Combine(this, this, terms, (x, t) => General(new Point(x), t), General);

        CoefficientTerm Map(CoefficientTerm term) =>
            term.IsUniform
                ? term with
                {
                    Scale = operation(term.SpaceAt)(default),
                }
                : new(1, Time: term.Time, Field: operation(term.SpaceAt));

        double General(Point point, double t) => operation(at => PointRemainder!(at, t))(point);
    }

    /// <summary>The function of space in one of its terms.</summary>
    internal Coefficient InSpace(int term) => Combine(this, this, [Terms[term] with { Time = null }], null, null);

    /// <summary>The same as <see cref="Abs"/>, but a single product g(t) · s(x) stays one.</summary>
    internal Coefficient Magnitude() =>
        this is { Remainder: null, Terms: [{ Time: { } time }] }
            ? Abs(InSpace(0)) * OfTime(t => Math.Abs(time(t)))
            : Abs(this);

    /// <summary>Itself as a formula, or as a leaf of one.</summary>
    internal Formula AsFormula()
    {
        bool isNumber = IsUniform && Dependence == TimeDependence.Constant;
        return Formula ?? (isNumber ? new Number(ValueAt(default(Point), 0)) : new Datum(this));
    }

    /// <summary>The value at a place where the variables are as <paramref name="solution"/> says.</summary>
    internal double ValueAt(Point point, double t, Func<Variable, double> solution) =>
        Formula?.ValueAt(point, t, solution) ?? ValueAt(point, t);

    /// <summary>A formula as a coefficient. One with no variable keeps as much structure as it can.</summary>
    internal static Coefficient FromFormula(Formula formula) =>
        formula switch
        {
            Number number => number.Value,
            Datum datum => datum.Coefficient,
            _ => formula.Variables.Any() ? new Coefficient(formula) : FromData(formula),
        };

    private static Coefficient Apply(Operation operation, params Coefficient[] arguments) =>
        Bent(all => FromFormula(operation.Of(Array.ConvertAll(all, argument => argument.AsFormula()))), arguments);

    private static Coefficient Divide(Coefficient left, Coefficient right)
    {
        if (left.IsNonlinear || right.IsNonlinear)
        {
            return FromFormula(left.AsFormula() / right.AsFormula());
        }

        // A single product g(t) · s(x) has a reciprocal of the same kind.
        return right is { Remainder: null, Terms: [var term] }
            ? left * Combine(right, right, [term.Reciprocal()], null, null)
            : Apply(Operations.Divide, left, right);
    }

    private static Coefficient Power(Coefficient value, Coefficient exponent) =>
        value.IsNonlinear
            ? FromFormula(Operations.Power(value.AsFormula(), exponent.AsFormula()))
            : Apply(Operations.Pow, value, exponent);

    private static Coefficient FromData(Formula formula)
    {
        var whole = new Coefficient(formula);
        if (whole.Dependence == TimeDependence.Constant)
        {
            CoefficientTerm inSpace =
                whole.Dimensions == 1
                    ? new(1, Space: x => ValueAt(new Point(x), 0))
                    : new(1, Field: point => ValueAt(point, 0));
            return Combine(whole, whole, [inSpace], null, null);
        }

        return formula.DependsOnPosition
            ? Combine(whole, whole, [], (x, t) => ValueAt(new Point(x), t), ValueAt)
            : Combine(whole, whole, [new(1, Time: t => ValueAt(default, t))], null, null);

        double ValueAt(Point point, double t) => formula.ValueAt(point, t, _ => double.NaN);
    }
}
