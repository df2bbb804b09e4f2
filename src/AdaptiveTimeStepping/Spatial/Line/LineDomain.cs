namespace AdaptiveTimeStepping;

/// <summary>
/// A line, by finite volumes or linear finite elements, with tridiagonal matrices. The discretisations differ only in
/// the rule for the interior.
/// </summary>
internal sealed class LineDomain(Unknowns1D unknowns) : ICouplableDomain
{
    private readonly Mesh1D _mesh = unknowns.Mesh;
    private readonly AxisUnknowns _axis = unknowns.Axis;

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

    public INodeSet Nodes { get; } = new Lattice([unknowns.Mesh]);

    public ISites ControlVolumes => unknowns.ControlVolumes;

    public Melting? Melting => unknowns.Melting;

    public bool IsImmobile => MovesNothing(Form, _mesh);

    public int MostNeighbours => 3;

    public static LineDomain For(Diffusion1D equation) => new(new Unknowns1D(equation, Mesh1D.For(equation)));

    /// <inheritdoc cref="ICouplableDomain.IsImmobile"/>
    public static bool MovesNothing(WeakForm form, Mesh1D mesh) =>
        form.Transports[0] is { Conductivity.IsZero: true, HasFlow: false, Flux.IsZero: true }
        && mesh.Contacts.Values.All(conductance => conductance == 0);

    public IQuadrature On(Region boundary)
    {
        BoundaryPart part = boundary.Part!;
        double x = _mesh.EndPosition(part.Side);
        return LumpedQuadrature.AtEnd(x, _mesh.Area(x), _axis.NearestTo(part.Side));
    }

    public IMatrixPart[] TransportParts(WeakForm form) => [new TransportPart(form, _ => new LineLinks(_mesh, _axis))];

    public NodeWeight[] BasisAt(Point point, Side side, string? name) => _mesh.BasisAt(point.X, side, name);

    public int UnknownAt(int node) => _axis.At(node);

    public (LinearOperator Matrix, MatrixArrays Arrays) CreateMatrix(bool isSymmetric)
    {
        var matrix = new TridiagonalOperator(Count, isSymmetric, _axis.IsPeriodic);
        return (matrix, new MatrixArrays(matrix.ColumnSums, [matrix.Lower], [matrix.Upper]));
    }

    public void AddHeldValues(BoundaryPart part, WeakForm form, SourceBuilder target) =>
        new DirichletElimination(LinksFrom(part), part, form).AddTo(target);

    public HeldLinks ColumnsOf(BoundaryPart part, bool isDiffusion)
    {
        int node = _mesh.EndNode(part.Side);
        if (!isDiffusion)
        {
            double inside = part.Side == Side.Left ? _mesh.After(node) : _mesh.Before(node);
            return FromEnd(part.Side, [node], inside, [-_mesh.Volumes[node]], [0]);
        }

        int cell = _mesh.EndCell(part.Side);
        double shape = _mesh.Shape(cell);
        return FromEnd(part.Side, [node + part.Inward, node], _mesh.Middle(cell), [shape, -shape], [0, 0]);
    }

    public int Neighbours(int unknown, Span<int> result)
    {
        int count = 0;
        if (_axis.IsPeriodic && unknown == Count - 1)
        {
            result[count++] = 0;
        }

        for (int other = Math.Max(unknown - 1, 0); other <= Math.Min(unknown + 1, Count - 1); other++)
        {
            result[count++] = other;
        }

        if (_axis.IsPeriodic && unknown == 0)
        {
            result[count++] = Count - 1;
        }

        return count;
    }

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
            values[_axis.At(cell)] = initial(_mesh.Before(cell));
            values[_axis.At(cell + 1)] = initial(_mesh.After(cell + 1));
        }

        if (unknowns.Equation.InitialSampling == InitialSampling.CellAverages)
        {
            bool hasElements = unknowns.Equation.Discretization != Discretization.FiniteVolumes;
            CellAverages.OnLattice(this, new Lattice([_mesh]), point => initial(point.X), values, hasElements);
        }

        new DataRule(nameof(Diffusion1D.Initial)).Check(values, unknowns.ControlVolumes, null);
    }

    private HeldLinks LinksFrom(BoundaryPart part)
    {
        int cell = _mesh.EndCell(part.Side);
        double middle = _mesh.Middle(cell);
        double area = part.Inward * _mesh.Area(middle);
        return FromEnd(part.Side, [_axis.NearestTo(part.Side)], middle, [_mesh.Shape(cell)], [area]);
    }

    private HeldLinks FromEnd(Side side, int[] rows, double site, double[] shapes, double[] areas)
    {
        var heldNode = new PointSites(new Point(_mesh.EndPosition(side)), Dimensions, rows.Length);
        return new HeldLinks(heldNode, rows, new PointSites(new Point(site), Dimensions, rows.Length), shapes, areas);
    }
}
