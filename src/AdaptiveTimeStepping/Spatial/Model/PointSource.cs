namespace AdaptiveTimeStepping;

/// <summary>Heat or mass that enters at one point, on or between nodes, such as a well. It is immutable.</summary>
/// <remarks>
/// The strength is the whole rate, and negative for a sink. It is per unit of what the domain leaves out: per area on a
/// line, per depth in the plane, per radian in a cylinder and per steradian in a sphere.
/// </remarks>
public sealed class PointSource
{
    /// <summary>A source on a line. The strength may change with time.</summary>
    public PointSource(double x, Coefficient strength)
        : this(new Point(x), 1, strength) { }

    /// <summary>A source in the plane. The strength may change with time.</summary>
    public PointSource(double x, double y, Coefficient strength)
        : this(new Point(x, y), 2, strength) { }

    /// <summary>A source in a solid. The strength may change with time.</summary>
    public PointSource(double x, double y, double z, Coefficient strength)
        : this(new Point(x, y, z), 3, strength) { }

    internal PointSource(ConcentratedSource source) => Source = source;

    private PointSource(Point point, int dimensions, Coefficient strength) =>
        Source = new ConcentratedSource(Region.At(point), dimensions, strength);

    internal ConcentratedSource Source { get; }
}
