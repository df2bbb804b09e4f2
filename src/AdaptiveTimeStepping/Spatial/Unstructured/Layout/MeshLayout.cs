namespace AdaptiveTimeStepping;

/// <summary>An equation's nodes and unknowns on its mesh. Threads can share it.</summary>
internal sealed class MeshLayout
{
    private readonly Patch[][] _sides;

    /// <exception cref="ArgumentException">The input is invalid.</exception>
    public MeshLayout(MeshDiffusion equation)
    {
        Equation = equation;
        Form = WeakForm.Of(equation);
        _sides = BoundarySides.Of(equation, Form.Boundaries);
        new MeshInputCheck(this).Run();
        IsLumped = Lumping.IsUsed(equation, Form);
        Space = new MeshSpace(equation);
        BoundarySides.RequireOffContacts(this);
        (BoundaryPart Part, Patch[] Sides)[] boundaries = [.. Form.Boundaries.Zip(_sides)];
        Seams = new PeriodicPairs(
            Space,
            boundaries.Where(boundary => boundary.Part.IsPeriodic && boundary.Sides.Length > 0)
        ).Seams;
        (Cuts, IEnumerable<(int, int)> twins) = CutSeams();
        if (equation.Contacts.Except(Cuts.Select(cut => cut.Contact)).FirstOrDefault() is { } stray)
        {
            throw stray.Misfit("lies nowhere, since they share no side. In Gmsh, join them with BooleanFragments");
        }

        Unknowns = new MeshUnknowns(Space, boundaries, twins.Concat(Form.Stores.SelectMany(JoinStore)));
        if (Unknowns.Nodes.Length == 0)
        {
            throw new ArgumentException(
                "Every node is held, so nothing is left to solve for. Refine the mesh.",
                nameof(equation)
            );
        }

        States = new NodalStates(Form, () => ControlVolumes, Space.PointOf);
    }

    public MeshDiffusion Equation { get; }

    public WeakForm Form { get; }

    public MeshSpace Space { get; }

    public MeshUnknowns Unknowns { get; }

    /// <summary>The pairs of periodic sides.</summary>
    public IReadOnlyList<SharedSide> Seams { get; }

    /// <summary>All sides across which the solution may jump, seams included.</summary>
    public CutSide[] Cuts { get; }

    /// <summary>Whether what is stored or gained in a volume is shared out among its nodes.</summary>
    public bool IsLumped { get; }

    /// <summary>
    /// The same for a surface. With degree 2 the shares would not be those of the flux that arrives, which would cost
    /// an order.
    /// </summary>
    public bool AreSidesLumped => IsLumped && Space.Degree == 1;

    public NodalStates States { get; }

    /// <summary>The quadrature points of all elements.</summary>
    public MeshSites Interior => field ??= SitesIn(Enumerable.Range(0, Space.Geometry.Count));

    /// <inheritdoc cref="IFixedDomain.ControlVolumes"/>
    public NodalMeans ControlVolumes => field ??= new NodalMeans(Interior, Unknowns.At, Unknowns.Nodes);

    public MeshEdges Edges => field ??= new MeshEdges(this);

    /// <summary>The elements that have a held node.</summary>
    public MeshSites HeldLayer => field ??= SitesIn(Enumerable.Range(0, Space.Geometry.Count).Where(HasHeldNode));

    /// <summary>The sides of all held boundaries, each once.</summary>
    public IEnumerable<Patch> HeldSides => Form.Boundaries.Where(part => part.IsHeld).SelectMany(SidesOf).Distinct();

    /// <summary>
    /// The transports of a form as the elements take them: without a flow that the <see cref="Edges"/> carry.
    /// </summary>
    public Transport[] ElementTransports(WeakForm form) =>
        Form.LimitsFlux
            ? Array.ConvertAll(form.Transports, along => along with { Velocity = Transport.None.Velocity })
            : form.Transports;

    public string DescribePartAround(int unknown)
    {
        Point point = Space.PointOf(Unknowns.Nodes[unknown]);
        string region = point.Zone!.Regions.Length > 0 ? $", in {Zone.Quote(point.Zone.Regions)}," : "";
        return $"The part of the mesh around {point.Describe(Space.Dimensions)}{region}";
    }

    public Patch[] SidesOf(BoundaryPart part) => _sides[part.Index];

    public MeshSites SitesIn(IEnumerable<int> elements) =>
        new(Space, [.. elements.Select(element => new Patch(element))]);

    /// <summary>The value of a held node, by the data of a form.</summary>
    public double HeldValue(WeakForm form, int node, double t) =>
        Unknowns
            .HoldersOf(node)
            .Average(holder => form.Boundaries[holder.Part].HeldValue!.Coefficient.ValueAt(holder.Point, t));

    /// <summary>Pairs of nodes that make all those of a store one.</summary>
    private IEnumerable<(int, int)> JoinStore(BoundaryPart store)
    {
        int[] nodes = [.. NodesOf(store)];
        IEnumerable<BoundaryPart> fixing = Form
            .Boundaries.Where(part => part.IsHeld)
            .Concat(Form.Stores)
            .Except([store]);
        return fixing.FirstOrDefault(part => NodesOf(part).Intersect(nodes).Any()) is { } other
            ? throw StoreCondition.Touching(store, other)
            : nodes.Select(node => (nodes[0], node));

        IEnumerable<int> NodesOf(BoundaryPart part) => SidesOf(part).SelectMany(Space.NodesOn);
    }

    /// <summary>A seam joins its nodes, but for those that a contact keeps apart.</summary>
    private (CutSide[] Cuts, IEnumerable<(int, int)> Twins) CutSeams()
    {
        CutSide[] seams =
        [
            .. Seams.Select(side => new CutSide(side, side.ContactAmong(Equation.Contacts, Space.Mesh))),
        ];
        HashSet<(int, int)> apart = [.. seams.Where(seam => seam.Contact is not null).SelectMany(PairsOn)];
        return (
            [.. Space.Cuts, .. seams.Where(seam => apart.Overlaps(PairsOn(seam)))],
            seams.SelectMany(PairsOn).Except(apart)
        );

        IEnumerable<(int, int)> PairsOn(CutSide seam) => Space.NodesOn(seam.Side.Near).Zip(Space.FarNodesOn(seam.Side));
    }

    private bool HasHeldNode(int element)
    {
        foreach (int node in Space.Nodes[element])
        {
            if (Unknowns.At[node] < 0)
            {
                return true;
            }
        }

        return false;
    }
}
