using static System.FormattableString;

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

    private readonly Dictionary<ElementShape, Checkpoints> _checkpoints = [];

    public void Run()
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
        if (isMirrored.Contains(true) && isMirrored.Contains(false))
        {
            CheckFolds(isMirrored);
        }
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
                throw Blame(element, "is inverted in part: it is twisted, not convex, or curved through itself");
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

    private void CheckFolds(bool[] isMirrored)
    {
        bool rarerSign = 2 * isMirrored.Count(true) < isMirrored.Length;
        foreach ((Patch near, Patch far) in geometry.Neighbours.Inner)
        {
            if (isMirrored[near.Element] != isMirrored[far.Element] && Inward(near).Dot(Inward(far)) > 0)
            {
                int culprit = isMirrored[near.Element] == rarerSign ? near.Element : far.Element;
                throw Blame(culprit, "is inverted: it lies over its neighbour");
            }
        }
    }

    private Vector3D Inward(Patch side)
    {
        ElementShape shape = geometry.Shapes[side.Element];
        ElementMap map = geometry.Map(side.Element, stackalloc Vector3D[ElementShape.MostNodes]);
        ReferenceRule middle = ReferenceRule.For(shape, side.Side, 1, Exactness.Linear);
        return map.JacobianAt(middle, 0).Gradient(shape.Sides[side.Side].Slope);
    }

    private Exception Blame(int element, string fault)
    {
        string place = geometry.MiddleOf(element).ToPoint().Describe(geometry.Dimensions);
        return blame(element, Invariant($"a {geometry.Shapes[element].Name} at {place}, {fault}"));
    }

    /// <summary>The basis where a shape is checked, the middle first, and the mirror image of each node.</summary>
    private sealed record Checkpoints(BasisTable Table, int Count, int[] Mirror);
}
