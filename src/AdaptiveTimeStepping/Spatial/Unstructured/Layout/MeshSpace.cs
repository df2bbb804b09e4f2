namespace AdaptiveTimeStepping;

/// <summary>
/// The nodes that carry a solution on a mesh. They are not those of its geometry if the degrees differ, and a node on a
/// contact has a copy for each side.
/// </summary>
internal sealed class MeshSpace
{
    // This share of the way into an element is beyond the rounding that the search for a point allows.
    private const double JustWithin = 1e-7;

    public MeshSpace(MeshDiffusion equation)
    {
        Mesh = equation.Mesh;
        Degree = equation.Degree;
        IsAxisymmetric = equation.Geometry == AdaptiveTimeStepping.Geometry.Cylinder;
        MeshGeometry source = Degree == 2 ? Geometry.OfSecondOrder : Geometry;
        (Nodes, Positions) = source.Order == Degree ? (source.Nodes, source.Positions) : CornersOf(source);
        if (equation.Contacts.Count > 0)
        {
            var cut = new ContactCut(Mesh, Degree, Nodes, equation.Contacts);
            Cuts = cut.Sides;
            (Nodes, Positions) = cut.Split(Positions);
        }
    }

    public ElementMesh Mesh { get; }

    public MeshGeometry Geometry => Mesh.Geometry;

    public int Degree { get; }

    public int Dimensions => Mesh.Dimensions;

    /// <summary>Whether x is a radius, which then weighs every integral.</summary>
    public bool IsAxisymmetric { get; }

    /// <summary>Those of each element.</summary>
    public IndexLists Nodes { get; }

    public Vector3D[] Positions { get; }

    public int NodeCount => Positions.Length;

    /// <summary>The sides within the mesh at which nodes have been split.</summary>
    public IReadOnlyList<CutSide> Cuts { get; } = [];

    /// <summary>The numbering in which every node is an unknown.</summary>
    public int[] EveryNode => field ??= [.. Enumerable.Range(0, NodeCount)];

    /// <summary>The rule that integrates the product of two basis functions.</summary>
    public Exactness ForProducts => Degree == 1 ? Exactness.Quadratic : Exactness.Quintic;

    private Zone[] NodeZones => field ??= FindNodeZones();

    /// <summary>An element of each node on a cut.</summary>
    private Dictionary<int, int> ElementsAtCuts => field ??= FindElementsAtCuts();

    /// <summary>
    /// A node's position, in the zone of its first element, which then knows the others that meet there.
    /// </summary>
    public Point PointOf(int node) => Positions[node].ToPoint(NodeZones[node]);

    /// <inheritdoc cref="INodeSet.OwnSide"/>
    public Point OwnSide(int node)
    {
        if (!ElementsAtCuts.TryGetValue(node, out int element))
        {
            return PointOf(node);
        }

        int[] corners = Nodes[element][..Geometry.Shapes[element].Corners].ToArray();
        Vector3D sum = corners.Aggregate(default(Vector3D), (total, corner) => total + Positions[corner]);
        Vector3D toMiddle = (1.0 / corners.Length * sum) - Positions[node];
        return (Positions[node] + (JustWithin * toMiddle)).ToPoint(NodeZones[node]);
    }

    /// <summary>The nodes on a side, the corners first.</summary>
    public int[] NodesOn(Patch side) =>
        Array.ConvertAll(Geometry.Shapes[side.Element].NodesOn(side.Side, Degree), place => Nodes[side.Element][place]);

    /// <summary>The nodes of the far element on a side, in the order of those of the near one.</summary>
    public int[] FarNodesOn(SharedSide side) =>
        Array.ConvertAll(side.FarPlaces, place => Nodes[side.Far.Element][place]);

    /// <summary>The outward unit normal at a site on a side.</summary>
    public Vector3D NormalAt(MeshSite site)
    {
        ElementMap map = Geometry.Map(site.Element, stackalloc Vector3D[ElementShape.MostNodes]);
        Vector3D inward = map.JacobianAt(site.Rule, site.Index).Gradient(site.Rule.Shape.Sides[site.Rule.Side].Slope);
        return -1 / inward.Length * inward;
    }

    /// <summary>The values of the basis functions at a location, without those that vanish.</summary>
    public NodeWeight[] BasisAt(Location location) =>
        [.. Basis(location).Where(basis => basis.Value != 0).Select(basis => new NodeWeight(basis.Node, basis.Value))];

    /// <summary>The gradient at a location of the function that has the given values at the nodes.</summary>
    public Vector3D GradientAt(Location location, Func<int, double> valueAt)
    {
        Vector3D slope = default;
        foreach ((int node, _, Vector3D own) in Basis(location))
        {
            slope += valueAt(node) * own;
        }

        ElementMap map = Geometry.Map(location.Element, stackalloc Vector3D[ElementShape.MostNodes]);
        return map.At(location.Place).Jacobian.Gradient(slope);
    }

    private static (IndexLists Nodes, Vector3D[] Positions) CornersOf(MeshGeometry geometry)
    {
        IndexLists corners = IndexLists.WithLengths(geometry.Count, element => geometry.Shapes[element].Corners);
        for (int element = 0; element < geometry.Count; element++)
        {
            geometry.Nodes[element][..corners[element].Length].CopyTo(corners[element]);
        }

        (IndexLists nodes, int[] used) = corners.Compacted(geometry.Positions.Length);
        return (nodes, Array.ConvertAll(used, node => geometry.Positions[node]));
    }

    private (int Node, double Value, Vector3D Slope)[] Basis(Location location)
    {
        int[] nodes = Nodes[location.Element].ToArray();
        double[] values = new double[nodes.Length];
        var slopes = new Vector3D[nodes.Length];
        ElementBasis.Lagrange(Geometry.Shapes[location.Element], Degree, location.Place, values, slopes);
        return [.. nodes.Zip(values, slopes)];
    }

    private Dictionary<int, int> FindElementsAtCuts()
    {
        Dictionary<int, int> elements = [];
        foreach (Patch side in Cuts.SelectMany(cut => new[] { cut.Side.Near, cut.Side.Far }))
        {
            Array.ForEach(NodesOn(side), node => elements.TryAdd(node, side.Element));
        }

        return elements;
    }

    private Zone[] FindNodeZones()
    {
        var zones = new Zone[NodeCount];
        for (int element = 0; element < Nodes.Count; element++)
        {
            foreach (int node in Nodes[element])
            {
                zones[node] = zones[node]?.Meeting(Mesh.Zones[element]) ?? Mesh.Zones[element];
            }
        }

        return zones;
    }
}
