namespace AdaptiveTimeStepping;

/// <summary>A leaf of a formula that has a given value at each of the sites for which the formula was made.</summary>
internal sealed record SiteValues(double[] Values) : Formula
{
    public override double ValueAt(Point point, double t, Func<Variable, double> solution) =>
        throw new NotSupportedException();
}
