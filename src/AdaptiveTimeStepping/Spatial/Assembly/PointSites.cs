namespace AdaptiveTimeStepping;

/// <summary>Sites that are all at one point, where any coefficient is a single function of time.</summary>
internal sealed class PointSites(Point point, int dimensions, int count) : ISites
{
    public Point Point => point;

    public int Count => count;

    public int Dimensions => dimensions;

    public string Place(int index) => point.Describe(dimensions);

    public void SampleTerm(CoefficientTerm term, Span<double> result) => result.Fill(term.SpaceAt(point));

    public void SampleRemainder(Coefficient coefficient, double t, Span<double> result) =>
        result.Fill(coefficient.PointRemainder!(point, t));

    public void SampleWhole(Coefficient coefficient, double t, Span<double> result) =>
        result.Fill(coefficient.ValueAt(point, t));

    /// <summary>The checked value at the point.</summary>
    public double Read(NamedCoefficient data, double t)
    {
        double value = data.Coefficient.ValueAt(point, t);
        return data.Rule.Allows(value) ? value : throw data.Rule.Failure(value, Place(0), t);
    }
}
