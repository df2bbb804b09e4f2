using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The flow of a mesh of degree 1 with the <see cref="LimitedFlux"/>. Each pair of nodes in an element is a link, as on
/// a line, whose length counts as 1. The slope upstream of it is read in the element into which the link would go on.
/// That is a mean of differences to neighbours, so the limiter makes no new extremum.
/// </summary>
internal sealed class MeshEdges
{
    // A ray that runs along a side of an element may leave it by this share, through rounding.
    private const double Rounding = 1e-8;

    private readonly MeshLayout _layout;
    private readonly Edge[] _edges;
    private readonly ILookup<int, Corner> _corners;
    private readonly Differences _sites;

    public MeshEdges(MeshLayout layout)
    {
        _layout = layout;
        _edges = Measure(layout.Interior);
        _corners = Enumerable
            .Range(0, Space.Geometry.Count)
            .SelectMany(CornersOf)
            .ToLookup(corner => layout.Unknowns.FirstTwins[corner.Nodes[corner.Place]]);

        Stencils change = OnEnds(-1, 1);
        Stencils[] slopes = [Beyond(isBefore: true), change, Beyond(isBefore: false)];
        Stencils means = OnEnds(0.5, 0.5);
        var middles = new PointList(Space.Dimensions, Array.ConvertAll(_edges, MiddleOf));
        _sites = new Differences(middles, Array.ConvertAll(_edges, _ => 1.0), change, change)
        {
            OtherStencils = variable => variable.IsGradient ? slopes[variable.Shift + 1] : means,
        };
    }

    private MeshSpace Space => _layout.Space;

    /// <summary>All that the flow carries. The diffusion is not in it.</summary>
    public NonlinearTerm Flow(WeakForm form, int field)
    {
        (Formula flow, Formula conductance) = (0, 0);
        foreach ((int axis, Transport along) in form.Transports.Index())
        {
            flow +=
                along.Velocity.Coefficient.AsFormula()
                * new SiteValues(Array.ConvertAll(_edges, edge => edge.Area[axis]));
            conductance +=
                along.Conductivity.Coefficient.AsFormula()
                * new SiteValues(Array.ConvertAll(_edges, edge => edge.Shape[axis]));
        }

        Formula flux = LimitedFlux.Carried(
            flow * Coefficient.Solution.AsFormula(),
            Operations.Max.Of(conductance, 0),
            halfWidth: 0.5,
            field
        );
        NamedCoefficient[] parts =
        [
            .. form.Transports.SelectMany(along => along.Data).Where(data => !data.IsZero).Distinct(),
        ];
        return new NonlinearTerm(field, flux, parts) { Differences = _sites };
    }

    /// <summary>The edges of each zone, so that an edge between two materials has a share in each.</summary>
    private static Edge[] Measure(MeshSites sites)
    {
        Dictionary<(int First, int Second, Zone Zone), (Vector3D Area, Vector3D Shape)> sums = [];
        Span<Vector3D> buffer = stackalloc Vector3D[ElementShape.MostNodes];
        Span<Vector3D> gradients = stackalloc Vector3D[ElementShape.MostNodes];
        foreach (MeshSite site in sites.All)
        {
            ReadOnlySpan<int> nodes = sites.Space.Nodes[site.Element];
            ReadOnlySpan<double> basis = site.Rule.Basis.Values(site.Index);
            Jacobian jacobian = sites.Space.Geometry.Map(site.Element, buffer).JacobianAt(site.Rule, site.Index);
            jacobian.WriteGradients(site.Rule.Basis.Slopes(site.Index), gradients[..nodes.Length]);
            for (int i = 0; i < nodes.Length; i++)
            {
                for (int j = 0; j < nodes.Length; j++)
                {
                    if (nodes[i] < nodes[j])
                    {
                        ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(
                            sums,
                            (nodes[i], nodes[j], site.Point.Zone!),
                            out _
                        );
                        sum.Area += site.Weight * ((basis[i] * gradients[j]) - (basis[j] * gradients[i]));
                        sum.Shape -= site.Weight * gradients[i].Times(gradients[j]);
                    }
                }
            }
        }

        return
        [
            .. sums.Select(sum => new Edge(
                sum.Key.First,
                sum.Key.Second,
                sum.Key.Zone,
                sum.Value.Area,
                sum.Value.Shape
            )),
        ];
    }

    private Point MiddleOf(Edge edge) =>
        (0.5 * (Space.Positions[edge.First] + Space.Positions[edge.Second])).ToPoint(edge.Zone);

    private Stencils OnEnds(double first, double second) =>
        new(_edges.Length, 2, (edge, end) =>
            end == 0 ? new(_edges[edge].First, first) : new(_edges[edge].Second, second)
        );

    private IEnumerable<Corner> CornersOf(int element)
    {
        ElementShape shape = Space.Geometry.Shapes[element];
        int[] nodes = Space.Nodes[element].ToArray();
        return nodes.Select((_, place) => new Corner(nodes, place, GradientsAt(shape.Nodes[place])));

        Vector3D[] GradientsAt(Vector3D place)
        {
            var slopes = new Vector3D[nodes.Length];
            ElementBasis.Lagrange(shape, 1, place, new double[nodes.Length], slopes);
            Jacobian jacobian = Space
                .Geometry.Map(element, stackalloc Vector3D[ElementShape.MostNodes])
                .At(place)
                .Jacobian;
            return Array.ConvertAll(slopes, jacobian.Gradient);
        }
    }

    /// <summary>
    /// The change of the solution over one more length of each edge, before its first node or after its second.
    /// </summary>
    private Stencils Beyond(bool isBefore)
    {
        NodeWeight[][] all = Array.ConvertAll(_edges, edge =>
            isBefore ? Onward(edge.Second, edge.First) : Onward(edge.First, edge.Second)
        );
        int sign = isBefore ? -1 : 1;
        return new Stencils(all.Length, all.Max(stencil => stencil.Length), (edge, place) =>
            place < all[edge].Length
                ? all[edge][place] with
                {
                    Weight = sign * all[edge][place].Weight,
                }
                : new(_edges[edge].First, 0)
        );
    }

    /// <summary>
    /// The change over the step that repeats the one between two nodes. Where that leaves the mesh it is as on a line:
    /// the change along the edge itself at a held node, and else none.
    /// </summary>
    private NodeWeight[] Onward(int from, int to)
    {
        Vector3D step = Space.Positions[to] - Space.Positions[from];
        foreach ((int[] nodes, int own, Vector3D[] gradients) in _corners[_layout.Unknowns.FirstTwins[to]])
        {
            double[] weights = Array.ConvertAll(gradients, step.Dot);
            if (weights.Where((_, place) => place != own).All(weight => weight >= Rounding * weights[own]))
            {
                return
                [
                    .. nodes
                        .Zip(weights, (node, weight) => new NodeWeight(node, weight))
                        .Where(share => Math.Abs(share.Weight) > -Rounding * weights[own]),
                ];
            }
        }

        return _layout.Unknowns.At[to] < 0 ? [new(to, 1), new(from, -1)] : [];
    }

    /// <summary>
    /// Two nodes, the area between their shares as a vector, and their conductance for a unit k along each axis.
    /// </summary>
    private readonly record struct Edge(int First, int Second, Zone Zone, Vector3D Area, Vector3D Shape);

    /// <summary>The nodes of an element, the place of one of them, and the gradients of the basis there.</summary>
    private sealed record Corner(int[] Nodes, int Place, Vector3D[] Gradients);
}
