namespace AdaptiveTimeStepping;

/// <summary>For each of some sites, the weights of a few nodes. A weight of zero stands for no node.</summary>
internal sealed class Stencils
{
    private readonly NodeWeight[] _entries;
    private readonly int _width;

    /// <param name="sites">The number of sites.</param>
    /// <param name="width">The number of nodes at each.</param>
    /// <param name="entry">Gives one of those, from the site and the place in its stencil.</param>
    public Stencils(int sites, int width, Func<int, int, NodeWeight> entry)
    {
        _width = width;
        _entries = new NodeWeight[checked(sites * width)];
        for (int site = 0; site < sites; site++)
        {
            for (int place = 0; place < width; place++)
            {
                _entries[(site * width) + place] = entry(site, place);
            }
        }
    }

    public ReadOnlySpan<NodeWeight> this[int site] => _entries.AsSpan(site * _width, _width);

    /// <summary>Stencils that have the same weights, at fixed distances from one node of each site.</summary>
    public static Stencils Around(int[] origins, params NodeWeight[] offsets) =>
        new(origins.Length, offsets.Length, (site, place) =>
            offsets[place] with
            {
                Node = origins[site] + offsets[place].Node,
            }
        );

    /// <summary>The value of one node at each site.</summary>
    public static Stencils At(int[] nodes) => Around(nodes, new NodeWeight(0, 1));

    /// <summary>The weighted sum of the values at a site's nodes.</summary>
    public double Apply(int site, double[] nodal)
    {
        double sum = 0;
        foreach ((int node, double weight) in this[site])
        {
            sum += weight * nodal[node];
        }

        return sum;
    }
}
