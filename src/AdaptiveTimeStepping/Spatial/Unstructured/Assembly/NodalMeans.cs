namespace AdaptiveTimeStepping;

/// <summary>
/// A site for each of some nodes, where a sample is the mean over the node's lumped share of a region.
/// </summary>
internal sealed class NodalMeans : FunctionSites
{
    private readonly MeshSites _region;
    private readonly int[] _siteOfNode;
    private readonly int[] _nodes;

    /// <param name="region">The quadrature points of the region.</param>
    /// <param name="siteOfNode">For every node of the mesh, its site; negative for none.</param>
    /// <param name="nodes">A node of each site.</param>
    public NodalMeans(MeshSites region, int[] siteOfNode, int[] nodes)
        : base(region.Dimensions)
    {
        _region = region;
        _siteOfNode = siteOfNode;
        _nodes = nodes;
        Weights = new double[nodes.Length];
        region.AddShares(new Samples(1), isLumped: true, siteOfNode, Weights);
    }

    public override int Count => _nodes.Length;

    /// <summary>The volume or area of each share.</summary>
    public double[] Weights { get; }

    public override void Sample(Func<Point, double, double> data, double t, Span<double> result)
    {
        using var samples = new Borrowed(_region.Count);
        _region.Sample(data, t, samples.Span);
        result.Clear();
        _region.AddShares(new Samples(samples.Span), isLumped: true, _siteOfNode, result);
        for (int i = 0; i < Count; i++)
        {
            // A side on the axis of a cylinder has no area.
            result[i] = Weights[i] > 0 ? result[i] / Weights[i] : 0;
        }
    }

    public override Point PointOf(int index) => _region.Space.PointOf(_nodes[index]);
}
