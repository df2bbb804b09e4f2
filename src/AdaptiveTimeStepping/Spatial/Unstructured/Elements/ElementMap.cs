namespace AdaptiveTimeStepping;

/// <summary>The map from a reference element to one element of a mesh.</summary>
internal readonly ref struct ElementMap(ElementShape shape, int order, bool isAffine, ReadOnlySpan<Vector3D> nodes)
{
    // Newton's method for the inverse map ends at this step, in reference coordinates, or after this many.
    private const double InverseTolerance = 1e-13;
    private const int InverseIterations = 12;

    // An iterate this far outside, in barycentric coordinates, has gone astray. In a thin curved element the first one
    // is off by as many thicknesses as the element sags.
    private const double Astray = 1e8;

    // Beyond its element a curved map may fold over, and a long step may end on that other sheet.
    private const double ShortStep = 0.15;
    private const int CarefulStarts = 3;

    private readonly ReadOnlySpan<Vector3D> _nodes = nodes;

    /// <summary>Whether the Jacobian is the same throughout.</summary>
    public bool IsAffine => isAffine;

    /// <summary>The box around its nodes. A curved element may bulge out of it.</summary>
    public Box Extent => Box.Around(_nodes);

    /// <summary>How far apart the nodes of a degree are along each axis, at most.</summary>
    public Vector3D NodeSpacing(int degree) => 1.0 / degree * Extent.Size;

    public Vector3D PositionAt(ReferenceRule rule, int point) => _nodes[0] + Offset(rule.Table(order).Values(point));

    public Jacobian JacobianAt(ReferenceRule rule, int point) =>
        new(_nodes, rule.Table(order).Slopes(point), shape.Dimensions);

    public (Vector3D Position, Jacobian Jacobian) At(Vector3D place)
    {
        (Vector3D offset, Jacobian jacobian) = OffsetAt(place);
        return (_nodes[0] + offset, jacobian);
    }

    /// <summary>
    /// The place in the reference element, or outside it, that maps to a position. Null if none is found.
    /// </summary>
    public Vector3D? Inverse(Vector3D position) => Newton(position, shape.Middle, double.PositiveInfinity);

    /// <summary>
    /// The same with more effort, for a distorted element: by short steps, from each of the nearest quadrature points.
    /// </summary>
    public Vector3D? CarefulInverse(Vector3D position)
    {
        ReferenceRule starts = ReferenceRule.For(shape, ReferenceRule.Inside, degree: 1, Exactness.Quintic);
        double[] distances = new double[starts.Count];
        Vector3D[] places = [.. starts.Points];
        for (int point = 0; point < distances.Length; point++)
        {
            distances[point] = (PositionAt(starts, point) - position).Length;
        }

        Array.Sort(distances, places);
        foreach (Vector3D start in places.AsSpan(0, isAffine ? 0 : CarefulStarts))
        {
            if (Newton(position, start, ShortStep) is { } place && shape.Excess(place) <= 0)
            {
                return place;
            }
        }

        return null;
    }

    private Vector3D? Newton(Vector3D position, Vector3D place, double longestStep)
    {
        double length = 0;
        for (int iteration = 0; iteration < InverseIterations && shape.Excess(place) < Astray; iteration++)
        {
            (Vector3D offset, Jacobian jacobian) = OffsetAt(place);
            Vector3D step = jacobian.ToReference(position - _nodes[0] - offset);
            length = step.LargestMagnitude;
            if (isAffine || length <= InverseTolerance)
            {
                return place + step;
            }

            place += Math.Min(1, longestStep / length) * step;
        }

        // In a thin element rounding keeps the steps above the tolerance.
        return length <= Math.Sqrt(InverseTolerance) ? place : null;
    }

    private (Vector3D Offset, Jacobian Jacobian) OffsetAt(Vector3D place)
    {
        Span<double> values = stackalloc double[_nodes.Length];
        Span<Vector3D> slopes = stackalloc Vector3D[_nodes.Length];
        ElementBasis.Lagrange(shape, order, place, values, slopes);
        return (Offset(values), new Jacobian(_nodes, slopes, shape.Dimensions));
    }

    /// <summary>From the first node, so that a coordinate which all nodes share is met exactly.</summary>
    private Vector3D Offset(ReadOnlySpan<double> basis)
    {
        Vector3D offset = default;
        for (int i = 1; i < _nodes.Length; i++)
        {
            offset += basis[i] * (_nodes[i] - _nodes[0]);
        }

        return offset;
    }
}
