namespace AdaptiveTimeStepping;

/// <summary>
/// K : ∇∇u − v · ∇u on a line or a grid, by central differences with the data at the nodes. Each row is multiplied by
/// its control volume, so that the other terms and the boundary conditions enter as they always do.
/// </summary>
internal sealed class NonDivergence(Lattice lattice, WeakForm form)
{
    private const int Width = AxisDifferences.Width;

    private readonly AxisDifferences[] _axes =
    [
        .. Enumerable
            .Range(0, lattice.Dimensions)
            .Select(axis => new AxisDifferences(
                lattice.MeshAlong(axis),
                form.End(axis, Side.Left),
                form.End(axis, Side.Right)
            )),
    ];

    private readonly int[][] _places = [.. Enumerable.Range(0, lattice.Dimensions).Select(lattice.PlacesAlong)];
    private readonly Stencils _own = Stencils.At([.. Enumerable.Range(0, lattice.NodeCount)]);

    public ISites Points { get; } = lattice.AtNodes();

    /// <summary>
    /// The diffusion and the drift along an axis, and the diffusion that keeps a strong drift monotone.
    /// </summary>
    public DifferenceTerm[] Along(int axis)
    {
        Transport transport = form.Transports[axis];
        Differences second = Sites(StencilsAlong(axis, _axes[axis].Second), factor: 1, axis);
        if (!transport.HasFlow)
        {
            return [new(transport.Conductivity, second)];
        }

        Differences first = Sites(StencilsAlong(axis, _axes[axis].First), factor: -1, axis);
        return
        [
            new(transport.Conductivity, second),
            new(transport.Velocity, first),
            new(Upwinding(axis), second),
            .. BesideEdges(axis, second),
        ];
    }

    /// <summary>Twice an entry beside the diagonal of K, times the mixed derivative.</summary>
    public DifferenceTerm[] Mixed(CrossConductivity cross)
    {
        (int x, int y, NamedCoefficient data) = cross;
        Stencils central = Product(StencilsAlong(x, _axes[x].FirstInMixed), StencilsAlong(y, _axes[y].FirstInMixed));
        var mixed = new DifferenceTerm(data, Sites(central, factor: 2, x, y));
        if (lattice.Dimensions > 2)
        {
            return [mixed];
        }

        // As in CrossDiffusion, |k| hₓ h_y uₓₓyy / 2 cancels the corners of the wrong sign. That also halves the error
        // of a correlated price. In three dimensions the three such terms would be unstable together.
        Stencils twist = Product(StencilsAlong(x, _axes[x].Bend), StencilsAlong(y, _axes[y].Bend));
        return [mixed, new(data with { Coefficient = data.Coefficient.Magnitude() }, Sites(twist, factor: 0.5, x, y))];
    }

    private IEnumerable<DifferenceTerm> BesideEdges(int axis, Differences second)
    {
        Transport transport = form.Transports[axis];
        foreach (BoundaryPart edge in new[] { form.End(axis, Side.Left), form.End(axis, Side.Right) })
        {
            if (DegenerateEdge.Correction(transport, lattice.MeshAlong(axis), edge) is { } correction)
            {
                int[] nodes = Array.ConvertAll(lattice.NodesOn(edge), node =>
                    node + (edge.Inward * lattice.Stride(axis))
                );
                var points = new PointList(lattice.Dimensions, Array.ConvertAll(nodes, lattice.Position));
                var formula = new Stencils(nodes.Length, Width, (site, place) => second.Difference[nodes[site]][place]);
                var sites = new Differences(
                    points,
                    Array.ConvertAll(nodes, node => second.Weights[node]),
                    Stencils.At(nodes),
                    formula
                )
                {
                    OtherStencils = _ => Stencils.At(nodes),
                };
                yield return new DifferenceTerm(transport.Velocity with { Coefficient = correction }, sites);
            }
        }
    }

    private Stencils Product(Stencils first, Stencils second) => new(lattice.NodeCount, Width * Width, (node, place) =>
        {
            (NodeWeight one, NodeWeight other) = (first[node][place % Width], second[node][place / Width]);
            return new NodeWeight(one.Node + other.Node - node, one.Weight * other.Weight);
        });

    private Stencils StencilsAlong(int axis, Func<int, int, NodeWeight> entry)
    {
        (int stride, int[] places) = (lattice.Stride(axis), _places[axis]);
        return new Stencils(lattice.NodeCount, Width, (node, place) =>
        {
            (int distance, double weight) = entry(places[node], place);
            return new NodeWeight(node + (stride * distance), weight);
        });
    }

    /// <summary>
    /// Sites for a formula that holds the volumes along some axes, and so lacks those along the others.
    /// </summary>
    private Differences Sites(Stencils formula, double factor, params int[] along)
    {
        double[] weights = new double[lattice.NodeCount];
        Array.Fill(weights, factor);
        foreach (int axis in Enumerable.Range(0, _axes.Length).Except(along))
        {
            for (int node = 0; node < weights.Length; node++)
            {
                weights[node] *= _axes[axis].Volume(_places[axis][node]);
            }
        }

        Stencils own = _own;
        return new Differences(Points, weights, own, formula) { OtherStencils = _ => own };
    }

    /// <summary>What k lacks of |v| h / 2. It is zero wherever the cell Péclet number is at most 1.</summary>
    private NamedCoefficient Upwinding(int axis)
    {
        (NamedCoefficient conductivity, NamedCoefficient velocity) = form.Transports[axis];
        double[] nodes = lattice.MeshAlong(axis).Nodes;
        AxisDifferences formulas = _axes[axis];
        return velocity with
        {
            Coefficient = Coefficient.Of(
                velocity.Coefficient,
                conductivity.Coefficient,
                Coefficient.Along(axis, x => x),
                Lack
            ),
        };

        double Lack(double v, double k, double x) =>
            Math.Max(
                (Math.Abs(v) * formulas.UpwindLength(nodes.AsSpan().BinarySearch(x), direction: v > 0 ? 1 : -1)) - k,
                0
            );
    }
}
