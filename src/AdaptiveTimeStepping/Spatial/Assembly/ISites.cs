namespace AdaptiveTimeStepping;

/// <summary>The places at which a coefficient is sampled. A sample may be a mean over several points.</summary>
internal interface ISites
{
    int Count { get; }

    int Dimensions { get; }

    /// <summary>The position of a sample, for a message.</summary>
    string Place(int index);

    /// <summary>Writes a term's function of space.</summary>
    void SampleTerm(CoefficientTerm term, Span<double> result);

    /// <summary>Writes the general part of a coefficient that has one.</summary>
    void SampleRemainder(Coefficient coefficient, double t, Span<double> result);

    /// <summary>Writes a whole coefficient, for a single use.</summary>
    void SampleWhole(Coefficient coefficient, double t, Span<double> result);
}
