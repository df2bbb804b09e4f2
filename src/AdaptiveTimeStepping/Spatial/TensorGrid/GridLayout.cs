using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// An equation's nodes and unknowns. It always has three axes, so that one piece of code serves every dimension.
/// </summary>
/// <remarks>
/// Its sites are a lattice of nodes, without the far face of a periodic pair. Mostly they lack the held faces too, and
/// are the unknowns. In a sparse layout they do not, and the unknowns are numbered apart.
/// </remarks>
internal sealed class GridLayout
{
    private readonly int[]? _unknownsOfSites;

    public GridLayout(GridEquation equation)
        : this(equation, WeakForm.Of(equation)) { }

    public GridLayout(GridEquation equation, WeakForm form)
    {
        Equation = equation;
        Form = form;
        Array.ForEach([.. form.Data, form.PhaseChange?.LatentHeat ?? 0], data => data.WithoutRegions("A coefficient"));
        IsSparse = NeedsSparseMatrices(form);
        RefuseNonlinearFlowAtContacts(form);

        Axes = [CreateAxis(0), CreateAxis(1), equation.Dimensions == 3 ? CreateAxis(2) : GridAxis.Flat];
        RealAxes = Axes[..equation.Dimensions];
        double nodes = (double)Axes[0].Nodes * Axes[1].Nodes * Axes[2].Nodes;
        NodeCount = nodes <= Array.MaxLength ? (int)nodes : throw TooLarge(nodes);
        SiteCount = Stride(3);
        Lattice = new Lattice(Array.ConvertAll(RealAxes, axis => axis.Mesh))
        {
            HasBandedMatrices = !IsSparse,
            PiecesOf = part => Cover!.PiecesOf(part),
        };
        Cover = new FaceCover(Lattice, form.Boundaries, node => IndexOf(Wrapped(NodeOf(node))));
        _unknownsOfSites = IsSparse ? SparseNumbering.Of(this) : null;
        Count = _unknownsOfSites is null ? SiteCount : _unknownsOfSites.Max() + 1;
        States = new NodalStates(form, () => ControlVolumes, Lattice.Position);
    }

    public GridEquation Equation { get; }

    public WeakForm Form { get; private set; }

    /// <summary>Whether it needs a <see cref="SparseGridDomain"/>.</summary>
    public bool IsSparse { get; }

    public FaceCover Cover { get; }

    public GridAxis[] Axes { get; }

    /// <summary>Without the third axis of a plane.</summary>
    public GridAxis[] RealAxes { get; }

    public int Dimensions => RealAxes.Length;

    /// <summary>The number of unknowns.</summary>
    public int Count { get; }

    public int SiteCount { get; }

    public int NodeCount { get; }

    /// <inheritdoc cref="IFixedDomain.Nodes"/>
    public Lattice Lattice { get; }

    public NodalStates States { get; }

    /// <summary>The control volumes of the sites.</summary>
    public GridSites AroundSites => field ??= Sites(axis => axis.ForUnknowns(node => axis.Beside(node)));

    /// <summary>Those of the unknowns.</summary>
    public ISites ControlVolumes =>
        field ??= _unknownsOfSites is null ? AroundSites : new GatheredSites(AroundSites, _unknownsOfSites);

    public double[] Volumes => (ControlVolumes as GatheredSites)?.Weights ?? AroundSites.Weights;

    public GridDomain CreateDomain() =>
        _unknownsOfSites is null ? new GridDomain(this) : new SparseGridDomain(this, _unknownsOfSites);

    /// <inheritdoc cref="WeakForm.Replayed"/>
    public GridLayout Replayed(RunHistory history)
    {
        var copy = (GridLayout)MemberwiseClone();
        copy.Form = Form.Replayed(history);
        return copy;
    }

    /// <summary>The distance between the sites of neighbours along an axis.</summary>
    public int Stride(int axis) => axis == 0 ? 1 : Axes[axis - 1].Count * Stride(axis - 1);

    /// <summary>The unknown at a node; −1 if it is held.</summary>
    public int UnknownAt(Node node) => _unknownsOfSites?[SiteAt(node)] ?? SiteAt(node);

    /// <summary>The site at a node; −1 if there is none.</summary>
    public int SiteAt(Node node)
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

    public bool IsOn(BoundaryPart part, Node node) => node[part.Axis] == Axes[part.Axis].Mesh.EndNode(part.Side);

    public bool Holds(BoundaryPart part, Node node) =>
        part.IsHeld && IsOn(part, node) && Cover.Reaches(part, IndexOf(node));

    /// <summary>The mean of the values of the parts that hold a node.</summary>
    public double HeldValue(Node node, double time)
    {
        node = Wrapped(node);
        double sum = 0;
        int holders = 0;
        foreach (BoundaryPart part in Form.Boundaries)
        {
            if (Holds(part, node))
            {
                sum += part.HeldValue!.Coefficient.ValueAt(Lattice.OwnSide(IndexOf(node)), time);
                holders++;
            }
        }

        return sum / holders;
    }

    /// <summary>Whether a stencil cannot hold the links, or the unknowns are no whole lattice.</summary>
    private static bool NeedsSparseMatrices(WeakForm form)
    {
        bool hasOtherLinks = form.Tensor is not null || form.IsNonDivergence || form.ContactLaws.Length > 0;
        bool mergesNodes = form.Stores.Length > 0;
        return hasOtherLinks || mergesNodes || Array.Exists(form.Boundaries, LeavesFacePartlyHeld);

        bool LeavesFacePartlyHeld(BoundaryPart part) =>
            part.Patch is not null && (part.IsHeld || form.End(part.Axis, part.Side).IsHeld);
    }

    private static void RefuseNonlinearFlowAtContacts(WeakForm form)
    {
        bool hasNonlinearFlow = Array.Exists(form.Transports, along => along.IsNonlinear && along.HasFlow);
        if (hasNonlinearFlow && form.ContactLaws.Length > 0)
        {
            throw Require.Must(nameof(Diffusion1D.Contacts), "be empty if a nonlinear flux has a Velocity in it");
        }
    }

    private static ArgumentException TooLarge(double nodes, string name = nameof(GridEquation.X)) =>
        new(Invariant($"The grid must have at most {Array.MaxLength} nodes, but has {nodes}."), name);

    private GridAxis CreateAxis(int axis)
    {
        Geometry geometry = axis == 0 ? Equation.GeometryAlongX : Geometry.Slab;
        Grid1D grid = Equation.GridAlong(axis);
        return new GridAxis(axis, grid, geometry, End(Side.Left), End(Side.Right), Equation.ContactsAlong(axis));

        BoundaryPart End(Side side) => IsSparse ? Form.End(axis, side) with { HeldValue = null } : Form.End(axis, side);
    }
}
