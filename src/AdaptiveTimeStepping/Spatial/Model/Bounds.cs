namespace AdaptiveTimeStepping;

/// <summary>The least and the greatest value of a solution, of which one may be missing.</summary>
internal sealed record Bounds(Coefficient? Lower, Coefficient? Upper)
{
    public IEnumerable<Coefficient> Data => new[] { Lower, Upper }.OfType<Coefficient>();

    public double LowerAt(Point point, double t) => Lower?.ValueAt(point, t) ?? double.NegativeInfinity;

    public double UpperAt(Point point, double t) => Upper?.ValueAt(point, t) ?? double.PositiveInfinity;

    /// <summary>Between two steps the interpolant can pass a bound by its own error. This takes that back.</summary>
    public double Confine(Point point, double t, double value) =>
        Math.Min(Math.Max(value, LowerAt(point, t)), UpperAt(point, t));
}
