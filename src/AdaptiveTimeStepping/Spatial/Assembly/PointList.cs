namespace AdaptiveTimeStepping;

/// <summary>Sites that are single points.</summary>
internal sealed class PointList(int dimensions, Point[] points) : FunctionSites(dimensions)
{
    public override int Count => points.Length;

    public override void Sample(Func<Point, double, double> data, double t, Span<double> result)
    {
        for (int i = 0; i < points.Length; i++)
        {
            result[i] = data(points[i], t);
        }
    }

    public override Point PointOf(int index) => points[index];
}
