namespace AdaptiveTimeStepping;

/// <summary>How a linear solve ended.</summary>
/// <param name="Converged">False if the goal was missed; the step is then tried again with a smaller size.</param>
/// <param name="Iterations">The iterations taken; 0 for a direct method.</param>
public readonly record struct LinearSolveResult(bool Converged, int Iterations)
{
    /// <summary>The result of a direct solve.</summary>
    public static LinearSolveResult Direct => new(true, 0);
}
