using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Makes a mesh from nodes, elements and named sides as a file or a user lists them, and checks it.</summary>
/// <param name="positions">The nodes, of which some may be unused.</param>
/// <param name="capacity">About how many elements there will be.</param>
/// <param name="fail">Makes the error for a message about the whole mesh.</param>
internal sealed class MeshBuilder(Vector3D[] positions, int capacity, Func<string, Exception> fail)
{
    // A plane mesh may differ from one z by this share of its size.
    private const double PlaneTolerance = 1e-7;

    // The elements as they were added, repeats included.
    private readonly List<Listed> _listed = new(capacity);
    private readonly List<int> _starts = [0];
    private readonly List<int> _nodes = new(capacity * ElementShape.Tetrahedron.Corners);
    private readonly Dictionary<string, Zone> _zoneByNames = [];

    // The sides that have a name, and the names of each.
    private readonly CornerSets _sides = new(positions.Length);
    private readonly List<List<string>> _sideNames = [];
    private readonly bool[] _isOnNamedSide = new bool[positions.Length];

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
        _listed.Add(new Listed(shape, zone, label));
        _nodes.AddRange(nodes);
        _starts.Add(_nodes.Count);
    }

    /// <summary>Makes a side part of some boundaries. It is ignored if no element has it.</summary>
    public void AddSide(ReadOnlySpan<int> corners, string[] boundaries)
    {
        foreach (int corner in corners)
        {
            _isOnNamedSide[corner] = true;
        }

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
        (Listed[] elements, IndexLists given) = MergeRepeats(InSpatialOrder());
        ElementShape[] shapes = Array.ConvertAll(elements, element => element.Shape);
        (IndexLists nodes, int[] usedNodes) = given.Compacted(positions.Length);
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
        new ElementCheck(geometry, Blame).CheckAndOrient();
        return new ElementMesh(
            geometry,
            Array.ConvertAll(elements, element => element.Zone),
            FindBoundaries(geometry, usedNodes)
        );

        Exception Blame(int element, string fault) => fail(Invariant($"Element {elements[element].Label}, {fault}."));
    }

    private (Listed[] Elements, IndexLists Nodes) InSpatialOrder()
    {
        var nodes = new IndexLists([.. _starts], [.. _nodes]);
        int[] order = SpatialOrder.Of(nodes, positions);
        var elements = new Listed[order.Length];
        for (int place = 0; place < order.Length; place++)
        {
            elements[place] = _listed[order[place]];
        }

        return (elements, nodes.Selected(order));
    }

    /// <summary>Each element once, with the regions from every time that it was added.</summary>
    private (Listed[] Elements, IndexLists Nodes) MergeRepeats((Listed[] Elements, IndexLists Nodes) all)
    {
        (Listed[] elements, IndexLists nodes) = all;
        var seen = new CornerSets(positions.Length, capacity: elements.Length);
        List<int> kept = new(elements.Length);
        List<(int First, Zone Zone)> repeats = [];
        for (int element = 0; element < elements.Length; element++)
        {
            int number = seen.Add(nodes[element][..elements[element].Shape.Corners]);
            if (number == kept.Count)
            {
                kept.Add(element);
            }
            else
            {
                repeats.Add((kept[number], elements[element].Zone));
            }
        }

        // Joining the regions at each repeat would take quadratic time.
        foreach (IGrouping<int, Zone> further in repeats.GroupBy(repeat => repeat.First, repeat => repeat.Zone))
        {
            ref Listed first = ref elements[further.Key];
            first = first with { Zone = ZoneOf(further.Append(first.Zone).SelectMany(zone => zone.Regions)) };
        }

        return repeats.Count == 0 ? all : ([.. kept.Select(element => elements[element])], nodes.Selected([.. kept]));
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
            node = new Vector3D(node.X, node.Y, 0);
        }
    }

    /// <summary>
    /// The sides of each boundary. One that lies between two elements is given as a side of the first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Dictionary<string, Patch[]> FindBoundaries(MeshGeometry geometry, int[] givenNumbers)
    {
        Dictionary<string, List<Patch>> boundaries = [];
        Span<int> buffer = stackalloc int[SideNeighbours.MostCorners];
        for (int element = 0; element < geometry.Count && _sides.Count > 0; element++)
        {
            // Most elements touch no named side, which spares looking each of theirs up.
            bool mayHaveOne = CountNamedCorners(geometry, element, givenNumbers) >= geometry.Dimensions;
            for (int side = 0; mayHaveOne && side < geometry.Shapes[element].Sides.Length; side++)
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

                    // So that the element beyond this side does not list it again.
                    _sideNames[number].Clear();
                }
            }
        }

        return boundaries.ToDictionary(boundary => boundary.Key, boundary => boundary.Value.ToArray());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CountNamedCorners(MeshGeometry geometry, int element, int[] givenNumbers)
    {
        int count = 0;
        foreach (int corner in geometry.Nodes[element][..geometry.Shapes[element].Corners])
        {
            count += _isOnNamedSide[givenNumbers[corner]] ? 1 : 0;
        }

        return count;
    }

    private readonly record struct Listed(ElementShape Shape, Zone Zone, long Label);
}
