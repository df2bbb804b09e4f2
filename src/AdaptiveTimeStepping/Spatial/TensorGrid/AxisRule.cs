namespace AdaptiveTimeStepping;

/// <summary>
/// A quadrature rule of one or two points along an axis. Three of them integrate over a volume, a face or a link.
/// </summary>
/// <param name="First">A position.</param>
/// <param name="FirstWeight">Its weight.</param>
/// <param name="Second">Another position.</param>
/// <param name="SecondWeight">Its weight; zero if there is none.</param>
internal readonly record struct AxisRule(
    double First,
    double FirstWeight = 1,
    double Second = 0,
    double SecondWeight = 0
)
{
    public double Weight => FirstWeight + SecondWeight;

    /// <summary>The weighted mean of a function of position and time, exact where it is constant.</summary>
    public static double Mean(Func<Point, double, double> data, in AxisRule x, in AxisRule y, in AxisRule z, double t)
    {
        double mean = OverPlane(data, x, y, z.First, t);
        return z.SecondWeight == 0 ? mean : z.Blend(mean, OverPlane(data, x, y, z.Second, t));
    }

    private static double OverPlane(Func<Point, double, double> data, in AxisRule x, in AxisRule y, double z, double t)
    {
        double mean = OverLine(data, x, y.First, z, t);
        return y.SecondWeight == 0 ? mean : y.Blend(mean, OverLine(data, x, y.Second, z, t));
    }

    private static double OverLine(Func<Point, double, double> data, in AxisRule x, double y, double z, double t)
    {
        double value = data(new Point(x.First, y, z), t);
        return x.SecondWeight == 0 ? value : x.Blend(value, data(new Point(x.Second, y, z), t));
    }

    private double Blend(double first, double second) =>
        first == second ? first : first + ((second - first) * (SecondWeight / Weight));
}
