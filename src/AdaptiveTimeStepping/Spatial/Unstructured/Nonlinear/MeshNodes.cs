namespace AdaptiveTimeStepping;

/// <summary>
/// The nodes of a mesh, as nonlinear terms see them. A term is integrated as its linear kin would be: at the nodes if
/// that is lumped, and otherwise at quadrature points.
/// </summary>
internal sealed class MeshNodes(ElementSet domain) : INodeSet
{
    private readonly MeshSpace _space = domain.Space;

    public int Dimensions => _space.Dimensions;

    public int NodeCount => _space.NodeCount;

    // The fluxes along all axes share them.
    private MeshSites FluxSites => field ??= domain.SitesForTransport(domain.Layout.Form.Transports);

    public Point Position(int node) => _space.PointOf(node);

    public Point OwnSide(int node) => _space.OwnSide(node);

    public int[] NodesOn(BoundaryPart part) => [.. domain.Layout.SidesOf(part).SelectMany(_space.NodesOn).Distinct()];

    public IEnumerable<NonlinearTerm> NonlinearTransport(WeakForm form, int field)
    {
        IEnumerable<NonlinearTerm> alongAxes =
            from along in form.Transports.Index()
            where along.Item.IsNonlinear
            let transport = domain.Layout.ElementTransports(form)[along.Index]
            where transport.HasFlow || !transport.Conductivity.IsZero
            select NonlinearTerm.Flux(field, along.Index, FluxOf(transport), transport);
        NonlinearTerm[] limited = form.LimitsFlux ? [domain.Layout.Edges.Flow(form, field)] : [];
        IEnumerable<NonlinearTerm> crosses = form.Tensor is { IsNonlinear: true } tensor
            ? CrossFluxes(tensor, field)
            : [];
        return
        [
            .. alongAxes,
            .. crosses,
            .. limited,
            .. MeshContacts.Of(domain.Layout, form).SelectMany(contact => contact.NonlinearTerms(field)),
        ];
    }

    private static IEnumerable<NonlinearTerm> CrossFluxes(ConductivityTensor tensor, int field)
    {
        NamedCoefficient[] guards = tensor.Minors();
        foreach ((int first, int second, NamedCoefficient data) in tensor.Crosses)
        {
            Formula flux = -(data.Coefficient.AsFormula() * Coefficient.Gradient.AsFormula());
            yield return new NonlinearTerm(field, flux, [data, .. guards]) { Axis = first, GradientAxis = second };
            yield return new NonlinearTerm(field, flux, [data]) { Axis = second, GradientAxis = first };
            guards = [];
        }
    }

    /// <summary>The conductivity is raised for strong flow, as <see cref="ElementFlow"/> does for degree 2.</summary>
    private static Formula FluxOf(Transport transport)
    {
        Formula conductivity = transport.Conductivity.Coefficient.AsFormula();
        Formula velocity = transport.Velocity.Coefficient.AsFormula();
        Formula needed = 0.5 * Operations.Abs.Of(velocity) * new NodeSpacing();
        if (transport.LinearPart.HasFlow)
        {
            // The upwinding of the linear part counts on the typical conductivity, and so needs no more than that.
            needed = Operations.Min.Of(needed, transport.TypicalConductivity!.Coefficient.AsFormula());
            velocity = 0;
        }

        conductivity = transport.HasFlow ? Operations.Max.Of(conductivity, needed) : conductivity;
        return (velocity * Coefficient.Solution.AsFormula()) - (conductivity * Coefficient.Gradient.AsFormula());
    }

    public IEnumerable<TermSites> SitesOf(NonlinearTerm term, Func<int, bool> counts)
    {
        MeshSites sites = term.Region is { } region ? domain.SitesIn(region) : FluxSites;
        if (sites.Count == 0)
        {
            return [];
        }

        if (!IsLumped(term))
        {
            return
            [
                new InterpolatedSites(
                    domain,
                    sites,
                    term.Region is null ? (term.Axis, term.GradientAxis ?? term.Axis) : null
                ),
            ];
        }

        // The areas of an outlet have signs, so they give no mean.
        NodeSites nodal =
            term.NeedsEachSide || term.Region!.IsOutlet ? AtEachCorner(sites, counts) : AtNodes(sites, counts);
        return nodal.Weights.Length > 0 ? [nodal] : [];
    }

    public NodalJacobian CreateJacobian(SpatialTerms terms) =>
        domain is MeshDomain
            ? MeshJacobian.For(domain, terms.UsedNodes[0], isDiagonal: Array.TrueForAll(terms.GainsOnNodes, IsLumped))
            : CoupledJacobian.OnMesh(domain, terms, IsLumped);

    private bool IsLumped(NonlinearTerm term) =>
        term.Region is { } region && (region.IsInterior ? domain.Layout.IsLumped : domain.Layout.AreSidesLumped);

    /// <summary>One site for each node, with the means of the data around it.</summary>
    private NodeSites AtNodes(MeshSites region, Func<int, bool> counts)
    {
        double[] shares = region.NodalShares(new Samples(1), isLumped: true);
        int[] nodes = Array.FindAll(_space.EveryNode, node => shares[node] > 0 && counts(node));
        int[] siteOfNode = Array.ConvertAll(_space.EveryNode, node => Array.BinarySearch(nodes, node));
        var means = new NodalMeans(region, siteOfNode, nodes);
        return new NodeSites(means, means.Weights, nodes);
    }

    /// <summary>One site for each node in each patch, with the data in the middle of its share.</summary>
    private NodeSites AtEachCorner(MeshSites region, Func<int, bool> counts)
    {
        List<(Point Point, double Weight, int Node)> corners = [];
        for (int patch = 0; patch < region.Patches.Length; patch++)
        {
            MeshSite[] sites = region.In(patch);
            foreach (int place in region.Rules[patch].Nodes)
            {
                int node = region.NodesOf(patch)[place];
                if (counts(node))
                {
                    corners.Add(
                        (MiddleOfShare(sites, place), sites.Sum(site => site.Share(place, isLumped: true)), node)
                    );
                }
            }
        }

        var points = new PointList(Dimensions, [.. corners.Select(corner => corner.Point)]);
        return new NodeSites(
            points,
            [.. corners.Select(corner => corner.Weight)],
            [.. corners.Select(corner => corner.Node)]
        );
    }

    private static Point MiddleOfShare(MeshSite[] sites, int place)
    {
        Vector3D first = Vector3D.Of(sites[0].Point);
        Vector3D moment = default;
        double total = 0;
        foreach (MeshSite site in sites)
        {
            double share = site.Rule.Weights[site.Index] * site.Rule.Shares(site.Index, isLumped: true)[place];
            moment += share * (Vector3D.Of(site.Point) - first);
            total += share;
        }

        return (first + (1 / total * moment)).ToPoint(sites[0].Point.Zone);
    }
}
