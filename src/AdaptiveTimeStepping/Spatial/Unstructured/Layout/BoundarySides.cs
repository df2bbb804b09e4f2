namespace AdaptiveTimeStepping;

/// <summary>
/// Decides on which sides of a mesh each boundary condition acts, and refuses one that has no meaning there.
/// </summary>
internal static class BoundarySides
{
    /// <summary>A node counts as on the axis of a cylinder within this share of the radius.</summary>
    public const double AxisRounding = 1e-9;

    /// <summary>The sides of each part of the boundary.</summary>
    /// <exception cref="ArgumentException">A name is unknown, or a condition does not fit its sides.</exception>
    public static Patch[][] Of(MeshDiffusion equation, BoundaryPart[] parts)
    {
        Patch[][] named =
        [
            .. equation.Boundaries.Select(entry => equation.Mesh.SidesOf(entry.Name, nameof(equation.Boundaries))),
        ];
        Patch[][] exceptions = [.. parts.Where(IsException).Select(part => named[part.Index])];
        return Array.ConvertAll(parts, part =>
            Checked(equation, part, WithoutExceptions(named[part.Index], exceptions))
        );
    }

    /// <exception cref="ArgumentException">A condition lies on a contact.</exception>
    public static void RequireOffContacts(MeshLayout layout)
    {
        HashSet<Patch> onContacts =
        [
            .. layout
                .Space.Cuts.Where(cut => cut.Contact is not null)
                .SelectMany(cut => new[] { cut.Side.Near, cut.Side.Far }),
        ];
        foreach (BoundaryPart part in layout.Form.Boundaries)
        {
            if (!part.Condition.IsInsulating && onContacts.Overlaps(layout.SidesOf(part)))
            {
                throw Refuse(
                    part,
                    "lies on a contact, where the solution has two values. Put it in a thin region beside it"
                );
            }
        }
    }

    // Flux(0) does not count as Insulated here. If it did, the result would jump as a flux passes through zero.
    private static bool IsException(BoundaryPart part) =>
        part.IsPeriodic || part.Condition == Boundary.Insulated.Condition;

    /// <summary>An insulated or periodic boundary that lies wholly within a larger one is left out of that.</summary>
    private static Patch[] WithoutExceptions(Patch[] sides, Patch[][] exceptions) =>
        exceptions
            .Where(exception => exception.Length < sides.Length && !exception.Except(sides).Any())
            .Aggregate(sides, (rest, exception) => [.. rest.Except(exception)]);

    private static Patch[] Checked(MeshDiffusion equation, BoundaryPart part, Patch[] sides)
    {
        MeshGeometry geometry = equation.Mesh.Geometry;
        if (part.Condition.NeedsOutside && Array.Exists(sides, side => geometry.Neighbours.Beyond(side) is not null))
        {
            throw Refuse(part, $"lies inside the mesh, but {part.Condition.Name} is a condition for its outside");
        }

        if (equation.Geometry != Geometry.Cylinder || part.Condition.IsInsulating)
        {
            return sides;
        }

        // The axis is no surface, though a name for the whole outline includes it.
        double rounding = AxisRounding * geometry.Extent.High.X;
        Patch[] offAxis = Array.FindAll(sides, side =>
            Array.Exists(geometry.CornerPositions(side), corner => Math.Abs(corner.X) > rounding)
        );
        return offAxis.Length > 0 || sides.Length == 0
            ? offAxis
            : throw Refuse(part, $"is the axis of the Cylinder, so it must be Insulated, but is {part.Condition.Name}");
    }

    private static ArgumentException Refuse(BoundaryPart part, string fault) => new($"{part.Name} {fault}.", part.Name);
}
