namespace AdaptiveTimeStepping;

/// <summary>Holds the step where a change of it would not be worth a new factorisation.</summary>
internal static class DeadBand
{
    // A wider band saves factorisations, and costs steps on one side and rejections on the other.
    private const double Lower = 0.95;
    private const double Upper = 1.2;

    /// <summary>The factor to apply to the step: 1 within the band, and otherwise the one asked for.</summary>
    public static double Apply(double factor) => factor is > Lower and < Upper ? 1 : factor;
}
