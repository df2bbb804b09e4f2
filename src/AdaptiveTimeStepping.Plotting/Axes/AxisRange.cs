using OxyPlot.Axes;

namespace AdaptiveTimeStepping;

/// <summary>Keeps the range of an axis within what OxyPlot's arithmetic can divide into ticks and pixels.</summary>
internal static class AxisRange
{
    /// <summary>The farthest from zero that an axis reaches. Twice this is still finite.</summary>
    public const double Farthest = 2 * Largest;

    /// <summary>The shortest range as a share of its values. Ticks then lie some dozens of doubles apart.</summary>
    public const double RoundingShare = 1e-13;

    /// <summary>
    /// The same for the values of a solution. It is the default relative tolerance, so that the noise in a uniform
    /// solution is not stretched over the whole axis.
    /// </summary>
    public const double SolutionShare = 1e-6;

    // The largest size of data that an axis covers. It leaves room for padding before an overflow.
    private const double Largest = 1e307;

    // The shortest range of all. Pixels divided by a much shorter one would overflow.
    private const double Shortest = 1e-300;

    /// <summary>The value, or the nearest that an axis can cover if it is finite and too large.</summary>
    public static double Covered(double value) => double.IsFinite(value) ? Math.Clamp(value, -Largest, Largest) : value;

    /// <summary>Whether the range follows from the data, and not from a setting or a zoom.</summary>
    public static bool IsAutomatic(Axis axis, double viewMinimum) =>
        double.IsNaN(axis.Minimum) && double.IsNaN(axis.Maximum) && double.IsNaN(viewMinimum);

    /// <summary>The range, widened about its middle if it is shorter than a share of its values.</summary>
    public static (double From, double To) Widened(double from, double to, double share)
    {
        double middle = (from / 2) + (to / 2);
        double least = Math.Max(share * Math.Abs(middle), Shortest);
        bool isTooShort = to >= from && to - from < least;
        return isTooShort ? (middle - (least / 2), middle + (least / 2)) : (from, to);
    }
}
