namespace AdaptiveTimeStepping;

/// <summary>
/// Pairs the periodic boundaries of a mesh: each with one that is a shifted copy of it, side by side.
/// </summary>
internal sealed class PeriodicPairs
{
    // Twins may miss each other by this share of the shortest edge on the boundary.
    private const double Tolerance = 1e-4;

    // Sides are sorted along a direction that is at right angles to no row of a regular mesh.
    private static readonly Vector3D Oblique = new(1 / Math.E, 1 / Math.PI, 1 / Math.Sqrt(2));

    private readonly MeshSpace _space;

    /// <exception cref="ArgumentException">A boundary has no partner.</exception>
    public PeriodicPairs(MeshSpace space, IEnumerable<(BoundaryPart Part, Patch[] Sides)> boundaries)
    {
        _space = space;
        List<(BoundaryPart Part, Patch[] Sides)> single = [.. boundaries];
        while (single is [var (part, sides), ..])
        {
            int partner = 1;
            while (partner < single.Count && !TryPair(sides, single[partner].Sides))
            {
                partner++;
            }

            if (partner == single.Count)
            {
                throw new ArgumentException(
                    $"{part.Name} is periodic, but no other periodic boundary is a shifted copy of it, node for node. "
                        + "Give each of the two its own name, and mesh them alike, as with Gmsh's Periodic."
                        + (space.IsAxisymmetric ? " In a Cylinder the shift must be along the axis." : ""),
                    part.Name
                );
            }

            single.RemoveAt(partner);
            single.RemoveAt(0);
        }
    }

    /// <summary>Each pair of sides once.</summary>
    public List<SharedSide> Seams { get; } = [];

    private bool TryPair(Patch[] sides, Patch[] others)
    {
        Vector3D[] middles = Array.ConvertAll(sides, Middle);
        Vector3D[] otherMiddles = Array.ConvertAll(others, Middle);
        Vector3D shift = Vector3D.Mean(otherMiddles) - Vector3D.Mean(middles);
        double tolerance = Tolerance * sides.Select(_space.Geometry.CornerPositions).Min(at => (at[1] - at[0]).Length);
        bool changesRadius = _space.IsAxisymmetric && Math.Abs(shift.X) > tolerance;
        if (sides.Length != others.Length || shift.Length <= tolerance || changesRadius)
        {
            return false;
        }

        double[] keys = Array.ConvertAll(otherMiddles, Oblique.Dot);
        Patch[] sorted = [.. others];
        Array.Sort(keys, sorted);
        List<SharedSide> pairs = [];
        foreach ((Patch side, Vector3D middle) in sides.Zip(middles))
        {
            double key = Oblique.Dot(middle + shift);
            int first = Timeline.IndexAtOrAfter(keys, key - tolerance);
            int end = Timeline.IndexAtOrAfter(keys, key + tolerance);
            foreach (Patch twin in sorted.AsSpan(first..end))
            {
                if (TwinPlaces(side, twin, shift, tolerance) is { } places)
                {
                    pairs.Add(new SharedSide(side, twin, places));
                }
            }
        }

        if (pairs.Count != sides.Length)
        {
            return false;
        }

        Seams.AddRange(pairs);
        return true;
    }

    private Vector3D Middle(Patch side) => Vector3D.Mean(_space.Geometry.CornerPositions(side));

    /// <summary>
    /// For each node of a side, the place in another side's element to which the shift takes it. Null if one has none.
    /// </summary>
    private int[]? TwinPlaces(Patch side, Patch other, Vector3D shift, double tolerance)
    {
        int[] candidates = _space.Nodes[other.Element].ToArray();
        int[] places = Array.ConvertAll(_space.NodesOn(side), node =>
            Array.FindIndex(candidates, twin =>
                (_space.Positions[twin] - _space.Positions[node] - shift).Length <= tolerance
            )
        );
        return places.Contains(-1) ? null : places;
    }
}
