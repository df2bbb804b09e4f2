namespace AdaptiveTimeStepping;

/// <summary>What an iterative solve must reach. The default asks for all the accuracy that rounding allows.</summary>
public readonly record struct LinearSolveGoal
{
    /// <summary>The error allowed, as a fraction of the solution's own size.</summary>
    public double RelativeError { get; init; }
}
