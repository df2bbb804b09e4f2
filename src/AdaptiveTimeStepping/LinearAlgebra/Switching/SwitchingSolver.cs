namespace AdaptiveTimeStepping;

/// <summary>
/// The default solver where either may be the faster: it iterates, and factors the matrices for which that proves
/// dearer than factoring, or fails.
/// </summary>
internal sealed class SwitchingSolver(IterativeSolver iteration, BandedCost factors, SolverCosts costs)
    : IterativeSolver
{
    // The iterations of a usual solve with incomplete factors, for a choice that cannot be changed later.
    private const double UsualIterations = 50;

    public IterativeSolver Iteration => iteration;

    public override ShiftedSolver Create(LinearOperator mass, LinearOperator stiffness, InnerProduct innerProduct)
    {
        if (!innerProduct.IsDistributed)
        {
            return new SwitchingWorkspace(iteration, factors, costs, mass, stiffness, innerProduct);
        }

        // A process that left an iteration by itself would leave the others waiting for its sums.
        bool isDirect = costs.FavoursFactoring(factors, FactoringRule.FirstSolvesPerMatrix, UsualIterations);
        LinearSolver chosen = isDirect && factors.Solver is { } analysed ? analysed : iteration;
        return chosen.Create(mass, stiffness, innerProduct);
    }
}
