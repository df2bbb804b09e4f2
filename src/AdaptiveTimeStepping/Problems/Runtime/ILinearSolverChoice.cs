namespace AdaptiveTimeStepping;

/// <summary>Chooses the linear solvers of a run whose options name none.</summary>
internal interface ILinearSolverChoice
{
    /// <summary>The solver for σM + A.</summary>
    LinearSolver For(LinearOperator mass, LinearOperator stiffness);

    /// <summary>The solver for M alone, which is posed as 0 · I + M.</summary>
    LinearSolver ForMass(LinearOperator identity, LinearOperator mass);
}
