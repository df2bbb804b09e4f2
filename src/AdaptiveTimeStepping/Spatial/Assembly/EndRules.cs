using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>What the conditions at the two ends of an axis must satisfy, and which nodes they leave as unknowns.</summary>
internal static class EndRules
{
    /// <summary>The node of the first unknown, and the number of unknowns.</summary>
    /// <exception cref="ArgumentException">The conditions do not fit each other or the mesh.</exception>
    public static (int First, int Count) Unknowns(
        Mesh1D mesh,
        Boundary left,
        Boundary right,
        (string Grid, string Left, string Right) names
    )
    {
        bool isPeriodic = left.Kind == BoundaryKind.Periodic;
        Demand(
            isPeriodic == (right.Kind == BoundaryKind.Periodic),
            isPeriodic ? names.Right : names.Left,
            $"{names.Left} and {names.Right} must both be Periodic, or neither."
        );
        if (mesh.Geometry != Geometry.Slab)
        {
            double inner = mesh.Nodes[0];
            Demand(
                inner >= 0,
                names.Grid,
                Invariant(
                    $"{names.Grid} holds the radii of a {mesh.Geometry}, which must not be negative, but starts at {inner}."
                )
            );
            Demand(!isPeriodic, nameof(Geometry), $"Geometry must be Slab for Periodic ends, but is {mesh.Geometry}.");
            Demand(
                inner > 0 || left is { Kind: BoundaryKind.Flux, Value.IsZero: true },
                names.Left,
                $"{names.Left} must be Insulated at the centre of a {mesh.Geometry}, but is {left.Kind}. For a hollow body, start the grid at its inner radius."
            );
        }

        int first = left.Kind == BoundaryKind.Dirichlet ? 1 : 0,
            least = isPeriodic ? 3 : 1;
        int count = mesh.Nodes.Length - first - (right.Kind is BoundaryKind.Dirichlet or BoundaryKind.Periodic ? 1 : 0);
        Demand(
            count >= least,
            names.Grid,
            Invariant(
                $"{names.Grid} must have at least {mesh.Cells + least - count} cells with these boundaries, but has {mesh.Cells}."
            )
        );
        return (first, count);
    }

    private static void Demand(bool condition, string name, string message)
    {
        if (!condition)
        {
            throw new ArgumentException(message, name);
        }
    }
}
