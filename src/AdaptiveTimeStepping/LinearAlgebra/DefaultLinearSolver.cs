namespace AdaptiveTimeStepping;

/// <summary>Chooses a linear solver from the structure of the matrices.</summary>
internal static class DefaultLinearSolver
{
    public static LinearSolver For(LinearOperator mass, LinearOperator stiffness) =>
        TridiagonalSolver.Handles(mass) && TridiagonalSolver.Handles(stiffness)
            ? new TridiagonalSolver()
            : throw new ArgumentException($"No built-in solver handles a {mass.GetType().Name} with a {stiffness.GetType().Name}. Set SolverOptions.LinearSolver.", nameof(stiffness));
}
