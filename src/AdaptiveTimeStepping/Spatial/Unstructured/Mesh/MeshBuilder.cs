using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Makes a mesh from nodes, elements and named sides as a file or a user lists them, and checks it.</summary>
/// <param name="positions">The nodes, of which some may be unused.</param>
/// <param name="fail">Makes the error for a message about the whole mesh.</param>
internal sealed class MeshBuilder(Vector3D[] positions, Func<string, Exception> fail)
{
    // A plane mesh may differ from one z by this share of its size.
    private const double PlaneTolerance = 1e-7;

    private readonly List<ElementShape> _shapes = [];
    private readonly List<int> _starts = [0];
    private readonly List<int> _nodes = [];
    private readonly List<long> _labels = [];
    private readonly List<Zone> _zones = [];
    private readonly CornerSets _elements = new(positions.Length);
    private readonly Dictionary<string, Zone> _zoneByNames = [];

    // The regions of elements that were added again. Joining them each time would take quadratic time.
    private readonly List<(int Element, Zone Zone)> _repeats = [];

    // The sides that have a name, and the names of each.
    private readonly CornerSets _sides = new(positions.Length);
    private readonly List<List<string>> _sideNames = [];

    /// <summary>The one zone for a set of regions.</summary>
    public Zone ZoneOf(IEnumerable<string> regions)
    {
        string[] names = [.. regions.Distinct().Order(StringComparer.Ordinal)];
        string key = string.Join('\0', names);
        if (!_zoneByNames.TryGetValue(key, out Zone? zone))
        {
            zone = new Zone(names);
            _zoneByNames[key] = zone;
        }

        return zone;
    }

    /// <summary>Adds an element. One that has been added before joins the further regions.</summary>
    /// <param name="shape">Its shape.</param>
    /// <param name="nodes">Its corners, those and the middles of its edges, or all nodes of the second order.</param>
    /// <param name="zone">Its regions, from <see cref="ZoneOf"/>.</param>
    /// <param name="label">The number by which the user knows it.</param>
    public void AddElement(ElementShape shape, ReadOnlySpan<int> nodes, Zone zone, long label)
    {
        int number = _elements.Add(nodes[..shape.Corners]);
        if (number < _shapes.Count)
        {
            _repeats.Add((number, zone));
            return;
        }

        _shapes.Add(shape);
        _nodes.AddRange(nodes);
        _starts.Add(_nodes.Count);
        _zones.Add(zone);
        _labels.Add(label);
    }

    /// <summary>Makes a side part of some boundaries. It is ignored if no element has it.</summary>
    public void AddSide(ReadOnlySpan<int> corners, string[] boundaries)
    {
        int number = _sides.Add(corners);
        if (number < _sideNames.Count)
        {
            _sideNames[number].AddRange(boundaries);
        }
        else
        {
            _sideNames.Add([.. boundaries]);
        }
    }

    public ElementMesh Build()
    {
        ElementShape[] shapes = [.. _shapes];
        (IndexLists nodes, int[] usedNodes) = new IndexLists([.. _starts], [.. _nodes]).Compacted(positions.Length);
        Vector3D[] used = Array.ConvertAll(usedNodes, node => positions[node]);
        if (shapes[0].Dimensions == 2)
        {
            Flatten(used);
        }

        bool isFirstOrder = nodes.Items.Length == shapes.Sum(shape => shape.Corners);
        MeshGeometry geometry = isFirstOrder
            ? new MeshGeometry(used, shapes, nodes, order: 1)
            : SecondOrder.Complete(used, shapes, nodes, element =>
                Blame(
                    element,
                    "which is of the second order, has another node between its corners than a neighbour has"
                )
            );
        ElementMesh.CheckSize(geometry.Nodes.Items.Length, fail);
        new ElementCheck(geometry, Blame).Run();
        return new ElementMesh(geometry, JoinZones(), FindBoundaries(geometry, usedNodes));
    }

    private Exception Blame(int element, string fault) => fail(Invariant($"Element {_labels[element]}, {fault}."));

    /// <summary>The zone of each element, with the regions from every time that it was added.</summary>
    private Zone[] JoinZones()
    {
        Zone[] zones = [.. _zones];
        foreach (IGrouping<int, Zone> further in _repeats.GroupBy(repeat => repeat.Element, repeat => repeat.Zone))
        {
            zones[further.Key] = ZoneOf(further.Append(zones[further.Key]).SelectMany(zone => zone.Regions));
        }

        return zones;
    }

    private void Flatten(Vector3D[] nodes)
    {
        Box extent = Box.Around(nodes);
        if (extent.Size.Z > PlaneTolerance * extent.Size.LargestMagnitude)
        {
            throw fail(
                "The mesh has only surface elements, so it must lie in a plane of constant z, but "
                    + Invariant($"z runs from {extent.Low.Z} to {extent.High.Z}. ")
                    + "For a solid, mesh it with gmsh -3, and put its volumes in a physical group."
            );
        }

        foreach (ref Vector3D node in nodes.AsSpan())
        {
            node = node with { Z = 0 };
        }
    }

    /// <summary>
    /// The sides of each boundary. One that lies between two elements is given as a side of the first.
    /// </summary>
    private Dictionary<string, Patch[]> FindBoundaries(MeshGeometry geometry, int[] givenNumbers)
    {
        Dictionary<string, List<Patch>> boundaries = [];
        Span<int> buffer = stackalloc int[SideNeighbours.MostCorners];
        for (int element = 0; element < geometry.Count && _sides.Count > 0; element++)
        {
            for (int side = 0; side < geometry.Shapes[element].Sides.Length; side++)
            {
                Span<int> corners = geometry.CornersOf(new Patch(element, side), buffer);
                foreach (ref int corner in corners)
                {
                    corner = givenNumbers[corner];
                }

                if (_sides.Find(corners) is >= 0 and int number)
                {
                    foreach (string name in _sideNames[number].Distinct())
                    {
                        boundaries.TryAdd(name, []);
                        boundaries[name].Add(new Patch(element, side));
                    }

                    _sideNames[number].Clear();
                }
            }
        }

        return boundaries.ToDictionary(boundary => boundary.Key, boundary => boundary.Value.ToArray());
    }
}
