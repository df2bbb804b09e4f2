namespace AdaptiveTimeStepping;

/// <summary>The sites of a nonlinear term that reads by stencils.</summary>
internal sealed class DifferenceSites : TermSites
{
    private readonly Differences _sites;
    private readonly Dictionary<Variable, Stencils> _stencils = [];

    /// <param name="sites">The stencils.</param>
    /// <param name="counts">Whether the gain of a node is needed.</param>
    public DifferenceSites(Differences sites, Func<int, bool> counts)
        : base(
            sites.Points,
            [.. sites.Weights.Select((weight, site) => FeedsAny(sites.Feeds[site], counts) ? weight : 0)]
        ) => _sites = sites;

    public override void Read(Variable variable, double[] nodal, int offset, Span<double> result)
    {
        Stencils stencils = StencilsOf(variable);
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = stencils.Apply(offset + i, nodal);
        }
    }

    public override void AddGains(ReadOnlySpan<double> values, int offset, double[] gains)
    {
        for (int i = 0; i < values.Length; i++)
        {
            foreach ((int node, double share) in _sites.Feeds[offset + i])
            {
                gains[node] += share * values[i];
            }
        }
    }

    public override void AddDerivatives(
        Variable variable,
        ReadOnlySpan<double> derivatives,
        int offset,
        MatrixArrays matrix
    )
    {
        Stencils stencils = StencilsOf(variable);
        var entries = new NodeEntries(
            matrix,
            ((ScatteredJacobian.Block)matrix).Rows,
            ((ScatteredJacobian.Block)matrix).Columns
        );
        for (int i = 0; i < derivatives.Length; i++)
        {
            if (derivatives[i] != 0)
            {
                _sites.AddEntries(offset + i, derivatives[i], stencils, entries);
            }
        }
    }

    private static bool FeedsAny(ReadOnlySpan<NodeWeight> feeds, Func<int, bool> counts)
    {
        foreach (NodeWeight feed in feeds)
        {
            if (counts(feed.Node))
            {
                return true;
            }
        }

        return false;
    }

    private Stencils StencilsOf(Variable variable) =>
        _stencils.TryGetValue(variable, out Stencils? known)
            ? known
            : _stencils[variable] = _sites.StencilsOf(variable);
}
