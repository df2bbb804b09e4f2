namespace AdaptiveTimeStepping;

/// <summary>
/// What an iterative solve must reach. Both limits bound the error of the solution, not the residual, and meeting
/// either is enough. The default asks for all the accuracy that rounding allows.
/// </summary>
public readonly record struct LinearSolveGoal
{
    /// <summary>
    /// The error allowed, as a fraction of the solution's own size, or of its distance from the guess if there is one.
    /// </summary>
    public double RelativeError { get; init; }

    /// <summary>The error allowed in <see cref="Norm"/>.</summary>
    public double WeightedError { get; init; }

    /// <summary>
    /// The norm that weighs the unknowns against each other. With none, all count alike and only
    /// <see cref="RelativeError"/> applies.
    /// </summary>
    public ErrorNorm? Norm { get; init; }

    /// <summary>Whether the solution holds a starting guess on entry. If not, it may hold anything.</summary>
    public bool HasGuess { get; init; }
}
