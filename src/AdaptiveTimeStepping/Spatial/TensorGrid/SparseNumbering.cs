namespace AdaptiveTimeStepping;

/// <summary>
/// Numbers the unknowns of a grid that do not form a lattice, because of a held part of a face or a store.
/// </summary>
internal static class SparseNumbering
{
    /// <summary>The unknown at each site of a layout, or −1. All the sites of a store have the same.</summary>
    /// <exception cref="ArgumentException">
    /// A store touches what fixes its value, or nothing is left to solve for.
    /// </exception>
    public static int[] Of(GridLayout layout)
    {
        BoundaryPart[] fixing = Array.FindAll(layout.Form.Boundaries, part =>
            part.IsHeld || part.Condition.Store is not null
        );
        var owners = new BoundaryPart?[layout.SiteCount];
        foreach (BoundaryPart part in fixing)
        {
            foreach (int node in layout.Lattice.NodesOn(part).Where(node => layout.Cover.Reaches(part, node)))
            {
                ref BoundaryPart? owner = ref owners[layout.SiteAt(layout.NodeOf(node))];
                if (owner is not null && owner != part && !(owner.IsHeld && part.IsHeld))
                {
                    throw part.IsHeld ? StoreCondition.Touching(owner, part) : StoreCondition.Touching(part, owner);
                }

                owner = part;
            }
        }

        int[] unknowns = new int[owners.Length];
        Dictionary<int, int> unknownOfStore = [];
        int count = 0;
        foreach ((int site, BoundaryPart? owner) in owners.Index())
        {
            unknowns[site] = owner switch
            {
                null => count,
                { IsHeld: true } => -1,
                _ => unknownOfStore.TryAdd(owner.Index, count) ? count : unknownOfStore[owner.Index],
            };
            count = Math.Max(count, unknowns[site] + 1);
        }

        return count > 0
            ? unknowns
            : throw Require.Must(nameof(GridEquation.X), "have more cells, since every node is held");
    }
}
