using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>Finds elements that are flat or inverted, and gives the others the positive orientation.</summary>
/// <param name="geometry">The elements, whose nodes may be put in another order.</param>
/// <param name="blame">Makes the error for an element, from the rest of a sentence about it.</param>
internal sealed class ElementCheck(MeshGeometry geometry, Func<int, string, Exception> blame)
{
    // An element is flat if its thickness is below this share of its length, or a few roundings of its position.
    private const double FlatShare = 1e-12;
    private const double Roundings = 4 * VectorMath.Epsilon;

    // At a node the determinant may be zero, as at a straight angle, and negative by this share of that in the middle.
    private const double NodeTolerance = 1e-6;

    // Hexahedra have this many sides each, since neighbours share them, and other shapes have fewer.
    private const int SidesPerElement = 3;

    private const int Nobody = -1;

    // The corners of each side, anticlockwise: round the element in the plane, and as seen from outside in a solid.
    private static readonly Dictionary<ElementShape, int[][]> OrientedSides = new()
    {
        [ElementShape.Triangle] = ElementShape.Digits("01 12 20"),
        [ElementShape.Quadrilateral] = ElementShape.Digits("01 12 23 30"),
        [ElementShape.Tetrahedron] = ElementShape.Digits("021 013 032 123"),
        [ElementShape.Prism] = ElementShape.Digits("021 345 0143 1254 2035"),
        [ElementShape.Hexahedron] = ElementShape.Digits("0321 4567 0154 1265 2376 3047"),
    };

    private readonly Dictionary<ElementShape, Checkpoints> _checkpoints = [];

    public void CheckAndOrient()
    {
        bool[] isMirrored = new bool[geometry.Count];
        for (int element = 0; element < geometry.Count; element++)
        {
            isMirrored[element] = CheckedDeterminant(element) < 0;
            if (isMirrored[element])
            {
                Mirror(element);
            }
        }

        // Both orientations in one mesh are common. Only an element that also overlaps its neighbour is inverted.
        CheckFolds(isMirrored);
    }

    /// <summary>The corners of a side. A collapsed element, such as a hexahedron for a wedge, repeats some.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<int> DistinctCorners(ReadOnlySpan<int> nodes, int[] places, Span<int> buffer)
    {
        int count = 0;
        int previous = nodes[places[^1]];
        foreach (int place in places)
        {
            if (nodes[place] != previous)
            {
                buffer[count] = nodes[place];
                count++;
            }

            previous = nodes[place];
        }

        return buffer[..count];
    }

    /// <summary>
    /// The sense of a side: whether an edge runs to its greater node, or a face from its least node to the lesser of
    /// the two beside it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsRising(ReadOnlySpan<int> corners)
    {
        if (corners is [int start, int end])
        {
            return start < end;
        }

        int least = 0;
        for (int i = 1; i < corners.Length; i++)
        {
            least = corners[i] < corners[least] ? i : least;
        }

        int next = corners[(least + 1) % corners.Length];
        int previous = corners[(least + corners.Length - 1) % corners.Length];
        return next < previous;
    }

    private Checkpoints CheckpointsOf(ElementShape shape)
    {
        if (!_checkpoints.TryGetValue(shape, out Checkpoints? known))
        {
            Vector3D[] inside = ReferenceRule.For(shape, ReferenceRule.Inside, 1, Exactness.Quintic).Points;
            Vector3D[] points = [shape.Middle, .. shape.Nodes, .. geometry.Order == 2 ? inside : []];
            int[] mirror = Array.ConvertAll(shape.Nodes, place =>
                shape.NodeAt(new Vector3D(place.Y, place.X, place.Z))
            );
            known = new Checkpoints(new BasisTable(shape, geometry.Order, points), points.Length, mirror);
            _checkpoints[shape] = known;
        }

        return known;
    }

