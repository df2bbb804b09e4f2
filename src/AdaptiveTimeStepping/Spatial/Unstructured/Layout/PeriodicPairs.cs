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
                        + "Give each of the two its own name, and mesh them alike, as with Gmsh's Periodic.",
                    part.Name
                );
            }

            single.RemoveAt(partner);
            single.RemoveAt(0);
        }
    }

    /// <summary>The partner of each periodic side.</summary>
    public Dictionary<Patch, Patch> Sides { get; } = [];

    /// <summary>Nodes that are one.</summary>
    public List<(int First, int Second)> Nodes { get; } = [];

    private bool TryPair(Patch[] sides, Patch[] others)
    {
        Vector3D[] middles = Array.ConvertAll(sides, Middle);
        Vector3D[] otherMiddles = Array.ConvertAll(others, Middle);
        Vector3D shift = Vector3D.Mean(otherMiddles) - Vector3D.Mean(middles);
        double tolerance = Tolerance * sides.Select(_space.Geometry.CornerPositions).Min(at => (at[1] - at[0]).Length);
        if (sides.Length != others.Length || shift.Length <= tolerance)
        {
            return false;
        }

        double[] keys = Array.ConvertAll(otherMiddles, Oblique.Dot);
        Patch[] sorted = [.. others];
        Array.Sort(keys, sorted);
        List<(Patch Side, Patch Twin, int[] TwinNodes)> pairs = [];
        foreach ((Patch side, Vector3D middle) in sides.Zip(middles))
        {
            double key = Oblique.Dot(middle + shift);
            foreach (Patch twin in sorted.AsSpan(IndexOf(key - tolerance)..IndexOf(key + tolerance)))
            {
                if (TwinNodes(side, twin, shift, tolerance) is { } nodes)
                {
                    pairs.Add((side, twin, nodes));
                }
            }
        }

        if (pairs.Count != sides.Length)
        {
            return false;
        }

        foreach ((Patch side, Patch twin, int[] twinNodes) in pairs)
        {
            (Sides[side], Sides[twin]) = (twin, side);
            Nodes.AddRange(_space.NodesOn(side).Zip(twinNodes));
        }

        return true;

        int IndexOf(double key) => Array.BinarySearch(keys, key) is var index && index < 0 ? ~index : index;
    }

    private Vector3D Middle(Patch side) => Vector3D.Mean(_space.Geometry.CornerPositions(side));

    /// <summary>
    /// For each node of a side, that of another side to which the shift takes it. Null if one has none.
    /// </summary>
    private int[]? TwinNodes(Patch side, Patch other, Vector3D shift, double tolerance)
    {
        int[] candidates = _space.NodesOn(other);
        int[] places = Array.ConvertAll(_space.NodesOn(side), node =>
            Array.FindIndex(candidates, twin =>
                (_space.Positions[twin] - _space.Positions[node] - shift).Length <= tolerance
            )
        );
        return places.Contains(-1) ? null : Array.ConvertAll(places, place => candidates[place]);
    }
}
