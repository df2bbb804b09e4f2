namespace AdaptiveTimeStepping;

/// <summary>Chooses the linear solvers of a run whose options name none.</summary>
internal interface ILinearSolverChoice
{
    /// <summary>The solver for σM + A. One for M alone is asked for as 0 · I + M.</summary>
    LinearSolver For(LinearOperator mass, LinearOperator stiffness);
}
