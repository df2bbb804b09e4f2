namespace AdaptiveTimeStepping;

/// <summary>scale · space(x) · time(t) · field(x, y, z); a missing function means 1.</summary>
internal readonly record struct CoefficientTerm(
    double Scale,
    Func<double, double>? Space = null,
    Func<double, double>? Time = null,
    Func<Point, double>? Field = null
)
{
    public bool IsUniform => Space is null && Field is null;

    /// <summary>Whether its field is known to be the same throughout each <see cref="Zone"/> of a mesh.</summary>
    public bool HasZonalField { get; init; }

    /// <summary>Whether that is so for all of it.</summary>
    public bool IsZonal => Space is null && (Field is null || HasZonalField);

    public double SpaceAt(Point point) => SpaceAt(point.X) * (Field?.Invoke(point) ?? 1);

    public double SpaceAt(double x) => Scale * (Space?.Invoke(x) ?? 1);

    public double TimeAt(double t) => Time?.Invoke(t) ?? 1;

    public CoefficientTerm Times(CoefficientTerm other) =>
        new(Scale * other.Scale, Product(Space, other.Space), Product(Time, other.Time), Product(Field, other.Field))
        {
            HasZonalField = IsZonal && other.IsZonal,
        };

    public CoefficientTerm Reciprocal() =>
        new(1 / Scale, Reciprocal(Space), Reciprocal(Time), Reciprocal(Field)) { HasZonalField = IsZonal };

    /// <summary>The sum with a term that has the same function of time.</summary>
    public CoefficientTerm Plus(CoefficientTerm other)
    {
        if (Space == other.Space && Field == other.Field)
        {
            return this with { Scale = Scale + other.Scale };
        }

        CoefficientTerm self = this;
        return Field is null && other.Field is null
            ? new(1, Space: x => self.SpaceAt(x) + other.SpaceAt(x), Time)
            : new(1, Time: Time, Field: point => self.SpaceAt(point) + other.SpaceAt(point))
            {
                HasZonalField = IsZonal && other.IsZonal,
            };
    }

    public static Func<T, double>? Product<T>(Func<T, double>? left, Func<T, double>? right) =>
        left is null || right is null ? left ?? right : value => left(value) * right(value);

    private static Func<T, double>? Reciprocal<T>(Func<T, double>? function) =>
        function is null ? null : value => 1 / function(value);
}
