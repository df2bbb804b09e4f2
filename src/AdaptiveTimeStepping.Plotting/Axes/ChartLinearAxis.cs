using OxyPlot.Axes;

namespace AdaptiveTimeStepping;

/// <summary>A linear axis that takes any finite data, and whose labels differ however short its range.</summary>
internal sealed class ChartLinearAxis : LinearAxis
{
    /// <summary>The shortest automatic range, as a share of its values.</summary>
    public double LeastShare { get; set; } = AxisRange.RoundingShare;

    public override void Include(double value) => base.Include(AxisRange.Covered(value));

    // A point beyond what the axis covers is off the chart, but must still have a finite place.
    public override double Transform(double x) =>
        base.Transform(Math.Clamp(x, -AxisRange.Farthest, AxisRange.Farthest));

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        base.GetTickValues(out _, out majorTickValues, out minorTickValues);
        majorTickValues = TickLabels.WithExactZero(majorTickValues, ActualMajorStep);
        ActualStringFormat = TickLabels.Format(this, majorTickValues);
        majorLabelValues = TickLabels.WithRoom(this, majorTickValues);
    }

    protected override void CoerceActualMaxMin()
    {
        double share = AxisRange.IsAutomatic(this, ViewMinimum) ? LeastShare : AxisRange.RoundingShare;
        (ActualMinimum, ActualMaximum) = AxisRange.Widened(ActualMinimum, ActualMaximum, share);
        base.CoerceActualMaxMin();
    }
}
