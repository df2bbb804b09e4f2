namespace AdaptiveTimeStepping;

/// <summary>The places at which a coefficient is sampled.</summary>
internal interface ISites
{
    int Count { get; }

    double Position(int index);

    void Sample(Func<double, double, double> data, double t, Span<double> result);
}
