namespace AdaptiveTimeStepping;

/// <summary>scale · space(x) · time(t); a missing function means 1.</summary>
internal readonly record struct CoefficientTerm(double Scale, Func<double, double>? Space = null, Func<double, double>? Time = null)
{
    public double SpaceAt(double x) => Scale * (Space?.Invoke(x) ?? 1);

    public double TimeAt(double t) => Time?.Invoke(t) ?? 1;

    public CoefficientTerm Times(CoefficientTerm other) => new(Scale * other.Scale, Product(Space, other.Space), Product(Time, other.Time));

    /// <summary>The sum with a term that has the same function of time.</summary>
    public CoefficientTerm Plus(CoefficientTerm other)
    {
        CoefficientTerm self = this;
        return Space == other.Space ? this with { Scale = Scale + other.Scale } : new(1, x => self.SpaceAt(x) + other.SpaceAt(x), Time);
    }

    private static Func<double, double>? Product(Func<double, double>? left, Func<double, double>? right) =>
        left is null || right is null ? left ?? right : value => left(value) * right(value);
}
