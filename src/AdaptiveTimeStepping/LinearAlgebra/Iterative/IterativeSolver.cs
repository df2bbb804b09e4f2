namespace AdaptiveTimeStepping;

/// <summary>
/// A solver that stops at a <see cref="LinearSolveGoal"/>. A run ties the goals of such a solver to its own tolerances.
/// </summary>
public abstract class IterativeSolver : LinearSolver
{
    /// <summary>
    /// The share of the run's tolerances that the errors of linear solves may use, from 0 (solve to rounding) to 1. The
    /// default is 0.1.
    /// </summary>
    public double ToleranceFactor
    {
        get;
        init => field = Require.InRange(value, 0, 1, nameof(ToleranceFactor));
    } = 0.1;

    /// <summary>
    /// The iterations after which a solve fails, so that the step is tried again with a smaller size. The default is
    /// 2,000.
    /// </summary>
    public int MaxIterations
    {
        get;
        init => field = Require.AtLeast(value, 1, nameof(MaxIterations));
    } = 2000;

    /// <summary>
    /// A solver that applies a fixed approximation to (σM + A)⁻¹. By default it is multigrid on tensor grids, an
    /// incomplete factorisation for other matrices with known entries, and the diagonal for matrix-free ones that give
    /// it.
    /// </summary>
    public LinearSolver? Preconditioner { get; init; }
}
