namespace AdaptiveTimeStepping;

/// <summary>
/// One field of a nonlinear system: its domain, and where its nodes are among the unknowns of all fields.
/// </summary>
internal sealed class NonlinearField
{
    /// <param name="domain">The domain, with the field's equation.</param>
    /// <param name="indices">The place of each of its unknowns among all.</param>
    /// <param name="nodes">All the nodes of the domain.</param>
    public NonlinearField(IFixedDomain domain, int[] indices, INodeSet nodes)
    {
        Domain = domain;
        AllNodes = nodes;
        Indices = indices;
        Places = new int[AllNodes.NodeCount];
        Nodes = new int[indices.Length];
        for (int node = Places.Length - 1; node >= 0; node--)
        {
            int own = domain.UnknownAt(node);
            Places[node] = own < 0 ? -1 : indices[own];
            if (own >= 0)
            {
                Nodes[own] = node;
            }
        }

        HeldNodes = [.. Enumerable.Range(0, Places.Length).Where(node => Places[node] < 0)];
    }

    public IFixedDomain Domain { get; }

    public INodeSet AllNodes { get; }

    public WeakForm Form => Domain.Form;

    /// <summary>For each of its own unknowns, the place among all.</summary>
    public int[] Indices { get; }

    /// <summary>For each of its own unknowns, the first node.</summary>
    public int[] Nodes { get; }

    /// <summary>For each node, the place among all unknowns; −1 if it is held.</summary>
    public int[] Places { get; }

    public int[] HeldNodes { get; }
}
