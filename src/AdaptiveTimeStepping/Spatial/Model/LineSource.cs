namespace AdaptiveTimeStepping;

/// <summary>
/// Heat or mass that enters along a straight line in any direction, such as a heating cable or the screen of a well. It
/// is immutable.
/// </summary>
/// <remarks>
/// The strength is per unit length, and may change along the line and with time. In the plane it is also per unit
/// depth, and in a cylinder per radian.
/// </remarks>
public sealed class LineSource
{
    /// <summary>A source between two points of the plane.</summary>
    public LineSource((double X, double Y) from, (double X, double Y) to, Coefficient strength)
        : this(new Point(from.X, from.Y), new Point(to.X, to.Y), 2, strength) { }

    /// <summary>A source between two points of a solid.</summary>
    public LineSource((double X, double Y, double Z) from, (double X, double Y, double Z) to, Coefficient strength)
        : this(new Point(from.X, from.Y, from.Z), new Point(to.X, to.Y, to.Z), 3, strength) { }

    internal LineSource(ConcentratedSource source) => Source = source;

    private LineSource(Point from, Point to, int dimensions, Coefficient strength) =>
        Source =
            from != to
                ? new ConcentratedSource(Region.Along(from, to), dimensions, strength)
                : throw new ArgumentException(
                    "The two ends of a LineSource must differ. Use a PointSource.",
                    nameof(to)
                );

    internal ConcentratedSource Source { get; }
}
