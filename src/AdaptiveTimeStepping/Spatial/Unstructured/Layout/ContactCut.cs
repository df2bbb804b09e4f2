namespace AdaptiveTimeStepping;

/// <summary>
/// Cuts a mesh open along its contacts, by giving each node on one a copy for each side. It works on entries: the
/// positions in <see cref="IndexLists.Items"/> at which the elements list their nodes.
/// </summary>
/// <remarks>
/// Where a third region touches both sides, it takes the copy of only one. That parts it from the other over half an
/// element, which costs an error of the first order at the junction, and of the second in the fluxes. A node that all
/// three shared would short-circuit the contact.
/// </remarks>
internal sealed class ContactCut
{
    private readonly ElementMesh _mesh;
    private readonly int _degree;
    private readonly IndexLists _nodes;
    private readonly IReadOnlyList<RegionContact> _contacts;

    // Entries that stay one node, and for each node on a contact the pairs of its entries that must not.
    private readonly DisjointSets _joined;
    private readonly ILookup<int, (int Near, int Far)> _apart;

    public ContactCut(ElementMesh mesh, int degree, IndexLists nodes, IReadOnlyList<RegionContact> contacts)
    {
        (_mesh, _degree, _nodes, _contacts) = (mesh, degree, nodes, contacts);
        _joined = new DisjointSets(nodes.Items.Length);
        IEnumerable<(Patch Near, Patch Far)> inner = mesh.Geometry.Neighbours.Inner;
        Sides =
        [
            .. from pair in inner
            where mesh.Zones[pair.Near.Element] != mesh.Zones[pair.Far.Element]
            let side = Shared(pair)
            let contact = side.ContactAmong(contacts, mesh)
            where contact is not null
            select new CutSide(side, contact),
        ];
        _apart = Sides.SelectMany(cut => EntriesOn(cut.Side)).ToLookup(pair => nodes.Items[pair.Near]);

        // Each region of a contact is joined up within itself first. A side that stays open in part is a cut too.
        HashSet<Patch> onContacts = [.. Sides.Select(cut => cut.Side.Near)];
        IEnumerable<SharedSide> beside = inner
            .Where(pair => TouchesContact(pair.Near) && !onContacts.Contains(pair.Near))
            .Select(Shared);
        foreach (SharedSide side in beside.OrderBy(IsBetweenRegions))
        {
            bool[] areJoined = [.. EntriesOn(side).Select(pair => TryJoin(pair.Near, pair.Far))];
            if (areJoined.Contains(false))
            {
                Sides.Add(new CutSide(side, Contact: null));
            }
        }
    }

    public List<CutSide> Sides { get; }

    /// <summary>The nodes of each element and their positions, with the further copies at the end.</summary>
    public (IndexLists Nodes, Vector3D[] Positions) Split(Vector3D[] positions)
    {
        int[] split = [.. _nodes.Items];
        List<Vector3D> all = [.. positions];
        Dictionary<int, int> nodeOfSet = [];
        HashSet<int> taken = [];
        for (int entry = 0; entry < split.Length; entry++)
        {
            int node = split[entry];
            if (!_apart.Contains(node))
            {
                continue;
            }

            int set = _joined.RootOf(entry);
            if (!nodeOfSet.TryGetValue(set, out int own))
            {
                // The first set of a node keeps its number, and each later one gets a copy.
                bool isFirst = taken.Add(node);
                own = isFirst ? node : AddCopyOf(node);
                nodeOfSet[set] = own;
            }

            split[entry] = own;
        }

        return (new IndexLists(_nodes.Starts, split), [.. all]);

        int AddCopyOf(int node)
        {
            all.Add(positions[node]);
            return all.Count - 1;
        }
    }

    private int[] PlacesOn(Patch side) => _mesh.Geometry.Shapes[side.Element].NodesOn(side.Side, _degree);

    private bool TouchesContact(Patch side) =>
        Array.Exists(PlacesOn(side), place => _apart.Contains(_nodes[side.Element][place]));

    private SharedSide Shared((Patch Near, Patch Far) pair) =>
        new(
            pair.Near,
            pair.Far,
            Array.ConvertAll(PlacesOn(pair.Near), place =>
                _nodes[pair.Far.Element].IndexOf(_nodes[pair.Near.Element][place])
            )
        );

    private IEnumerable<(int Near, int Far)> EntriesOn(SharedSide side) =>
        PlacesOn(side.Near)
            .Zip(side.FarPlaces, (near, far) =>
                (_nodes.Starts[side.Near.Element] + near, _nodes.Starts[side.Far.Element] + far)
            );

    private bool IsBetweenRegions(SharedSide side)
    {
        (Zone one, Zone other) = (_mesh.Zones[side.Near.Element], _mesh.Zones[side.Far.Element]);
        return _contacts
            .SelectMany(contact => new[] { contact.First, contact.Second })
            .Any(region => one.IsIn(region) != other.IsIn(region));
    }

    /// <summary>Makes two entries of a node one, unless that would join the two sides of a contact.</summary>
    private bool TryJoin(int first, int second)
    {
        (int, int) sets = SetsOf(first, second);
        bool isAllowed = _apart[_nodes.Items[first]].All(pair => SetsOf(pair.Near, pair.Far) != sets);
        if (isAllowed)
        {
            _joined.Join(first, second);
        }

        return isAllowed;
    }

    private (int Lesser, int Greater) SetsOf(int first, int second)
    {
        (int one, int other) = (_joined.RootOf(first), _joined.RootOf(second));
        return (Math.Min(one, other), Math.Max(one, other));
    }
}
