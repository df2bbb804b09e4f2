namespace AdaptiveTimeStepping;

/// <summary>Which sides of elements coincide.</summary>
internal sealed class SideNeighbours
{
    /// <summary>The most corners of a side.</summary>
    public const int MostCorners = 4;

    private const int MostSides = 6;
    private const int None = -1;

    // For each side of each element, the element beyond it and its side, as one number.
    private readonly IndexLists _beyond;

    public SideNeighbours(MeshGeometry geometry)
    {
        _beyond = IndexLists.WithLengths(geometry.Count, element => geometry.Shapes[element].Sides.Length);
        Array.Fill(_beyond.Items, None);
        var sides = new CornerSets(geometry.Positions.Length);
        List<Patch> firstSeen = [];
        Span<int> corners = stackalloc int[MostCorners];
        for (int element = 0; element < geometry.Count; element++)
        {
            for (int side = 0; side < geometry.Shapes[element].Sides.Length; side++)
            {
                int number = sides.Add(geometry.CornersOf(new Patch(element, side), corners));
                if (number == firstSeen.Count)
                {
                    firstSeen.Add(new Patch(element, side));
                }
                else
                {
                    Join(firstSeen[number], new Patch(element, side));
                }
            }
        }
    }

    /// <summary>The sides that only one element has.</summary>
    public IEnumerable<Patch> Outer => All.Where(side => Beyond(side) is null);

    /// <summary>Each side that two elements share, as each of them has it.</summary>
    public IEnumerable<(Patch Near, Patch Far)> Inner =>
        All.Where(side => Beyond(side)?.Element > side.Element).Select(side => (side, Beyond(side)!.Value));

    private IEnumerable<Patch> All
    {
        get
        {
            for (int element = 0; element < _beyond.Count; element++)
            {
                for (int side = 0; side < _beyond[element].Length; side++)
                {
                    yield return new Patch(element, side);
                }
            }
        }
    }

    /// <summary>The same side as the element beyond it has it; null on the outside of the mesh.</summary>
    public Patch? Beyond(Patch side)
    {
        int other = _beyond[side.Element][side.Side];
        return other == None ? null : new Patch(other / MostSides, other % MostSides);
    }

    private void Join(Patch first, Patch second)
    {
        _beyond[first.Element][first.Side] = (second.Element * MostSides) + second.Side;
        _beyond[second.Element][second.Side] = (first.Element * MostSides) + first.Side;
    }
}
