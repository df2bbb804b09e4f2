using OxyPlot.Axes;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Keeps the labels of an axis distinct and clear of each other.</summary>
internal static class TickLabels
{
    // OxyPlot's own number of significant digits.
    private const int UsualDigits = 6;

    // A tick within this share of a step from zero has missed it by rounding.
    private const double ZeroShare = 1e-9;

    /// <summary>The ticks, with 0 for one that would be labelled 5.55112e-17.</summary>
    public static IList<double> WithExactZero(IList<double> ticks, double step) =>
        [.. ticks.Select(tick => Math.Abs(tick) < ZeroShare * step ? 0 : tick)];

    /// <summary>The format for the ticks of a linear axis: the user's, or else one with enough digits.</summary>
    public static string Format(Axis axis, IList<double> ticks) =>
        axis.StringFormat ?? Invariant($"g{NumberLabels.DigitsForTicks(ticks, UsualDigits)}");

    /// <summary>The ticks to label: all, or every second, third, … one if labels side by side overlap.</summary>
    public static IList<double> WithRoom(Axis axis, IList<double> ticks)
    {
        if (!axis.IsHorizontal() || axis.Angle != 0 || ticks.Count < 2)
        {
            return ticks;
        }

        double fontSize = double.IsNaN(axis.FontSize) ? axis.PlotModel.DefaultFontSize : axis.FontSize;
        double[] halfWidths = [.. ticks.Select(tick => TextRuler.Width(axis.FormatValue(tick), fontSize) / 2)];
        int stride = 1;
        while (Enumerable.Range(0, ticks.Count - stride).Any(i => i % stride == 0 && Overlap(i, i + stride)))
        {
            stride++;
        }

        return [.. ticks.Where((_, i) => i % stride == 0)];

        bool Overlap(int i, int j) =>
            Math.Abs(axis.Transform(ticks[j]) - axis.Transform(ticks[i])) < halfWidths[i] + halfWidths[j];
    }
}
