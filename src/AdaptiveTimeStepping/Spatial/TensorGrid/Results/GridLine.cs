namespace AdaptiveTimeStepping;

/// <summary>The line through a point along an axis, as a one-dimensional solution with the materials that it crosses.</summary>
internal sealed class GridLine : INodalHistory
{
    private readonly GridProfile _profile;
    private readonly Point _point;
    private readonly GridAxis _axis;

    public GridLine(GridProfile profile, Point point, GridAxis axis)
    {
        (_profile, _point, _axis) = (profile, point, axis);

        // On a grid line, the materials are those of the cell toward larger coordinates.
        Point inside = point;
        foreach (GridAxis other in profile.Layout.RealAxes)
        {
            (int cell, double x) = other.Mesh.Locate(point[other.Index], Side.Right, Point.Name(other.Index));
            inside = inside.With(other.Index, Math.Clamp(x, other.Mesh.After(cell), other.Mesh.Before(cell + 1)));
        }

        GridEquation equation = profile.Layout.Equation;
        Equation = new Diffusion1D(axis.Grid)
        {
            Capacity = Along(equation.Capacity),
            Conductivity = Along(axis.Conductivity),
            Velocity = Along(axis.Velocity),
            Reaction = Along(equation.Reaction),
            Source = Along(equation.Source),
        };

        Coefficient Along(Coefficient data) =>
            Coefficient.OfSpaceTime((x, t) => data.ValueAt(inside.With(axis.Index, x), t));
    }

    public Diffusion1D Equation { get; }

    public Mesh1D MeshAt(double t) => _axis.Mesh;

    public double DataTime(double t) => _profile.DataTime;

    public void Read(double t, int first, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = _profile.Value(_point.With(_axis.Index, _axis.Mesh.Nodes[first + i]));
        }
    }
}
