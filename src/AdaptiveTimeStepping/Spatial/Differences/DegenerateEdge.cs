namespace AdaptiveTimeStepping;

/// <summary>
/// Keeps the second order at an edge where the diffusion vanishes and the drift leads inward. The one-sided difference
/// there acts as a false diffusion. The next node gives up as much of its own as cancels that in the mean over the
/// time that a path spends at the two. A difference over three nodes would do the same, but cost a line its three
/// diagonals.
/// </summary>
internal static class DegenerateEdge
{
    // The conductivity vanishes if it is below this share of that at the next node.
    private const double Rounding = 1e-9;

    /// <summary>The conductivity to add at the nodes next to an edge; null where it cannot be degenerate.</summary>
    public static Coefficient? Correction(Transport transport, Mesh1D mesh, BoundaryPart edge)
    {
        bool isFree = !edge.IsHeld && !edge.IsPeriodic && edge.Condition is not ZeroCurvatureCondition;
        bool isRadiusZero = mesh.Area(mesh.EndPosition(edge.Side)) == 0;
        if (!isFree || isRadiusZero || transport.IsNonlinear || mesh.Cells < 2)
        {
            return null;
        }

        (Coefficient k, Coefficient drift) = (
            transport.Conductivity.Coefficient,
            -edge.Inward * transport.Velocity.Coefficient
        );
        (double first, double second) = (edge.CellWidth, mesh.Width(mesh.EndCell(edge.Side) + edge.Inward));
        Coefficient isDegenerate = Coefficient.Of(AtEdge(k), k, AtEdge(drift), (own, next, inward) =>
            own <= Rounding * next && inward > 0 ? 1 : 0
        );

        // What draws the next node toward the edge. If nothing does, the edge is never reached.
        Coefficient returning = Coefficient.Max(k - (0.5 * second * drift), 0);
        return -first / ((2 * first) + second) * isDegenerate * returning;

        Coefficient AtEdge(Coefficient data) =>
            data.Mapped(value => point => value(point.With(edge.Axis, mesh.EndPosition(edge.Side))));
    }
}
