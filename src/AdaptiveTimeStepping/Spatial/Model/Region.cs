namespace AdaptiveTimeStepping;

/// <summary>What an integral is taken over.</summary>
internal sealed record Region
{
    private Region() { }

    public static Region Interior { get; } = new();

    /// <summary>The part of the boundary, if it is one.</summary>
    public BoundaryPart? Part { get; private init; }

    /// <summary>The axis, if it was made by <see cref="Outlet"/>.</summary>
    public int? OutletAxis { get; private init; }

    public bool IsOutlet => OutletAxis is not null;

    /// <summary>Whether it was made by <see cref="Pinned"/>.</summary>
    public bool IsPinned { get; private init; }

    /// <summary>The point, if it is one.</summary>
    public Point? Point { get; private init; }

    /// <summary>The ends of the line, if it is one.</summary>
    public (Point From, Point To)? Line { get; private init; }

    /// <summary>Whether it is a point or a line.</summary>
    public bool IsConcentrated => Point is not null || Line is not null;

    public bool IsInterior => Part is null && !IsConcentrated;

    /// <summary>A part of the boundary. Data are per unit area.</summary>
    public static Region On(BoundaryPart part) => new() { Part = part };

    /// <summary>
    /// The same for the velocity along an axis, which is sampled as in the cells behind it, so that what arrives can
    /// leave. On a mesh, areas are multiplied by the outward normal's component along that axis.
    /// </summary>
    public static Region Outlet(BoundaryPart part, int axis) => new() { Part = part, OutletAxis = axis };

    /// <summary>
    /// The end of a line. Data are conductivities of a layer that is so thin that the solution meets its ambient value.
    /// </summary>
    public static Region Pinned(BoundaryPart part) => new() { Part = part, IsPinned = true };

    /// <summary>
    /// One point, on or between nodes. Data are totals: per radian in a cylinder, per steradian in a sphere.
    /// </summary>
    public static Region At(Point point) => new() { Point = point };

    /// <summary>A straight line through the cells. Data are per unit length.</summary>
    public static Region Along(Point from, Point to) => new() { Line = (from, to) };
}
