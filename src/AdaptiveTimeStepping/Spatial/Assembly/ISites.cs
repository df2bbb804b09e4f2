namespace AdaptiveTimeStepping;

/// <summary>The places on a line at which a coefficient is sampled.</summary>
internal interface ISites : ISampler
{
    int ISampler.Dimensions => 1;

    double Position(int index);

    void Sample(Func<double, double, double> data, double t, Span<double> result);

    string ISampler.Place(int index) => FormattableString.Invariant($"x = {Position(index)}");

    void ISampler.SampleTerm(CoefficientTerm term, Span<double> result) => Sample((x, _) => term.SpaceAt(x), 0, result);

    void ISampler.SampleRemainder(Coefficient coefficient, double t, Span<double> result) =>
        Sample(coefficient.Remainder!, t, result);
}
