using OxyPlot.Axes;

namespace AdaptiveTimeStepping;

/// <summary>A colour bar for a solution. It gives a uniform one a single colour, and its labels differ.</summary>
internal sealed class ChartColorAxis : LinearColorAxis
{
    public override void Include(double value) => base.Include(AxisRange.Covered(value));

    /// <summary>
    /// A heat map is coloured again when this changes. OxyPlot's own reads every property by reflection, which fails in
    /// a trimmed program.
    /// </summary>
    public override int GetElementHashCode() =>
        HashCode.Combine(
            Palette.Colors.Aggregate(0, HashCode.Combine),
            ClipMinimum,
            ClipMaximum,
            LowColor,
            HighColor,
            InvalidNumberColor
        );

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        base.GetTickValues(out _, out majorTickValues, out minorTickValues);
        majorLabelValues = majorTickValues = TickLabels.WithExactZero(majorTickValues, ActualMajorStep);
        ActualStringFormat = TickLabels.Format(this, majorLabelValues);
    }

    protected override void CoerceActualMaxMin()
    {
        bool isAutomatic = AxisRange.IsAutomatic(this, ViewMinimum);
        double share = isAutomatic ? AxisRange.SolutionShare : AxisRange.RoundingShare;
        (double from, double to) = AxisRange.Widened(ActualMinimum, ActualMaximum, share);

        // With an even number of colours the middle of the bar is the border between two, which noise would cross.
        bool isNearlyUniform = isAutomatic && to - from > ActualMaximum - ActualMinimum;
        bool middleIsBorder = int.IsEvenInteger(Palette.Colors.Count);
        double shift = isNearlyUniform && middleIsBorder ? (to - from) / Palette.Colors.Count / 2 : 0;
        (ActualMinimum, ActualMaximum) = (from + shift, to + shift);
        base.CoerceActualMaxMin();
    }
}
