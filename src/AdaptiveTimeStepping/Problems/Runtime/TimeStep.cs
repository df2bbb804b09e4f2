namespace AdaptiveTimeStepping;

/// <summary>A step to attempt. Its times count from the last restart, as in <see cref="ProblemRun"/>.</summary>
/// <param name="Start">The time at its start.</param>
/// <param name="End">The time at its end.</param>
/// <param name="Size">End − Start without the rounding of either, so that equal steps are exactly equal.</param>
/// <param name="Order">The order to use, within the scheme's range.</param>
public readonly record struct TimeStep(double Start, double End, double Size, int Order)
{
    /// <summary>The time at a fraction of the step.</summary>
    public double At(double fraction) => fraction == 1 ? End : Start + (fraction * Size);
}
