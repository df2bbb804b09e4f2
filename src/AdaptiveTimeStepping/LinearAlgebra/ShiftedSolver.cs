namespace AdaptiveTimeStepping;

/// <summary>
/// The one primitive of the implicit schemes: prepare σM + A, then solve with it many times. One thread uses it.
/// </summary>
public abstract class ShiftedSolver : IDisposable
{
    /// <summary>
    /// Factors or otherwise prepares <paramref name="shift"/> · M + A. The matrices stay unchanged for as long as
    /// solves follow.
    /// </summary>
    /// <returns>False if the matrix is singular.</returns>
    public abstract bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness);

    /// <summary>Solves with the prepared matrix. The two spans must not overlap.</summary>
    /// <param name="rightHandSide">The right-hand side.</param>
    /// <param name="goal">When an iterative method may stop. A direct method ignores it.</param>
    /// <param name="solution">Receives the solution.</param>
    public abstract LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    );

    /// <inheritdoc/>
    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Frees native memory, if the solver holds any.</summary>
    protected virtual void Dispose(bool disposing) { }
}