    /// <summary>The determinant in the middle of an element, if it has that sign throughout.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CheckedDeterminant(int element)
    {
        ElementShape shape = geometry.Shapes[element];
        Span<Vector3D> nodes = geometry.Gather(element, stackalloc Vector3D[shape.NodeCount(geometry.Order)]);
        (BasisTable table, int points, _) = CheckpointsOf(shape);
        double middle = new Jacobian(nodes, table.Slopes(0), shape.Dimensions).Determinant;
        double length = Box.Around(nodes).Size.LargestMagnitude;
        double section = shape.Dimensions == 2 ? length : length * length;
        double leastThickness = (FlatShare * length) + (Roundings * nodes[0].LargestMagnitude);
        bool isFlat = !(Math.Abs(middle) > leastThickness * section && double.IsNormal(middle));
        for (int point = 1; point < points && !geometry.IsAffine[element]; point++)
        {
            double determinant = new Jacobian(nodes, table.Slopes(point), shape.Dimensions).Determinant;
            if (determinant / middle < -NodeTolerance)
            {
                string remedy = geometry.Order == 2 ? ". In Gmsh, -optimize_ho may untangle it" : "";
                throw Blame(
                    element,
                    $"is inverted in part: it is twisted, not convex, or curved through itself{remedy}"
                );
            }
        }

        return isFlat
            ? throw Blame(element, $"is flat: it has no {(shape.Dimensions == 2 ? "area" : "volume")}")
            : middle;
    }

    private void Mirror(int element)
    {
        int[] mirror = CheckpointsOf(geometry.Shapes[element]).Mirror;
        Span<int> nodes = geometry.Nodes[element];
        for (int i = 0; i < nodes.Length; i++)
        {
            if (mirror[i] > i)
            {
                (nodes[i], nodes[mirror[i]]) = (nodes[mirror[i]], nodes[i]);
            }
        }
    }

    /// <summary>
    /// Two elements of the positive orientation run round their common side in opposite senses, unless they overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckFolds(bool[] isMirrored)
    {
        int expected = SidesPerElement * geometry.Count;
        var sides = new CornerSets(geometry.Positions.Length, capacity: expected);

        // For each side, the elements that run round it in the one sense and in the other.
        List<(int Rising, int Falling)> owners = new(expected);
        Span<int> buffer = stackalloc int[SideNeighbours.MostCorners];
        for (int element = 0; element < geometry.Count; element++)
        {
            foreach (int[] places in OrientedSides[geometry.Shapes[element]])
            {
                Span<int> corners = DistinctCorners(geometry.Nodes[element], places, buffer);
                if (corners.Length < geometry.Dimensions)
                {
                    continue;
                }

                int side = sides.Add(corners);
                if (side == owners.Count)
                {
                    owners.Add((Nobody, Nobody));
                }

                ref (int Rising, int Falling) pair = ref CollectionsMarshal.AsSpan(owners)[side];
                ref int owner = ref IsRising(corners) ? ref pair.Rising : ref pair.Falling;
                owner = owner == Nobody ? element : throw BlameFold(owner, element, isMirrored);
            }
        }
    }

    /// <summary>Of two elements that overlap, the one with the rarer orientation is more likely at fault.</summary>
    private Exception BlameFold(int earlier, int later, bool[] isMirrored)
    {
        bool isMirroredRarer = 2 * isMirrored.Count(true) < isMirrored.Length;
        (int culprit, int other) = isMirrored[later] == isMirroredRarer ? (later, earlier) : (earlier, later);
        return Blame(culprit, $"is inverted or misplaced: it lies over its neighbour at {PlaceOf(other)}");
    }

    private Exception Blame(int element, string fault) =>
        blame(element, $"a {geometry.Shapes[element].Name} at {PlaceOf(element)}, {fault}");

    private string PlaceOf(int element) => geometry.MiddleOf(element).ToPoint().Describe(geometry.Dimensions);

    /// <summary>The basis where a shape is checked, the middle first, and the mirror image of each node.</summary>
    private sealed record Checkpoints(BasisTable Table, int Count, int[] Mirror);
}
