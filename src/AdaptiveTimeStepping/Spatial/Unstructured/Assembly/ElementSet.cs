namespace AdaptiveTimeStepping;

/// <summary>
/// Some elements of a mesh, with a numbering of their nodes, as the assembler sees them. The whole mesh is one. Others
/// are thin layers in which every node has a row, for held values and for the flux through a boundary.
/// </summary>
/// <param name="layout">The whole mesh.</param>
/// <param name="elements">The quadrature points of the elements.</param>
/// <param name="rows">The row of each node; negative if it is held.</param>
/// <param name="count">The number of rows.</param>
internal class ElementSet(MeshLayout layout, MeshSites elements, int[] rows, int count) : IDiscreteDomain, IMatrixSpace
{
    private readonly Dictionary<(int Part, int? Axis), MeshSites> _boundaries = [];

    public MeshLayout Layout => layout;

    public MeshSpace Space => layout.Space;

    public int[] Rows => rows;

    public int Count => count;

    public int Dimensions => Space.Dimensions;

    public IQuadrature Interior => new MeshQuadrature(this, elements, layout.IsLumped);

    /// <summary>
    /// Its cliques are all the elements of the mesh, with those that it lacks empty, and then the cuts.
    /// </summary>
    public MeshPattern Pattern => field ??= new MeshPattern(Cliques().Renumbered(rows), count);

    /// <inheritdoc cref="IFixedDomain.Blocks"/>
    public NodeBlocks? Blocks => layout.Form.Tensor is null ? null : field ??= NodeBlocks.OfOneField(count);

    /// <summary>The only sides on which boundary conditions count, if not all do. Contacts then do not count.</summary>
    private HashSet<Patch>? OnlySides { get; init; }

    private CutSide[] Cuts => OnlySides is null ? layout.Cuts : [];

    /// <summary>Some elements in which every node of the mesh has a row.</summary>
    public static ElementSet OfAllNodes(MeshLayout layout, MeshSites elements) =>
        new(layout, elements, layout.Space.EveryNode, layout.Space.NodeCount);

    /// <summary>
    /// The same for the elements behind some sides, with only the conditions on those, and no contacts.
    /// </summary>
    public static ElementSet Behind(MeshLayout layout, Patch[] sides)
    {
        MeshSites elements = layout.SitesIn(sides.Select(side => side.Element).Distinct());
        return new(layout, elements, layout.Space.EveryNode, layout.Space.NodeCount) { OnlySides = [.. sides] };
    }

    /// <summary>
    /// The clique of one of the layout's cuts: the nodes of its near side, and then those of the far.
    /// </summary>
    public int CliqueOfCut(int index) => Space.Geometry.Count + index;

    public IQuadrature On(Region boundary) => new MeshQuadrature(this, SitesIn(boundary), layout.AreSidesLumped);

    public MeshSites SitesIn(Region region)
    {
        if (region.Part is not { } part)
        {
            return elements;
        }

        lock (_boundaries)
        {
            if (!_boundaries.TryGetValue((part.Index, region.OutletAxis), out MeshSites? sites))
            {
                sites = new MeshSites(
                    Space,
                    Array.FindAll(layout.SidesOf(part), Includes),
                    normalAxis: region.OutletAxis
                );
                _boundaries[(part.Index, region.OutletAxis)] = sites;
            }

            return sites;
        }
    }

    public IMatrixPart[] TransportParts(WeakForm form)
    {
        var transport = new ElementTransport(this, form);
        List<IMatrixPart> parts = [transport];
        if (form.Tensor is { } tensor)
        {
            parts.AddRange(tensor.Crosses.Select(cross => new ElementCrossDiffusion(this, transport.Sites, cross)));
            parts.Add(new TensorCheck(tensor, transport.Sites));
        }

        if (Cuts.Length > 0)
        {
            parts.Add(new ContactPart(this));
            parts.AddRange(
                DifferencePart.Of(MeshContacts.Of(layout, form).SelectMany(contact => contact.LinearTerms()), rows)
            );
        }

        return [.. parts];
    }

    /// <summary>The sites of the flux. In a straight simplex, gradients are of a degree less and need fewer.</summary>
    public MeshSites SitesForTransport(Transport[] transports)
    {
        bool hasFlow = Array.Exists(transports, transport => transport.HasFlow);
        bool hasHigherFactors = Space.IsAxisymmetric || Array.Exists(transports, transport => transport.IsNonlinear);
        if (hasFlow || (Space.Degree == 2 && hasHigherFactors))
        {
            return elements;
        }

        MeshGeometry geometry = Space.Geometry;
        Exactness reduced = Space.Degree == 1 ? Exactness.Linear : Exactness.Quadratic;
        return new MeshSites(Space, elements.Patches, element =>
            IsStraightSimplex(element) ? reduced : Space.ForProducts
        );

        bool IsStraightSimplex(int element) => geometry.Shapes[element].IsSimplex && geometry.IsAffine[element];
    }

    public (LinearOperator Matrix, MatrixArrays Arrays) CreateMatrix(bool isSymmetric)
    {
        (SparseOperator matrix, SparseArrays arrays) = Pattern.CreateMatrix(isSymmetric);
        matrix.Nodes = Blocks;
        return (matrix, arrays);
    }

    public NodeWeight[] BasisAt(Point point, Side side, string? name) => Space.BasisAt(Space.Mesh.Locate(point, name));

    public int UnknownAt(int node) => rows[node];

    // The elements are in rising order.
    private bool Includes(Patch side) =>
        OnlySides?.Contains(side) ?? elements.Patches.AsSpan().BinarySearch(new Patch(side.Element)) >= 0;

    private IndexLists Cliques()
    {
        int elementCount = Space.Geometry.Count;
        if (elements.Patches.Length == elementCount && Cuts.Length == 0)
        {
            return Space.Nodes;
        }

        int[][] cliques = [.. Enumerable.Repeat<int[]>([], elementCount), .. Cuts.Select(NodesOf)];
        foreach ((int element, _) in elements.Patches)
        {
            cliques[element] = Space.Nodes[element].ToArray();
        }

        return IndexLists.Of(cliques);

        int[] NodesOf(CutSide cut) => [.. Space.NodesOn(cut.Side.Near), .. Space.FarNodesOn(cut.Side)];
    }
}
