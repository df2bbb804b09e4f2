namespace AdaptiveTimeStepping;

/// <summary>
/// A line, by finite volumes or linear finite elements, with tridiagonal matrices. The discretisations differ only in
/// the rule for the interior.
/// </summary>
internal sealed class LineDomain(Unknowns1D unknowns) : IFixedDomain
{
    private readonly Mesh1D _mesh = unknowns.Mesh;
    private readonly AxisUnknowns _axis = unknowns.Axis;
    private readonly Lattice _lattice = new([unknowns.Mesh]);

    public Unknowns1D Unknowns => unknowns;

    public int Dimensions => 1;

    public WeakForm Form => unknowns.Form;

    public int Count => _axis.Count;

    public ReadOnlySpan<double> Volumes => unknowns.Volumes;

    public IQuadrature Interior =>
        field ??= unknowns.Equation.Discretization switch
        {
            Discretization.FiniteElements => new ElementQuadrature(unknowns, isLumped: false),
            Discretization.LumpedFiniteElements => new ElementQuadrature(unknowns, isLumped: true),
            _ => unknowns.ControlVolumes.Quadrature,
        };

    public INodeSet Nodes => _lattice;

    public ISites ControlVolumes => unknowns.ControlVolumes;

    public NodalStates States => unknowns.States;

    public bool HasInitialValues => unknowns.Equation.InitialValues is not null;

    public bool MixesByCapacity => unknowns.Equation.InitialSampling == InitialSampling.CellAverages;

    public static LineDomain For(Diffusion1D equation) => new(new Unknowns1D(equation, Mesh1D.For(equation)));

    /// <summary>Whether an equation by itself moves nothing between nodes.</summary>
    public static bool MovesNothing(WeakForm form, Mesh1D mesh) =>
        form.Transports[0] is { Conductivity.IsZero: true, HasFlow: false, Flux.IsZero: true }
        && mesh.Contacts.Values.All(conductance => conductance == 0)
        && mesh.Laws.Count == 0;

    public IQuadrature On(Region boundary)
    {
        BoundaryPart part = boundary.Part!;
        double x = _mesh.EndPosition(part.Side);
        return LumpedQuadrature.AtEnd(x, _mesh.Area(x), _axis.NearestTo(part.Side));
    }

    public IMatrixPart[] TransportParts(WeakForm form) =>
        new LatticeTransport(_lattice, form).Parts(_ => new LineLinks(_mesh, _axis), UnknownAt);

    public NodeWeight[] BasisAt(Point point, Side side, string? name) => _mesh.BasisAt(point.X, side, name);

    public int UnknownAt(int node) => _axis.At(node);

    public (LinearOperator Matrix, MatrixArrays Arrays) CreateMatrix(bool isSymmetric)
    {
        var matrix = new TridiagonalOperator(Count, isSymmetric, _axis.IsPeriodic);
        return (matrix, new MatrixArrays(matrix.ColumnSums, [matrix.Lower], [matrix.Upper]));
    }

    public void AddHeldValues(BoundaryPart part, WeakForm form, SourceBuilder target)
    {
        if (!form.IsNonDivergence)
        {
            new DirichletElimination(LinksFrom(part), part, form).AddTo(target);
            return;
        }

        Diffusion1D free = unknowns.Equation with { Left = Boundary.Insulated, Right = Boundary.Insulated };
        int[] rows = [.. Enumerable.Range(0, _mesh.Nodes.Length).Select(UnknownAt)];
        HeldColumns
            .Of(form, new LineDomain(new Unknowns1D(free, _mesh)), rows)
            .AddTo(target, part.HeldValue!, SharesOf(part));
    }

    public HeldShare[] SharesOf(BoundaryPart part) =>
        [new(_mesh.EndNode(part.Side), new Point(_mesh.EndPosition(part.Side)), 1)];

    public double HeldValue(int node, double t) => unknowns.HeldValue(node == 0 ? Side.Left : Side.Right, t);

    public void SampleInitial(Span<double> values)
    {
        if (unknowns.Equation.InitialValues is { } given)
        {
            InitialData.FromNodes(given, _mesh.Nodes.Length, UnknownAt, values);
            return;
        }

        Func<double, double> initial = unknowns.Equation.Initial;
        ReadOnlySpan<double> nodes = _mesh.Nodes.AsSpan(_axis.First, Count);
        for (int i = 0; i < nodes.Length; i++)
        {
            values[i] = initial(nodes[i]);
        }

        foreach (int cell in _mesh.Contacts.Keys)
        {
            values[_axis.At(cell)] = initial(_mesh.OwnSide(cell));
            values[_axis.At(cell + 1)] = initial(_mesh.OwnSide(cell + 1));
        }

        if (unknowns.Equation.InitialSampling == InitialSampling.CellAverages)
        {
            bool hasElements = unknowns.Equation.Discretization != Discretization.FiniteVolumes;
            CellAverages.OnLattice(this, _lattice, point => initial(point.X), values, hasElements);
        }

        new DataRule(nameof(Diffusion1D.Initial)).Check(values, unknowns.ControlVolumes, null);
    }

    private HeldLinks LinksFrom(BoundaryPart part)
    {
        int cell = _mesh.EndCell(part.Side);
        double middle = _mesh.Middle(cell);
        double area = part.Inward * _mesh.Area(middle);
        var heldNode = new PointSites(new Point(_mesh.EndPosition(part.Side)), Dimensions, 1);
        var link = new PointSites(new Point(middle), Dimensions, 1);
        return new HeldLinks(heldNode, [_axis.NearestTo(part.Side)], link, [_mesh.Shape(cell)], [area]);
    }
}
