namespace AdaptiveTimeStepping;

/// <summary>
/// How far apart to sample data that may hide a pulse. The gaps grow with the time since the start or the last jump,
/// so a pulse that repeats is met however long the run is. Each constant trades samples against pulses missed.
/// </summary>
internal static class SampleSchedule
{
    /// <summary>A gap as a share of the time since the last jump.</summary>
    public const double GapAfterJump = 0.125;

    /// <summary>A gap as a share of the time since the start of the run, where nothing is known of the data.</summary>
    public const double GapAfterStart = 1.0 / 32;

    /// <summary>The first gap as a share of the span.</summary>
    public const double FirstGap = 1e-6;

    /// <summary>The narrowest pulse that may limit the steps, as a share of the span.</summary>
    public const double NarrowestPulse = 10 * FirstGap;

    // A share of the span. It is not a power of two, so that a period which divides the span is met at many phases.
    private const double WidestGap = 1 / 512.618;

    /// <summary>The offset of the sample after the one at <paramref name="offset"/>. The first is at 0.</summary>
    public static double Next(double offset, double span, double growth = GapAfterJump) =>
        offset + Math.Clamp(growth * offset, FirstGap * span, WidestGap * span);
}
