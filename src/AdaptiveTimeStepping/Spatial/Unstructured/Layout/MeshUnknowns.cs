namespace AdaptiveTimeStepping;

/// <summary>
/// A node of a held part of the boundary, and its position as seen from the elements behind that part.
/// </summary>
internal readonly record struct Holder(int Part, int Node, Point Point);

/// <summary>Numbers the nodes of a mesh that are not held. Periodic twins share one unknown.</summary>
internal sealed class MeshUnknowns
{
    public MeshUnknowns(
        MeshSpace space,
        (BoundaryPart Part, Patch[] Sides)[] boundaries,
        IEnumerable<(int First, int Second)> periodic
    )
    {
        var twins = new DisjointSets(space.NodeCount);
        foreach ((int first, int second) in periodic)
        {
            twins.Join(first, second);
        }

        FirstTwins = Array.ConvertAll(space.EveryNode, twins.RootOf);
        Holders = (
            from boundary in boundaries
            where boundary.Part.IsHeld
            from side in boundary.Sides
            from node in space.NodesOn(side)
            select new Holder(boundary.Part.Index, node, space.Positions[node].ToPoint(space.Mesh.Zones[side.Element]))
        )
            .Distinct()
            .GroupBy(holder => FirstTwins[holder.Node])
            .ToDictionary(group => group.Key, group => group.ToArray());

        At = new int[space.NodeCount];
        List<int> nodes = [];
        for (int node = 0; node < At.Length; node++)
        {
            if (FirstTwins[node] < node)
            {
                At[node] = At[FirstTwins[node]];
            }
            else if (Holders.ContainsKey(node))
            {
                At[node] = -1;
            }
            else
            {
                At[node] = nodes.Count;
                nodes.Add(node);
            }
        }

        Nodes = [.. nodes];
        HeldNodes = Array.FindAll(space.EveryNode, node => At[node] < 0);
    }

    /// <summary>For each node, the first of its periodic twins, which is mostly itself.</summary>
    public int[] FirstTwins { get; }

    /// <summary>The unknown at each node; −1 if it is held.</summary>
    public int[] At { get; }

    /// <summary>The first node of each unknown.</summary>
    public int[] Nodes { get; }

    public int[] HeldNodes { get; }

    private Dictionary<int, Holder[]> Holders { get; }

    /// <summary>A held node has the mean of the values of these.</summary>
    public Holder[] HoldersOf(int node) => Holders[FirstTwins[node]];
}
