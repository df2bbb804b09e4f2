namespace AdaptiveTimeStepping;

/// <summary>A tiny interval in which a function is not smooth.</summary>
/// <param name="From">Its start.</param>
/// <param name="To">Its end.</param>
/// <param name="IsJump">True if it is rough and cannot be halved. False if its halves are smooth.</param>
internal readonly record struct Discontinuity(double From, double To, bool IsJump);
