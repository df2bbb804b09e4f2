namespace AdaptiveTimeStepping;

/// <summary>A matrix at one time. Equal stamps mean the same object with the same entries.</summary>
internal readonly record struct StampedOperator(LinearOperator Matrix, long Stamp);
