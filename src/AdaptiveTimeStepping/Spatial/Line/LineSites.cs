namespace AdaptiveTimeStepping;

/// <summary>Sites on a line, where a coefficient is a function of x and t.</summary>
internal abstract class LineSites : ISites
{
    public abstract int Count { get; }

    public int Dimensions => 1;

    public string Place(int index) => new Point(Position(index)).Describe(Dimensions);

    public void SampleTerm(CoefficientTerm term, Span<double> result) => Sample((x, _) => term.SpaceAt(x), 0, result);

    public void SampleRemainder(Coefficient coefficient, double t, Span<double> result) =>
        Sample(coefficient.Remainder!, t, result);

    public void SampleWhole(Coefficient coefficient, double t, Span<double> result) =>
        Sample(coefficient.ValueAt, t, result);

    protected abstract double Position(int index);

    protected abstract void Sample(Func<double, double, double> data, double t, Span<double> result);
}
