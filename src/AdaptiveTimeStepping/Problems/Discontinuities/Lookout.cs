namespace AdaptiveTimeStepping;

/// <summary>
/// How far apart to look at data that may hide a pulse. The gaps grow with the time since the start or since the data last did something,
/// so a schedule that repeats is met however long the run is.
/// </summary>
internal static class Lookout
{
    /// <summary>A gap as a share of that time.</summary>
    public const double Share = 0.125;

    /// <summary>The same from the start of the run, where nothing is known of the data yet.</summary>
    public const double ShareAtStart = 1.0 / 32;

    /// <summary>The first gap as a share of the span.</summary>
    public const double FirstGap = 1e-6;

    // Not a power of two, so that a period which divides the span is not met at one phase only.
    private const double WidestGap = 1 / 512.618;

    /// <summary>The offset to look at after <paramref name="offset"/>, starting from 0.</summary>
    public static double Next(double offset, double span, double share = Share) =>
        offset + Math.Clamp(share * offset, FirstGap * span, WidestGap * span);
}
