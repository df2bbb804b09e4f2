namespace AdaptiveTimeStepping;

/// <summary>
/// Halves every edge, which splits an element into four in the plane and eight in space. The corners of the children
/// are the parent's nodes of the second order, so curved sides keep their shape.
/// </summary>
internal sealed class UniformRefinement
{
    // The children in the middle of a shape, by the parent's nodes. In a tetrahedron they surround one of three
    // diagonals, which is their first edge.
    private static readonly Dictionary<ElementShape, int[][][]> InnerChildren = new()
    {
        [ElementShape.Triangle] = [ElementShape.Digits("345")],
        [ElementShape.Quadrilateral] =
        [
            [],
        ],
        [ElementShape.Hexahedron] =
        [
            [],
        ],
        [ElementShape.Prism] =
        [
            [
                [6, 9, 7, 15, 17, 16],
                [15, 17, 16, 12, 14, 13],
            ],
        ],
        [ElementShape.Tetrahedron] =
        [
            ElementShape.Digits("4856 4867 4879 4895"),
            ElementShape.Digits("5764 5786 5798 5749"),
            ElementShape.Digits("6945 6958 6987 6974"),
        ],
    };

    // For each shape, the ways to split it.
    private static readonly Dictionary<ElementShape, int[][][]> Splits = InnerChildren.ToDictionary(
        shape => shape.Key,
        shape => Array.ConvertAll(shape.Value, int[][] (inner) => [.. CornerChildren(shape.Key), .. inner])
    );

    private readonly MeshGeometry _parents;
    private readonly int _perParent;

    // For each parent, the corners of its children among its own nodes.
    private readonly int[][][] _children;

    public UniformRefinement(MeshGeometry coarse)
    {
        _parents = coarse.OfSecondOrder;
        _perParent = 1 << coarse.Dimensions;
        _children = [.. Enumerable.Range(0, coarse.Count).Select(Split)];
        ElementShape[] shapes = Inherit(coarse.Shapes);
        IndexLists nodes = IndexLists.WithLengths(shapes.Length, child => shapes[child].Corners);
        for (int child = 0; child < shapes.Length; child++)
        {
            int[] places = PlacesOf(child);
            for (int corner = 0; corner < places.Length; corner++)
            {
                nodes[child][corner] = _parents.Nodes[child / _perParent][places[corner]];
            }
        }

        Fine =
            coarse.Order == 1
                ? new MeshGeometry(_parents.Positions, shapes, nodes, order: 1)
                : Curved(SecondOrder.Complete(_parents.Positions, shapes, nodes));
    }

    public MeshGeometry Fine { get; }

    /// <summary>Gives each child what its parent has.</summary>
    public T[] Inherit<T>(T[] ofParents) => [.. ofParents.SelectMany(value => Enumerable.Repeat(value, _perParent))];

    /// <summary>The sides of children that make up a side of their parent.</summary>
    public IEnumerable<Patch> PartsOf(Patch side)
    {
        ElementShape shape = _parents.Shapes[side.Element];
        int[] onSide = shape.NodesOn(side.Side, degree: 2);
        return from child in Enumerable.Range(side.Element * _perParent, _perParent)
            from own in Enumerable.Range(0, shape.Sides.Length)
            where shape.NodesOn(own, degree: 1).All(corner => onSide.Contains(PlacesOf(child)[corner]))
            select new Patch(child, own);
    }

    /// <summary>At each corner, the shape itself at half its size.</summary>
    private static IEnumerable<int[]> CornerChildren(ElementShape shape)
    {
        Vector3D[] corners = shape.Nodes[..shape.Corners];
        return corners.Select(own => Array.ConvertAll(corners, other => shape.NodeAt(0.5 * (own + other))));
    }

    private int[] PlacesOf(int child) => _children[child / _perParent][child % _perParent];

    // The shortest diagonal keeps tetrahedra from growing flatter with each refinement.
    private int[][] Split(int parent)
    {
        int[][][] ways = Splits[_parents.Shapes[parent]];
        return ways.MinBy(children => (Position(children[^1][0]) - Position(children[^1][1])).Length)!;

        Vector3D Position(int place) => _parents.Positions[_parents.Nodes[parent][place]];
    }

    /// <summary>Moves the new nodes of the second order to where the parents' maps put them.</summary>
    private MeshGeometry Curved(MeshGeometry straight)
    {
        Vector3D[] positions = straight.Positions;
        Span<Vector3D> buffer = stackalloc Vector3D[ElementShape.MostNodes];
        for (int child = 0; child < straight.Count; child++)
        {
            ElementShape shape = straight.Shapes[child];
            ElementMap parent = _parents.Map(child / _perParent, buffer);
            Vector3D[] corners = Array.ConvertAll(PlacesOf(child), place => shape.Nodes[place]);
            for (int node = shape.Corners; node < shape.Nodes.Length && !parent.IsAffine; node++)
            {
                Vector3D place = Vector3D.Mean(Array.ConvertAll(shape.Parents[node], corner => corners[corner]));
                positions[straight.Nodes[child][node]] = parent.At(place).Position;
            }
        }

        return new MeshGeometry(positions, straight.Shapes, straight.Nodes, order: 2);
    }
}
