using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The elements of a mesh in space. They are all of one order, have all the nodes of that order, and use every node.
/// It does not change once a mesh has it.
/// </summary>
internal sealed class MeshGeometry
{
    // A node this close to where an affine map would put it, as a share of the element's size, counts as being there.
    private const double AffineTolerance = 1e-11;

    private readonly Lazy<bool[]> _isAffine;
    private readonly Lazy<MeshGeometry> _secondOrder;
    private readonly Lazy<ElementTree> _tree;
    private readonly Lazy<SideNeighbours> _neighbours;

    public MeshGeometry(Vector3D[] positions, ElementShape[] shapes, IndexLists nodes, int order)
    {
        Positions = positions;
        Shapes = shapes;
        Nodes = nodes;
        Order = order;
        Dimensions = shapes[0].Dimensions;
        Extent = Box.Around(positions);
        _isAffine = new(FindAffine);
        _secondOrder = new(() => order == 2 ? this : SecondOrder.Complete(positions, shapes, nodes));
        _tree = new(() => new ElementTree(this));
        _neighbours = new(() => new SideNeighbours(this));
    }

    public Vector3D[] Positions { get; }

    public ElementShape[] Shapes { get; }

    /// <summary>Those of each element.</summary>
    public IndexLists Nodes { get; }

    /// <summary>The degree of the map from a reference element.</summary>
    public int Order { get; }

    public int Dimensions { get; }

    public int Count => Shapes.Length;

    public Box Extent { get; }

    /// <summary>For each element, whether its Jacobian is the same throughout.</summary>
    public bool[] IsAffine => _isAffine.Value;

    /// <summary>The same elements with the nodes of the second order. Nodes that it has keep their numbers.</summary>
    public MeshGeometry OfSecondOrder => _secondOrder.Value;

    public ElementTree Tree => _tree.Value;

    public SideNeighbours Neighbours => _neighbours.Value;

    /// <summary>
    /// The map of an element, which keeps its nodes in a buffer of <see cref="ElementShape.MostNodes"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ElementMap Map(int element, Span<Vector3D> buffer)
    {
        // The corners alone define an affine map.
        bool isAffine = IsAffine[element];
        int order = isAffine ? 1 : Order;
        ElementShape shape = Shapes[element];
        return new ElementMap(shape, order, isAffine, Gather(element, buffer[..shape.NodeCount(order)]));
    }

    /// <summary>Fills a buffer with the positions of the first nodes of an element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector3D> Gather(int element, Span<Vector3D> buffer)
    {
        ReadOnlySpan<int> nodes = Nodes[element];
        for (int i = 0; i < buffer.Length; i++)
        {
            buffer[i] = Positions[nodes[i]];
        }

        return buffer;
    }

    /// <summary>The corners of a side, in a buffer that has room for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> CornersOf(Patch side, Span<int> buffer)
    {
        ReadOnlySpan<int> nodes = Nodes[side.Element];
        int[] places = Shapes[side.Element].NodesOn(side.Side, degree: 1);
        for (int i = 0; i < places.Length; i++)
        {
            buffer[i] = nodes[places[i]];
        }

        return buffer[..places.Length];
    }

    /// <summary>The positions of the corners of a side.</summary>
    public Vector3D[] CornerPositions(Patch side) =>
        Array.ConvertAll(Shapes[side.Element].NodesOn(side.Side, degree: 1), i => Positions[Nodes[side.Element][i]]);

    /// <summary>The mean of the corners of an element.</summary>
    public Vector3D MiddleOf(int element) =>
        Vector3D.Mean(Gather(element, new Vector3D[Shapes[element].Corners]).ToArray());

    private static bool HasAffineNodes(ElementShape shape, ReadOnlySpan<Vector3D> nodes)
    {
        Span<Vector3D> edges = [default, default, default];
        for (int axis = 0; axis < shape.Dimensions; axis++)
        {
            edges[axis] = nodes[shape.NodeAt(Vector3D.Unit(axis))] - nodes[0];
        }

        double tolerance = AffineTolerance * Math.Min(edges[0].LargestMagnitude, edges[1].LargestMagnitude);
        for (int node = 1; node < nodes.Length; node++)
        {
            Vector3D place = shape.Nodes[node];
            Vector3D expected = (place.X * edges[0]) + (place.Y * edges[1]) + (place.Z * edges[2]);
            if ((nodes[node] - nodes[0] - expected).LargestMagnitude > tolerance)
            {
                return false;
            }
        }

        return true;
    }

    private bool[] FindAffine()
    {
        Span<Vector3D> buffer = stackalloc Vector3D[ElementShape.MostNodes];
        bool[] isAffine = new bool[Count];
        for (int element = 0; element < Count; element++)
        {
            ElementShape shape = Shapes[element];
            bool isStraightSimplex = shape.IsSimplex && Order == 1;
            isAffine[element] =
                isStraightSimplex || HasAffineNodes(shape, Gather(element, buffer[..shape.NodeCount(Order)]));
        }

        return isAffine;
    }
}
