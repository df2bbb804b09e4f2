using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// An equation's nodes and unknowns. It always has three axes, so that one piece of code serves every dimension.
/// </summary>
internal sealed class GridLayout
{
    public GridLayout(GridEquation equation)
        : this(equation, WeakForm.Of(equation)) { }

    private GridLayout(GridEquation equation, WeakForm form)
    {
        Equation = equation;
        Form = form;
        Array.ForEach([.. form.Data, form.PhaseChange?.LatentHeat ?? 0], data => data.WithoutRegions("A coefficient"));
        Axes = [CreateAxis(0), CreateAxis(1), equation.Dimensions == 3 ? CreateAxis(2) : GridAxis.Flat];
        RealAxes = Axes[..equation.Dimensions];
        double nodes = (double)Axes[0].Nodes * Axes[1].Nodes * Axes[2].Nodes;
        NodeCount = nodes <= Array.MaxLength ? (int)nodes : throw TooLarge(nodes);
        Count = Stride(3);
        Lattice = new Lattice(Array.ConvertAll(RealAxes, axis => axis.Mesh));
        Melting = Melting.For(form, () => ControlVolumes);
    }

    public GridEquation Equation { get; }

    public WeakForm Form { get; }

    public GridAxis[] Axes { get; }

    /// <summary>Without the third axis of a plane.</summary>
    public GridAxis[] RealAxes { get; }

    public int Dimensions => RealAxes.Length;

    /// <summary>The number of unknowns.</summary>
    public int Count { get; }

    public int NodeCount { get; }

    /// <inheritdoc cref="IFixedDomain.Nodes"/>
    public Lattice Lattice { get; }

    /// <inheritdoc cref="IFixedDomain.Melting"/>
    public Melting? Melting { get; }

    /// <summary>Those of the unknowns.</summary>
    public GridSites ControlVolumes => field ??= Sites(axis => axis.ForUnknowns(node => axis.Beside(node)));

    /// <inheritdoc cref="WeakForm.Replayed"/>
    public GridLayout Replayed(RunHistory history) => new(Equation, Form.Replayed(history));

    /// <summary>The distance between the unknowns of neighbours along an axis.</summary>
    public int Stride(int axis) => axis == 0 ? 1 : Axes[axis - 1].Count * Stride(axis - 1);

    /// <summary>The unknown at a node; −1 on a held face.</summary>
    public int UnknownAt(Node node)
    {
        int i = Axes[0].Unknowns.At(node.I);
        int j = Axes[1].Unknowns.At(node.J);
        int k = Axes[2].Unknowns.At(node.K);
        bool isHeld = i < 0 || j < 0 || k < 0;
        return isHeld ? -1 : i + (Axes[0].Count * (j + (Axes[1].Count * k)));
    }

    public Point Position(Node node) =>
        new(Axes[0].Mesh.Nodes[node.I], Axes[1].Mesh.Nodes[node.J], Axes[2].Mesh.Nodes[node.K]);

    /// <summary>The node with an index among all the nodes, x varying fastest.</summary>
    public Node NodeOf(int index) =>
        new(index % Axes[0].Nodes, index / Axes[0].Nodes % Axes[1].Nodes, index / Axes[0].Nodes / Axes[1].Nodes);

    public int IndexOf(Node node) => node.I + (Axes[0].Nodes * (node.J + (Axes[1].Nodes * node.K)));

    /// <summary>The node itself, or its twin on the near face if it lies on the far face of a periodic pair.</summary>
    public Node Wrapped(Node node)
    {
        foreach (GridAxis axis in RealAxes)
        {
            if (axis.IsPeriodic)
            {
                node = node.With(axis.Index, axis.Unknowns.At(node[axis.Index]));
            }
        }

        return node;
    }

    /// <summary>The tensor product of a list of rules for each axis.</summary>
    public GridSites Sites(Func<GridAxis, AxisRule[]> rules) =>
        new(Dimensions, Array.ConvertAll(Axes, axis => axis.Index < Dimensions ? rules(axis) : [new AxisRule(0)]));

    /// <summary>The nodes and weights of multilinear interpolation, without those of no weight.</summary>
    public List<(Node Node, double Weight)> Corners(Point point, string? name = null)
    {
        List<(Node Node, double Weight)> corners = new(1 << Dimensions) { (default, 1) };
        foreach (GridAxis axis in RealAxes)
        {
            (int cell, double share) = axis.Mesh.ShareOf(point[axis.Index], Side.Right, name ?? Point.Name(axis.Index));
            for (int c = corners.Count - 1; c >= 0; c--)
            {
                (Node node, double weight) = corners[c];
                (Node, double) low = (node.With(axis.Index, cell), weight * (1 - share));
                (Node, double) high = (node.With(axis.Index, cell + 1), weight * share);
                corners[c] = share == 1 ? high : low;
                if (share is > 0 and < 1)
                {
                    corners.Add(high);
                }
            }
        }

        return corners;
    }

    /// <summary>The same with the nodes by their indices.</summary>
    public NodeWeight[] BasisAt(Point point, string? name = null) =>
        [.. Corners(point, name).Select(corner => new NodeWeight(IndexOf(corner.Node), corner.Weight))];

    /// <summary>The mean of the values of the held faces that meet at a node.</summary>
    public double HeldValue(Node node, double time)
    {
        node = Wrapped(node);
        double sum = 0;
        int faces = 0;
        foreach (GridAxis axis in RealAxes)
        {
            int place = node[axis.Index];
            if (axis.Unknowns.At(place) < 0)
            {
                BoundaryPart face = Form.End(axis.Index, place == 0 ? Side.Left : Side.Right);
                sum += face.HeldValue!.Coefficient.ValueAt(Position(node), time);
                faces++;
            }
        }

        return sum / faces;
    }

    private static ArgumentException TooLarge(double nodes, string name = nameof(GridEquation.X)) =>
        new(Invariant($"The grid must have at most {Array.MaxLength} nodes, but has {nodes}."), name);

    private GridAxis CreateAxis(int axis)
    {
        Geometry geometry = axis == 0 ? Equation.GeometryAlongX : Geometry.Slab;
        Grid1D grid = Equation.GridAlong(axis);
        return new GridAxis(axis, grid, geometry, Form.End(axis, Side.Left), Form.End(axis, Side.Right));
    }
}
