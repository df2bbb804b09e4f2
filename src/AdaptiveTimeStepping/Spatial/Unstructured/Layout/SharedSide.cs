namespace AdaptiveTimeStepping;

/// <summary>A side that two elements have in common, within the mesh or across a periodic seam.</summary>
/// <param name="Near">The side, as one element has it.</param>
/// <param name="Far">The same, as the other has it.</param>
/// <param name="FarPlaces">For each node on the near side, its place among the nodes of the far element.</param>
internal sealed record SharedSide(Patch Near, Patch Far, int[] FarPlaces)
{
    /// <summary>The contact that lies here, if any does.</summary>
    /// <exception cref="ArgumentException">Several do.</exception>
    public RegionContact? ContactAmong(IReadOnlyList<RegionContact> contacts, ElementMesh mesh)
    {
        (Zone one, Zone other) = (mesh.Zones[Near.Element], mesh.Zones[Far.Element]);
        RegionContact[] found = one == other ? [] : [.. contacts.Where(contact => contact.Separates(one, other))];
        return found.Length > 1 ? throw found[1].Misfit("lies where another does") : found.FirstOrDefault();
    }
}

/// <summary>A side across which the solution may jump, at some of its nodes or at all.</summary>
/// <param name="Side">The side.</param>
/// <param name="Contact">Null beside the end of a contact, where only a flow crosses at the node that is split.</param>
internal sealed record CutSide(SharedSide Side, RegionContact? Contact);
