namespace AdaptiveTimeStepping;

/// <summary>
/// Vertex-centred finite volumes on a tensor grid, with stencil matrices. Row i is the balance of the box of half cells
/// around node i.
/// </summary>
internal class GridDomain(GridLayout layout) : IFixedDomain
{
    public GridLayout Layout => layout;

    public int Dimensions => Layout.Dimensions;

    public WeakForm Form => Layout.Form;

    public virtual int Count => Layout.Count;

    public ReadOnlySpan<double> Volumes => Layout.Volumes;

    public virtual IQuadrature Interior => new LumpedQuadrature(ControlVolumes, Layout.Volumes);

    public INodeSet Nodes => Layout.Lattice;

    public NodalStates States => Layout.States;

    public virtual NodeBlocks? Blocks => null;

    public bool HasInitialValues => Layout.Equation.InitialValues is not null;

    public bool MixesByCapacity => Layout.Equation.InitialSampling == InitialSampling.CellAverages;

    public ISites ControlVolumes => Layout.ControlVolumes;

    private GridSites CellMiddles =>
        field ??= Layout.Sites(axis => [.. Enumerable.Range(0, axis.Mesh.Cells).Select(axis.AtMiddle)]);

    public static GridDomain For(GridEquation equation) => new GridLayout(equation).CreateDomain();

    public IQuadrature On(Region boundary)
    {
        BoundaryPart part = boundary.Part!;
        if (Layout.Cover.PiecesOf(part) is { } pieces)
        {
            return new LumpedQuadrature(
                new PointList(Dimensions, Array.ConvertAll(pieces, piece => piece.PointFor(boundary.IsOutlet))),
                Array.ConvertAll(pieces, piece => piece.Area),
                Array.ConvertAll(pieces, piece => UnknownAt(piece.Node))
            );
        }

        AxisRule across = Layout.Axes[part.Axis].AcrossFace(part.Side);
        GridSites sites = OnLayer(part, across, (axis, node) => axis.Around(node, inCells: boundary.IsOutlet));
        return new LumpedQuadrature(sites, sites.Weights, Array.ConvertAll(SitesBeside(part), RowOf));
    }

    public IMatrixPart[] TransportParts(WeakForm form) =>
        new LatticeTransport(Layout.Lattice, form).Parts(
            axis => new GridLinks(Layout, Layout.Axes[axis], CellMiddles),
            UnknownAt
        );

    public NodeWeight[] BasisAt(Point point, Side side, string? name) => Layout.BasisAt(point, name);

    public virtual int UnknownAt(int node) => Layout.UnknownAt(Layout.NodeOf(node));

    public virtual (LinearOperator Matrix, MatrixArrays Arrays) CreateMatrix(bool isSymmetric)
    {
        StencilOperator matrix = CreateStencil(isSymmetric);
        return (matrix, new MatrixArrays(matrix.ColumnSums, matrix.Lower, matrix.Upper));
    }

    public virtual void AddHeldValues(BoundaryPart part, WeakForm form, SourceBuilder target) =>
        new DirichletElimination(LinksFrom(part), part, form).AddTo(target);

    public HeldShare[] SharesOf(BoundaryPart part) =>
        [
            .. from index in Layout.Lattice.NodesOn(part)
            let node = Layout.NodeOf(index)
            where node == Layout.Wrapped(node) && Layout.Holds(part, node)
            select new HeldShare(
                index,
                Layout.Lattice.OwnSide(index),
                1.0 / Form.Boundaries.Count(other => Layout.Holds(other, node))
            ),
        ];

    public double HeldValue(int node, double t) => Layout.HeldValue(Layout.NodeOf(node), t);

    public void SampleInitial(Span<double> values)
    {
        if (Layout.Equation.InitialValues is { } given)
        {
            InitialData.FromNodes(given, Layout.NodeCount, UnknownAt, values);
            return;
        }

        SampleAtNodes(values);
        if (Layout.Equation.InitialSampling == InitialSampling.CellAverages)
        {
            CellAverages.OnLattice(this, Layout.Lattice, InitialAt, values);
        }

        ISites nodes = Layout.IsSparse ? ControlVolumes : Layout.Sites(axis => axis.ForUnknowns(axis.AtNode));
        new DataRule(nameof(Diffusion2D.Initial)).Check(values, nodes, null);
    }

    /// <summary>The unknown at a site.</summary>
    protected virtual int RowOf(int site) => site;

    protected StencilOperator CreateStencil(bool isSymmetric) =>
        new(
            Array.ConvertAll(Layout.RealAxes, axis => axis.Count),
            Array.ConvertAll(Layout.RealAxes, axis => axis.IsPeriodic),
            isSymmetric
        );

    protected virtual void SampleAtNodes(Span<double> values)
    {
        (double[] x, double[] y, double[] z) = (
            Layout.Axes[0].StartingPoints(),
            Layout.Axes[1].StartingPoints(),
            Layout.Axes[2].StartingPoints()
        );
        for (int row = 0; row < y.Length * z.Length; row++)
        {
            Layout.Equation.SampleInitial(
                x,
                y[row % y.Length],
                z[row / y.Length],
                values.Slice(row * x.Length, x.Length)
            );
        }
    }

    private double InitialAt(Point point)
    {
        double value = 0;
        Layout.Equation.SampleInitial([point.X], point.Y, point.Z, new Span<double>(ref value));
        return value;
    }

    private HeldLinks LinksFrom(BoundaryPart part)
    {
        GridAxis normal = Layout.Axes[part.Axis];
        int cell = normal.Mesh.EndCell(part.Side);
        GridSites nodes = OnLayer(part, normal.AtNode(normal.Mesh.EndNode(part.Side)), (axis, i) => axis.AtNode(i));
        GridSites links = OnLayer(part, normal.AtMiddle(cell), (axis, node) => axis.InCells(node));
        double shape = normal.Mesh.Shape(cell);
        double area = part.Inward * normal.Mesh.Area(normal.Mesh.Middle(cell));
        double[] shapes = Array.ConvertAll(links.Weights, section => shape * section);
        double[] areas = Array.ConvertAll(links.Weights, section => area * section);
        return new HeldLinks(nodes, SitesBeside(part), links, shapes, areas);
    }

    /// <summary>
    /// A site for each unknown next to a face, by one rule across the face and one for each node along it.
    /// </summary>
    private GridSites OnLayer(BoundaryPart face, AxisRule across, Func<GridAxis, int, AxisRule> along) =>
        Layout.Sites(axis => axis.Index == face.Axis ? [across] : axis.ForUnknowns(node => along(axis, node)));

    /// <summary>The layout's sites next to a face, in the same order.</summary>
    private int[] SitesBeside(BoundaryPart face)
    {
        GridAxis normal = Layout.Axes[face.Axis];
        int stride = Layout.Stride(face.Axis);
        int place = normal.Unknowns.NearestTo(face.Side);
        int[] rows = new int[Layout.SiteCount / normal.Count];
        for (int line = 0; line < rows.Length; line++)
        {
            (int block, int offset) = Math.DivRem(line, stride);
            rows[line] = offset + (stride * (place + (normal.Count * block)));
        }

        return rows;
    }
}
