using System.Globalization;
using OxyPlot.Axes;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>A logarithmic axis that takes any positive data, and whose labels differ however short its range.</summary>
internal sealed class ChartLogarithmicAxis : LogarithmicAxis
{
    // The significant digits of a label, unless its ticks need more.
    private const int UsualDigits = 3;

    // The shortest range as a share of its values. A logarithm of up to 300 loses three digits of its argument.
    private const double LeastShare = 1e3 * AxisRange.RoundingShare;

    // Between these a number is as short in full as with an exponent.
    private const double LeastInFull = 0.01;
    private const double MostInFull = 1000;

    private int _digits = UsualDigits;

    public ChartLogarithmicAxis() => LabelFormatter = Label;

    public override void Include(double value) => base.Include(AxisRange.Covered(value));

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        base.GetTickValues(out _, out majorTickValues, out minorTickValues);
        _digits = NumberLabels.DigitsForTicks(majorTickValues, UsualDigits);
        majorLabelValues = TickLabels.WithRoom(this, majorTickValues);
    }

    // OxyPlot's own range, found without the powers that overflow or underflow at the extremes. A single value has half
    // its size on either side.
    protected override double CalculateActualMaximum()
    {
        double top = DataMinimum < DataMaximum ? DataMaximum : 1.5 * DataMaximum;
        return Padded(top, DataMinimum, MaximumPadding);
    }

    protected override double CalculateActualMinimum()
    {
        double bottom = DataMinimum < DataMaximum ? DataMinimum : Math.Max(0.5 * DataMinimum, double.Epsilon);
        return Padded(bottom, ActualMaximum, MinimumPadding / (1 + MaximumPadding));
    }

    protected override void CoerceActualMaxMin()
    {
        // A short range has evenly spaced ticks, so here too their step must not underflow.
        (double from, ActualMaximum) = AxisRange.Widened(ActualMinimum, ActualMaximum, LeastShare);
        ActualMinimum = from > 0 ? from : ActualMinimum;
        base.CoerceActualMaxMin();
    }

    /// <summary>An end of the range, moved away from the other by a share of the decades between them.</summary>
    private static double Padded(double end, double otherEnd, double share)
    {
        double decades = Math.Log10(end) - Math.Log10(otherEnd);
        return Math.Clamp(end * Math.Pow(10, share * decades), double.Epsilon, AxisRange.Farthest);
    }

    private string Label(double value)
    {
        if (_digits > UsualDigits)
        {
            return value.ToString(Invariant($"g{_digits}"), CultureInfo.InvariantCulture);
        }

        bool isShortInFull = value is >= LeastInFull and <= MostInFull;
        return value.ToString(isShortInFull ? "G4" : "0.##e0", CultureInfo.InvariantCulture);
    }
}
