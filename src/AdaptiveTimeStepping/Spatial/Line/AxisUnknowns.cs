using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The nodes along a line that carry unknowns: all but a held end and the second copy of a periodic end.
/// </summary>
internal sealed class AxisUnknowns
{
    /// <summary>With fewer unknowns, the two neighbours of a node on a ring would be the same.</summary>
    public const int LeastOnRing = 3;

    /// <exception cref="ArgumentException">The conditions do not fit each other or the mesh.</exception>
    public AxisUnknowns(Mesh1D mesh, string gridName, BoundaryPart low, BoundaryPart high)
    {
        if (low.IsPeriodic != high.IsPeriodic)
        {
            string odd = low.IsPeriodic ? high.Name : low.Name;
            throw new ArgumentException($"{low.Name} and {high.Name} must both be Periodic, or neither.", odd);
        }

        if (mesh.Geometry != Geometry.Slab)
        {
            CheckRadii(mesh, gridName, low);
        }

        IsPeriodic = low.IsPeriodic;
        IsLastHeld = high.IsHeld;
        First = low.IsHeld ? 1 : 0;
        Count = CountAmong(mesh.Nodes.Length, low, high);
        int missing = MissingCells(mesh.Nodes.Length, low, high);
        if (missing > 0)
        {
            string rule = Invariant($"{gridName} must have at least {mesh.Cells + missing} cells");
            throw new ArgumentException(Invariant($"{rule} with these boundaries, but has {mesh.Cells}."), gridName);
        }
    }

    /// <summary>The node of the first unknown.</summary>
    public int First { get; }

    public int Count { get; }

    public bool IsPeriodic { get; }

    public bool IsFirstHeld => First == 1;

    public bool IsLastHeld { get; }

    /// <summary>The number of cells that lie between two unknowns.</summary>
    public int Links => IsPeriodic ? Count : Count - 1;

    /// <summary>How many more cells a line of so many nodes needs between these ends; 0 or less if none.</summary>
    public static int MissingCells(int nodes, BoundaryPart low, BoundaryPart high) =>
        (low.IsPeriodic ? LeastOnRing : 1) - CountAmong(nodes, low, high);

    /// <summary>The unknown at a node; −1 at a held end.</summary>
    public int At(int node)
    {
        if (node - First < Count)
        {
            return node - First;
        }

        return IsPeriodic ? 0 : -1;
    }

    public int NearestTo(Side side) => side == Side.Left ? 0 : Count - 1;

    private static int CountAmong(int nodes, BoundaryPart low, BoundaryPart high) =>
        nodes - (low.IsHeld ? 1 : 0) - (high.IsHeld || high.IsPeriodic ? 1 : 0);

    private static void CheckRadii(Mesh1D mesh, string gridName, BoundaryPart low)
    {
        double inner = mesh.Nodes[0];
        if (inner < 0)
        {
            string rule = $"{gridName} holds the radii of a {mesh.Geometry}, which must not be negative";
            throw new ArgumentException(Invariant($"{rule}, but starts at {inner}."), gridName);
        }

        if (low.IsPeriodic)
        {
            string property = nameof(Geometry);
            throw new ArgumentException(
                $"{property} must be Slab for Periodic ends, but is {mesh.Geometry}.",
                property
            );
        }

        if (inner == 0 && !low.Condition.IsInsulating)
        {
            throw new ArgumentException(
                $"{low.Name} must be Insulated at the centre of a {mesh.Geometry}, but is {low.Condition.Name}. "
                    + "For a hollow body, start the grid at its inner radius.",
                low.Name
            );
        }
    }
}
