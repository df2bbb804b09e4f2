namespace AdaptiveTimeStepping;

/// <summary>A site at every node, for a term that reads no gradient.</summary>
internal sealed class VolumeSites(ISites points, double[] weights) : TermSites(points, weights)
{
    public override void Read(Variable variable, double[] nodal, int offset, Span<double> result) =>
        nodal.AsSpan(offset, result.Length).CopyTo(result);

    public override void AddGains(ReadOnlySpan<double> values, int offset, double[] gains) =>
        AddTo(gains, offset, 1, values);

    public override void AddDerivatives(
        Variable variable,
        ReadOnlySpan<double> derivatives,
        int offset,
        MatrixArrays matrix
    ) => AddTo(matrix.Sums, offset, 1, derivatives);
}
