namespace AdaptiveTimeStepping;

/// <summary>
/// Sites at which every kind of data is sampled in the same way, as a function of a point and a time.
/// </summary>
internal abstract class FunctionSites(int dimensions) : ISites
{
    public abstract int Count { get; }

    public int Dimensions => dimensions;

    public string Place(int index) => PointOf(index).Describe(dimensions);

    public virtual void SampleTerm(CoefficientTerm term, Span<double> result) =>
        Sample((point, _) => term.SpaceAt(point), 0, result);

    public void SampleRemainder(Coefficient coefficient, double t, Span<double> result) =>
        Sample(coefficient.PointRemainder!, t, result);

    public void SampleWhole(Coefficient coefficient, double t, Span<double> result) =>
        Sample(coefficient.ValueAt, t, result);

    public abstract void Sample(Func<Point, double, double> data, double t, Span<double> result);

    /// <summary>The position of a sample, for a message.</summary>
    public abstract Point PointOf(int index);
}
