namespace AdaptiveTimeStepping;

/// <summary>
/// A way to solve systems with the matrix σM + A. It holds settings only, so it can be shared between threads.
/// </summary>
public abstract class LinearSolver
{
    /// <summary>Makes the workspace of one run, for matrices of the kind and pattern of those given.</summary>
    /// <exception cref="ArgumentException">The solver cannot handle such matrices.</exception>
    public abstract ShiftedSolver Create(LinearOperator mass, LinearOperator stiffness, InnerProduct innerProduct);
}
