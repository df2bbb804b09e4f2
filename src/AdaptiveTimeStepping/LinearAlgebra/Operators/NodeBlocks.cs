namespace AdaptiveTimeStepping;

/// <summary>
/// The node and the field of each unknown. The unknowns of a node follow each other, by rising field.
/// </summary>
/// <param name="starts">The first unknown of each node, and last the number of unknowns.</param>
/// <param name="fields">The field of each unknown.</param>
internal sealed class NodeBlocks(int[] starts, int[] fields)
{
    public int Count => starts.Length - 1;

    public int[] Starts => starts;

    public int[] Fields => fields;

    /// <summary>Whether there is only one field.</summary>
    public bool AreSingle { get; } = !fields.AsSpan().ContainsAnyExcept(0);

    /// <summary>The node of each unknown.</summary>
    public int[] NodeOf => field ??= ListNodes();

    /// <summary>The unknown of a field at a node; −1 if there is none.</summary>
    public int UnknownOf(int node, int field) =>
        Array.IndexOf(fields, field, starts[node], starts[node + 1] - starts[node]);

    /// <summary>Those of some of the nodes.</summary>
    public NodeBlocks Selected(Func<int, bool> isKept)
    {
        List<int> keptStarts = [0];
        List<int> keptFields = [];
        foreach (int node in Enumerable.Range(0, Count).Where(isKept))
        {
            keptFields.AddRange(fields.AsSpan(starts[node]..starts[node + 1]));
            keptStarts.Add(keptFields.Count);
        }

        return new NodeBlocks([.. keptStarts], [.. keptFields]);
    }

    public static NodeBlocks OfOneField(int size) => new([.. Enumerable.Range(0, size + 1)], new int[size]);

    private int[] ListNodes()
    {
        int[] nodes = new int[fields.Length];
        for (int node = 0; node < Count; node++)
        {
            nodes.AsSpan(starts[node]..starts[node + 1]).Fill(node);
        }

        return nodes;
    }
}
