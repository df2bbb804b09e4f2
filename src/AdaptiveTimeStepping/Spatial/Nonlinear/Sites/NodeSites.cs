namespace AdaptiveTimeStepping;

/// <summary>Sites that each read one node and add to it, for a term that reads no gradient.</summary>
internal class NodeSites(ISites points, double[] weights, int[] nodes) : TermSites(points, weights)
{
    protected int[] Nodes => nodes;

    public override void Read(Variable variable, double[] nodal, int offset, Span<double> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = nodal[nodes[offset + i]];
        }
    }

    public sealed override void AddGains(ReadOnlySpan<double> values, int offset, double[] gains)
    {
        for (int i = 0; i < values.Length; i++)
        {
            gains[nodes[offset + i]] += values[i];
        }
    }

    public override void AddDerivatives(
        Variable variable,
        ReadOnlySpan<double> derivatives,
        int offset,
        MatrixArrays matrix
    ) => AddGains(derivatives, offset, matrix.Sums);
}
