namespace AdaptiveTimeStepping;

/// <summary>The places at which a coefficient is sampled, in any dimension.</summary>
internal interface ISampler
{
    int Count { get; }

    int Dimensions { get; }

    /// <summary>The position of a sample, for a message.</summary>
    string Place(int index);

    /// <summary>Writes a term's function of space.</summary>
    void SampleTerm(CoefficientTerm term, Span<double> result);

    /// <summary>Writes the general part of a coefficient that has one.</summary>
    void SampleRemainder(Coefficient coefficient, double t, Span<double> result);
}
