namespace AdaptiveTimeStepping;

/// <summary>
/// The value of a coefficient at each site, or one value for all sites. The default is zero everywhere.
/// </summary>
internal readonly ref struct Samples
{
    public Samples(ReadOnlySpan<double> values) => Values = values;

    public Samples(double uniform) => Uniform = uniform;

    /// <summary>Empty if the samples are uniform.</summary>
    public ReadOnlySpan<double> Values { get; }

    public double Uniform { get; }

    public bool IsUniform => Values.IsEmpty;

    public bool IsZero => IsUniform && Uniform == 0;

    public double this[int site] => IsUniform ? Uniform : Values[site];

    /// <summary>Fills the result with the samples from a site on.</summary>
    public void CopyTo(int first, Span<double> result)
    {
        if (IsUniform)
        {
            result.Fill(Uniform);
        }
        else
        {
            Values.Slice(first, result.Length).CopyTo(result);
        }
    }
}
