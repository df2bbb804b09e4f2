namespace AdaptiveTimeStepping;

/// <summary>
/// A coupling enters the rows of <paramref name="Field"/> and the columns of <paramref name="Other"/> in A, times
/// <paramref name="Sign"/>.
/// </summary>
internal readonly record struct CouplingBlock(int Field, int Other, double Sign);
