namespace AdaptiveTimeStepping;

/// <summary>When Newton's method stops.</summary>
/// <param name="ToleranceFactor">The error that it may leave, as a share of what a step may make.</param>
/// <param name="IterationLimit">The most iterations for one stage.</param>
internal readonly record struct NewtonSettings(double ToleranceFactor, int IterationLimit);
