namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The best time of repeated runs, and the states that they saved.</summary>
internal sealed record TimedStates(double Seconds, double[][] States);
