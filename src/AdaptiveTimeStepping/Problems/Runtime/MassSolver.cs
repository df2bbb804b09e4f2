namespace AdaptiveTimeStepping;

/// <summary>Keeps a mass matrix that is not diagonal ready for solves. It is posed as 0 · I + M.</summary>
internal sealed class MassSolver : IDisposable
{
    private readonly StampedOperator _identity;
    private readonly FactorizationCache _factorization;

    public MassSolver(LinearOperator mass, LinearSolver? chosen, ILinearSolverChoice defaults, InnerProduct sums)
    {
        _identity = new StampedOperator(DiagonalOperator.Identity(mass.Size), 0);

        // A preconditioner made for σM + A would not suit M.
        Method = chosen is null or IterativeSolver { Preconditioner: not null }
            ? defaults.For(_identity.Matrix, mass)
            : chosen;

        // The run's statistics count the factorisations of σM + A only.
        _factorization = new FactorizationCache(Method, sums, new WorkCounters());
    }

    public LinearSolver Method { get; }

    public ShiftedSolver Prepare(StampedOperator mass) =>
        _factorization.Prepare(0, _identity, mass)
        ?? throw new StepFailureException(
            FailureCause.SingularMatrix,
            "The mass matrix is singular. If it has no zero row, combine its equations so that it has one."
        );

    public void Dispose() => _factorization.Dispose();
}
