namespace AdaptiveTimeStepping;

/// <summary>One axis of a tensor grid: its nodes, which of them carry unknowns, and the data that belong to its direction.</summary>
internal sealed class GridAxis
{
    private readonly Boundary _low;
    private readonly Boundary _high;

    public GridAxis(
        int index,
        Grid1D grid,
        Geometry geometry,
        Boundary low,
        Boundary high,
        Coefficient? ownConductivity,
        Coefficient conductivity,
        Coefficient velocity
    )
    {
        (Index, Grid, _low, _high, Conductivity, Velocity) = (
            index,
            grid,
            low,
            high,
            ownConductivity ?? conductivity,
            velocity
        );
        Mesh = new Mesh1D(grid.Points, geometry, [], grid.Spacing);
        string name = Point.Name(index).ToUpperInvariant();
        ConductivityRule = new DataRule(
            ownConductivity is null ? "Conductivity" : "Conductivity" + name,
            IsSigned: false
        );
        VelocityRule = new DataRule("Velocity" + name);
        (First, Count) = EndRules.Unknowns(Mesh, low, high, (name, FaceName(Side.Left), FaceName(Side.Right)));
        Nodes = grid.Points.Length;
    }

    /// <summary>The third axis of a plane: one node, at zero, of unit weight.</summary>
    public static GridAxis Flat { get; } =
        new(2, Grid1D.Uniform(0, 2, 1), Geometry.Slab, Boundary.Insulated, Boundary.Insulated, null, 0, 0)
        {
            Nodes = 1,
            Count = 1,
        };

    public int Index { get; }

    public Grid1D Grid { get; }

    public Mesh1D Mesh { get; }

    public Coefficient Conductivity { get; }

    public Coefficient Velocity { get; }

    public DataRule ConductivityRule { get; }

    public DataRule VelocityRule { get; }

    public int Nodes { get; private init; }

    /// <summary>The node of the first unknown.</summary>
    public int First { get; }

    /// <summary>The number of unknowns.</summary>
    public int Count { get; private init; }

    public bool IsPeriodic => _low.Kind == BoundaryKind.Periodic;

    public Boundary Condition(Side side) => side == Side.Left ? _low : _high;

    public string FaceName(Side side) => ((Face)((2 * Index) + (int)side)).ToString();

    public double EndPosition(Side side) => Mesh.Nodes[Mesh.EndNode(side)];

    public int EndCell(Side side) => side == Side.Left ? 0 : Mesh.Cells - 1;

    /// <summary>The unknown at a node; −1 at a Dirichlet end.</summary>
    public int At(int node) =>
        node - First < Count ? node - First
        : IsPeriodic ? 0
        : -1;

    /// <summary>The cells beside a node and their halves' volumes. With <paramref name="wraps"/>, a periodic grid's first node has its last cell too.</summary>
    public (int First, double FirstVolume, int Second, double SecondVolume) CellsAround(int node, bool wraps)
    {
        int last = Mesh.Cells - 1;
        return node > last ? (last, Mesh.HalfVolume(node, last), last, 0)
            : node > 0 ? (node, Mesh.HalfVolume(node, node), node - 1, Mesh.HalfVolume(node, node - 1))
            : (0, Mesh.HalfVolume(0, 0), last, wraps && IsPeriodic ? Mesh.HalfVolume(last + 1, last) : 0);
    }

    /// <summary>Integrates over a node's control volume from points just beside the node, so that data may jump there.</summary>
    public AxisRule Beside(int node, bool wraps)
    {
        (int first, double firstVolume, int second, double secondVolume) = CellsAround(node, wraps);
        return new AxisRule(
            first == node ? Mesh.After(node) : Mesh.Before(node),
            firstVolume,
            Mesh.Before(second + 1),
            secondVolume
        );
    }

    /// <summary>Integrates over a node's control volume from the middles of its cells.</summary>
    public AxisRule InCells(int node, bool wraps)
    {
        (int first, double firstVolume, int second, double secondVolume) = CellsAround(node, wraps);
        return new AxisRule(Mesh.Middle(first), firstVolume, Mesh.Middle(second), secondVolume);
    }

    public AxisRule AtNode(int node) => new(Mesh.Nodes[node]);

    /// <summary>A rule for the node of each unknown.</summary>
    public AxisRule[] ForUnknowns(Func<int, AxisRule> rule) => [.. Enumerable.Range(First, Count).Select(rule)];
}
