namespace AdaptiveTimeStepping;

// SEAM: use SampleSchedule.FirstGap.
internal static class Lookout
{
    public const double FirstGap = SampleSchedule.FirstGap;
}
