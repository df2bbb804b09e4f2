namespace AdaptiveTimeStepping;

/// <summary>
/// One axis of a tensor grid: its nodes, which of them carry unknowns, and the rules that integrate along it.
/// </summary>
internal sealed class GridAxis
{
    public GridAxis(
        int index,
        Grid1D grid,
        Geometry geometry,
        BoundaryPart low,
        BoundaryPart high,
        IReadOnlyList<Contact> contacts
    )
    {
        Index = index;
        Grid = grid;
        Mesh = new Mesh1D(grid.Points, geometry, contacts, grid.Spacing, takesPlainContacts: false);
        Unknowns = new AxisUnknowns(Mesh, Point.Name(index).ToUpperInvariant(), low, high);
        Nodes = Mesh.Nodes.Length;
        Count = Unknowns.Count;
    }

    /// <summary>The third axis of a plane: one node, at zero, of unit weight.</summary>
    public static GridAxis Flat { get; } = CreateFlat();

    public int Index { get; }

    public Grid1D Grid { get; }

    public Mesh1D Mesh { get; }

    public AxisUnknowns Unknowns { get; }

    public int Nodes { get; private init; }

    /// <summary>The number of unknowns.</summary>
    public int Count { get; private init; }

    /// <inheritdoc cref="AxisUnknowns.First"/>
    public int First => Unknowns.First;

    public bool IsPeriodic => Unknowns.IsPeriodic;

    /// <summary>
    /// The cells beside a node and their halves' volumes. With <paramref name="wraps"/>, a periodic grid's first node
    /// has its last cell too.
    /// </summary>
    public (int First, double FirstVolume, int Second, double SecondVolume) CellsAround(int node, bool wraps = true)
    {
        int last = Mesh.Cells - 1;
        if (node > last)
        {
            return (last, Mesh.HalfVolume(node, last), last, 0);
        }

        if (node > 0 && Mesh.IsAtContact(node))
        {
            int own = Mesh.CellBeside(node, Side.Right);
            return (own, Mesh.HalfVolume(node, own), own, 0);
        }

        if (node > 0)
        {
            return (node, Mesh.HalfVolume(node, node), node - 1, Mesh.HalfVolume(node, node - 1));
        }

        return (0, Mesh.HalfVolume(0, 0), last, wraps && IsPeriodic ? Mesh.HalfVolume(last + 1, last) : 0);
    }

    /// <summary>
    /// Integrates over a node's control volume from points just beside the node, so that data may jump there.
    /// </summary>
    public AxisRule Beside(int node, bool wraps = true)
    {
        (int first, double firstVolume, int second, double secondVolume) = CellsAround(node, wraps);
        double inFirst = first == node ? Mesh.After(node) : Mesh.Before(node);
        return new AxisRule(inFirst, firstVolume, Mesh.Before(second + 1), secondVolume);
    }

    /// <summary>Integrates over a node's control volume from the middles of its cells.</summary>
    public AxisRule InCells(int node)
    {
        (int first, double firstVolume, int second, double secondVolume) = CellsAround(node);
        return new AxisRule(Mesh.Middle(first), firstVolume, Mesh.Middle(second), secondVolume);
    }

    /// <summary>One of those two rules.</summary>
    public AxisRule Around(int node, bool inCells) => inCells ? InCells(node) : Beside(node);

    /// <summary>The rule across the face at one end, whose weight is the factor xᵐ of its area.</summary>
    public AxisRule AcrossFace(Side side)
    {
        double x = Mesh.EndPosition(side);
        return new AxisRule(x, Mesh.Area(x));
    }

    /// <summary>
    /// The positions at which the unknowns take their initial values: on a contact, just within their own side.
    /// </summary>
    public double[] StartingPoints() => [.. Enumerable.Range(First, Count).Select(Mesh.OwnSide)];

    public AxisRule AtNode(int node) => new(Mesh.Nodes[node]);

    public AxisRule AtMiddle(int cell) => new(Mesh.Middle(cell));

    /// <summary>A rule for the node of each unknown.</summary>
    public AxisRule[] ForUnknowns(Func<int, AxisRule> rule) => [.. Enumerable.Range(First, Count).Select(rule)];

    // The half cell beside the first node has the unit weight.
    private static GridAxis CreateFlat()
    {
        var grid = Grid1D.Uniform(0, 2, 1);
        var end = BoundaryPart.Of(Face.Back, nameof(Face.Back), Boundary.Insulated, grid);
        return new GridAxis(2, grid, Geometry.Slab, end, end, []) { Nodes = 1, Count = 1 };
    }
}
