using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>An equation's nodes and unknowns. It always has three axes, so that one piece of code serves every dimension.</summary>
internal sealed class GridLayout
{
    public GridLayout(GridEquation equation)
    {
        Equation = equation;
        Axes = [equation.CreateAxis(0), equation.CreateAxis(1), equation.CreateAxis(2)];
        RealAxes = Axes[..equation.Dimensions];
        double nodes = (double)Axes[0].Nodes * Axes[1].Nodes * Axes[2].Nodes;
        NodeCount = nodes <= Array.MaxLength ? (int)nodes : throw TooLarge(nodes);
        Count = Stride(3);
    }

    public GridEquation Equation { get; }

    public GridAxis[] Axes { get; }

    /// <summary>Without the third axis of a plane.</summary>
    public GridAxis[] RealAxes { get; }

    public int Dimensions => RealAxes.Length;

    /// <summary>The number of unknowns.</summary>
    public int Count { get; }

    public int NodeCount { get; }

    /// <summary>The coefficients within the domain.</summary>
    public Coefficient[] Materials =>
        [
            Equation.Capacity,
            Equation.Reaction,
            Equation.Source,
            .. RealAxes.SelectMany(axis => new[] { axis.Conductivity, axis.Velocity }),
        ];

    public IEnumerable<(GridAxis Axis, Side Side)> Faces =>
        RealAxes.SelectMany(axis => new[] { (axis, Side.Left), (axis, Side.Right) });

    /// <summary>Those of every <see cref="TimeSeries"/> in the data.</summary>
    public IEnumerable<double> Breakpoints =>
        Faces
            .Select(face => face.Axis.Condition(face.Side))
            .SelectMany(condition => new[] { condition.Value, condition.Transfer })
            .Concat(Materials)
            .SelectMany(data => data.Breakpoints);

    /// <summary>The distance between the unknowns of neighbours along an axis.</summary>
    public int Stride(int axis) => axis == 0 ? 1 : Axes[axis - 1].Count * Stride(axis - 1);

    /// <summary>The unknown at a node; −1 on a Dirichlet face.</summary>
    public int At(Node node)
    {
        int i = Axes[0].At(node.I),
            j = Axes[1].At(node.J),
            k = Axes[2].At(node.K);
        return (i | j | k) < 0 ? -1 : i + (Axes[0].Count * (j + (Axes[1].Count * k)));
    }

    public Point Position(Node node) =>
        new(Axes[0].Mesh.Nodes[node.I], Axes[1].Mesh.Nodes[node.J], Axes[2].Mesh.Nodes[node.K]);

    /// <summary>The node with an index among all the nodes, x varying fastest.</summary>
    public Node NodeOf(int index) =>
        new(index % Axes[0].Nodes, index / Axes[0].Nodes % Axes[1].Nodes, index / Axes[0].Nodes / Axes[1].Nodes);

    public GridSites Sites(Func<GridAxis, AxisRule[]> rules) =>
        new(Dimensions, [.. Axes.Select(axis => axis.Index < Dimensions ? rules(axis) : [new AxisRule(0)])]);

    /// <summary>The nodes and weights of multilinear interpolation, without those of no weight.</summary>
    public List<(Node Node, double Weight)> Corners(Point point, string? name = null)
    {
        List<(Node Node, double Weight)> corners = new(8) { (default, 1) };
        foreach (GridAxis axis in RealAxes)
        {
            (int cell, double x) = axis.Mesh.Locate(point[axis.Index], Side.Right, name ?? Point.Name(axis.Index));
            double share = (x - axis.Mesh.Nodes[cell]) / (axis.Mesh.Nodes[cell + 1] - axis.Mesh.Nodes[cell]);
            for (int c = corners.Count - 1; c >= 0; c--)
            {
                (Node node, double weight) = corners[c];
                corners[c] =
                    share == 1
                        ? (node.With(axis.Index, cell + 1), weight)
                        : (node.With(axis.Index, cell), weight * (1 - share));
                if (share is > 0 and < 1)
                {
                    corners.Add((node.With(axis.Index, cell + 1), weight * share));
                }
            }
        }

        return corners;
    }

    /// <summary>The mean of the values of the Dirichlet faces that meet at a node.</summary>
    public double Prescribed(Node node, double time)
    {
        // The far face of a periodic pair is the near one.
        foreach (GridAxis axis in RealAxes)
        {
            node = axis.IsPeriodic ? node.With(axis.Index, axis.At(node[axis.Index])) : node;
        }

        (double sum, int faces) = (0, 0);
        foreach (GridAxis axis in RealAxes)
        {
            if (axis.At(node[axis.Index]) < 0)
            {
                sum += axis.Condition(node[axis.Index] == 0 ? Side.Left : Side.Right)
                    .Value.ValueAt(Position(node), time);
                faces++;
            }
        }

        return sum / faces;
    }

    public SolverEvent Crossing(Point point, double level) => ProbeOf(Corners(point)).Crossing(level);

    public OutputMap Probes(IEnumerable<Point> points) =>
        Probe.ToOutputs<Point, GridSolution>(
            [.. points],
            (point, _) => ProbeOf(Corners(point, nameof(points))),
            (solution, point, t) => solution.History.At(t).Value(point)
        );

    private Probe ProbeOf(IEnumerable<(Node Node, double Weight)> corners) =>
        new(
            Count,
            [
                .. corners.Select(corner =>
                    (corner.Weight, At(corner.Node), (Func<double, double>)(t => Prescribed(corner.Node, t)))
                ),
            ]
        );

    private static ArgumentException TooLarge(double nodes, string name = nameof(GridEquation.X)) =>
        new(Invariant($"The grid must have at most {Array.MaxLength} nodes, but has {nodes}."), name);
}

/// <summary>A node, by its place along each axis.</summary>
internal readonly record struct Node(int I, int J, int K)
{
    public int this[int axis] =>
        axis == 0 ? I
        : axis == 1 ? J
        : K;

    public Node With(int axis, int place) => new(axis == 0 ? place : I, axis == 1 ? place : J, axis == 2 ? place : K);
}
