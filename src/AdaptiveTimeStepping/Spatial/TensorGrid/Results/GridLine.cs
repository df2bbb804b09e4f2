namespace AdaptiveTimeStepping;

/// <summary>The line through a point along an axis, with the materials that it crosses.</summary>
internal sealed class GridLine(GridProfile profile, Point point, GridAxis axis) : ILineSection
{
    private readonly Point _inside = InsideCell(profile.Layout, point);

    public Mesh1D Mesh => axis.Mesh;

    public Coefficient[] Materials =>
        [
            .. profile.Layout.Form.MaterialsAlong(axis.Index),
            .. profile.History.Context.Couplings.Select(coupling => coupling.Data.Coefficient),
        ];

    public double MaterialAt(Coefficient material, double x) =>
        material.ValueAt(_inside.With(axis.Index, x), profile.DataTime, variable =>
            profile.Field(variable.Field).Value(point.With(axis.Index, x))
        );

    // In two dimensions or more, a point source has a pole and no corner.
    public bool HasPointSourceBeside(int node) => false;

    public (double Left, double Right) Ends(int cell) => (ValueAt(cell), ValueAt(cell + 1));

    // On a grid line, the materials are those of the cell toward larger coordinates.
    private static Point InsideCell(GridLayout layout, Point point)
    {
        foreach (GridAxis other in layout.RealAxes)
        {
            (int cell, double x) = other.Mesh.Locate(point[other.Index], Side.Right, Point.Name(other.Index));
            point = point.With(other.Index, Math.Clamp(x, other.Mesh.After(cell), other.Mesh.Before(cell + 1)));
        }

        return point;
    }

    // The two nodes of a contact have one position, so a node is found by its index.
    private double ValueAt(int node) =>
        profile.Layout.Corners(point).Sum(corner => corner.Weight * profile.Value(corner.Node.With(axis.Index, node)));
}
