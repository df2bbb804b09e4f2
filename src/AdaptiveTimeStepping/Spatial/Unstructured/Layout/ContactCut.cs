namespace AdaptiveTimeStepping;

/// <summary>A side of two elements between which the solution jumps.</summary>
/// <param name="Near">The side, as one element has it.</param>
/// <param name="FarElement">The other element.</param>
/// <param name="FarPlaces">For each node on the side, the place of its twin among that element's nodes.</param>
/// <param name="Conductance">The flux per unit area and unit jump.</param>
internal sealed record ContactSide(Patch Near, int FarElement, int[] FarPlaces, double Conductance);

/// <summary>Cuts a mesh open along its contacts.</summary>
internal sealed class ContactCut
{
    private const string Parameter = nameof(MeshDiffusion.Contacts);

    private readonly IndexLists _nodes;

    // Sets of places in the elements' lists of nodes, which stay one node.
    private readonly DisjointSets _joined;

    /// <exception cref="ArgumentException">A contact names no region, lies nowhere, or lies on another.</exception>
    public ContactCut(ElementMesh mesh, int degree, IndexLists nodes, IReadOnlyList<RegionContact> contacts)
    {
        _nodes = nodes;
        _joined = new DisjointSets(nodes.Items.Length);
        foreach (RegionContact contact in contacts)
        {
            mesh.RequireRegion(contact.First, Parameter);
            mesh.RequireRegion(contact.Second, Parameter);
        }

        List<ContactSide> sides = [];
        HashSet<RegionContact> unused = [.. contacts];
        foreach ((Patch near, Patch far) in mesh.Geometry.Neighbours.Inner)
        {
            int[] places = mesh.Geometry.Shapes[near.Element].NodesOn(near.Side, degree);
            int[] twins = Array.ConvertAll(places, place => nodes[far.Element].IndexOf(nodes[near.Element][place]));
            if (Between(mesh.Zones[near.Element], mesh.Zones[far.Element], contacts) is { } contact)
            {
                sides.Add(new ContactSide(near, far.Element, twins, contact.Conductance));
                unused.Remove(contact);
                continue;
            }

            for (int i = 0; i < places.Length; i++)
            {
                _joined.Join(nodes.Starts[near.Element] + places[i], nodes.Starts[far.Element] + twins[i]);
            }
        }

        Sides = unused.FirstOrDefault() is { } stray
            ? throw Refuse(stray, "lies nowhere, since they share no side. In Gmsh, join them with BooleanFragments")
            : [.. sides];
    }

    public ContactSide[] Sides { get; }

    /// <summary>
    /// Gives a node on a contact one copy for each group of its elements that hang together by other sides. So where a
    /// third region touches both without a contact, the node stays one.
    /// </summary>
    public (IndexLists Nodes, Vector3D[] Positions) Split(Vector3D[] positions)
    {
        HashSet<int> onContacts =
        [
            .. Sides.SelectMany(side => side.FarPlaces, (side, i) => _nodes[side.FarElement][i]),
        ];
        IndexLists split = _nodes.Renumbered([.. Enumerable.Range(0, positions.Length)]);
        List<Vector3D> all = [.. positions];
        HashSet<int> seen = [];
        for (int place = 0; place < split.Items.Length; place++)
        {
            int node = _nodes.Items[place];
            if (!onContacts.Contains(node))
            {
                continue;
            }

            int root = _joined.RootOf(place);
            if (root < place)
            {
                split.Items[place] = split.Items[root];
            }
            else if (!seen.Add(node))
            {
                split.Items[place] = all.Count;
                all.Add(positions[node]);
            }
        }

        return (split, [.. all]);
    }

    private static RegionContact? Between(Zone one, Zone other, IReadOnlyList<RegionContact> contacts)
    {
        RegionContact[] found = one == other ? [] : [.. contacts.Where(contact => contact.Separates(one, other))];
        return found.Length > 1 ? throw Refuse(found[1], "lies where another does") : found.FirstOrDefault();
    }

    private static ArgumentException Refuse(RegionContact contact, string fault, string name = Parameter) =>
        new($"The contact between \"{contact.First}\" and \"{contact.Second}\" {fault}.", name);
}
