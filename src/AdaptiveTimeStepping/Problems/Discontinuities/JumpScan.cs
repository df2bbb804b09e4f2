namespace AdaptiveTimeStepping;

/// <summary>Finds all the jumps of a function, by bisecting the gaps of a <see cref="SampleSchedule"/>.</summary>
internal static class JumpScan
{
    // A scan is made only once, so it can afford gaps this many times narrower than a step's.
    private const double Refinement = 4;

    // A change this much below the size of the function may be its rounding.
    private const double Noise = 1e-10;

    // A jump counts if it makes up this share of its gap's change beyond the trend. Smooth data so take three halvings.
    private const double LeastShareOfGap = 0.125;

    /// <summary>The first point past each jump between <paramref name="from"/> and <paramref name="to"/>.</summary>
    public static List<double> Of(Func<double, double> function, double from, double to)
    {
        (double Time, double Value)[] samples = Sample(function, Segment.Inside(from, from, to));
        double noise = Noise * samples.Max(sample => Math.Abs(sample.Value));
        List<double> jumps = [];
        for (int gap = 0; gap < samples.Length - 1; gap++)
        {
            // The gentler slope next door is taken off, so that a small jump on a steep ramp stands out.
            double trend = Math.MinMagnitude(SlopeOf(samples, gap - 1), SlopeOf(samples, gap + 1));
            double beyondTrend = (SlopeOf(samples, gap) - trend) * (samples[gap + 1].Time - samples[gap].Time);
            var change = new ValueChange(function, samples[gap], samples[gap + 1])
            {
                Slope = trend,
                Least = Math.Max(LeastShareOfGap * Math.Abs(beyondTrend), noise),
            };
            if (change.FindJump() is { } jump)
            {
                jumps.Add(jump);
            }
        }

        return jumps;
    }

    private static (double Time, double Value)[] Sample(Func<double, double> function, Segment span)
    {
        List<(double Time, double Value)> samples = [(span.First, function(span.First))];
        double offset = 0;
        while (offset < span.Length)
        {
            // A gap may be lost in the rounding of a late time, and in a span near the least double it underflows.
            offset = Math.Max(SampleSchedule.Next(offset, span.Length / Refinement), Math.BitIncrement(offset));
            double time = span.DataTime(offset);
            if (time > samples[^1].Time)
            {
                samples.Add((time, function(time)));
            }
        }

        return [.. samples];
    }

    /// <summary>The slope over a gap; infinite if there is no such gap.</summary>
    private static double SlopeOf((double Time, double Value)[] samples, int gap) =>
        gap >= 0 && gap < samples.Length - 1
            ? (samples[gap + 1].Value - samples[gap].Value) / (samples[gap + 1].Time - samples[gap].Time)
            : double.PositiveInfinity;
}
