namespace AdaptiveTimeStepping;

/// <summary>The least and the greatest value of a solution, of which one may be missing.</summary>
internal sealed record Bounds(Coefficient? Lower, Coefficient? Upper)
{
    public IEnumerable<Coefficient> Data => new[] { Lower, Upper }.OfType<Coefficient>();

    public double LowerAt(Point point, double t) =>
        Lower is null ? double.NegativeInfinity : Tightest(Lower, point, t, Math.Max);

    public double UpperAt(Point point, double t) =>
        Upper is null ? double.PositiveInfinity : Tightest(Upper, point, t, Math.Min);

    /// <summary>Between two steps the interpolant can pass a bound by its own error. This takes that back.</summary>
    public double Confine(Point point, double t, double value) =>
        Math.Min(Math.Max(value, LowerAt(point, t)), UpperAt(point, t));

    /// <summary>A node between regions must meet the bounds of all of them.</summary>
    private static double Tightest(Coefficient bound, Point point, double t, Func<double, double, double> tighter)
    {
        double value = bound.ValueAt(point, t);
        foreach (Zone other in point.Zone?.Others ?? [])
        {
            value = tighter(value, bound.ValueAt(point with { Zone = other }, t));
        }

        return value;
    }
}
