namespace AdaptiveTimeStepping;

/// <summary>
/// The workspace of <see cref="SwitchingSolver"/>. It solves with each matrix by iteration until the
/// <see cref="FactoringRule"/> says to factor, which may be in the middle of a solve.
/// </summary>
internal sealed class SwitchingWorkspace : ShiftedSolver
{
    private readonly KrylovSolver _iteration;
    private readonly FactoringRule _rule;
    private readonly BandedSolver _direct;
    private BandedFactors? _factors;
    private BandedCost _cost;

    // The matrix last prepared, and whether factoring it has been tried.
    private double _shift;
    private LinearOperator _mass;
    private LinearOperator _stiffness;
    private bool _mayFactor;

    public SwitchingWorkspace(
        IterativeSolver iteration,
        BandedCost factors,
        SolverCosts costs,
        LinearOperator mass,
        LinearOperator stiffness,
        InnerProduct innerProduct
    )
    {
        _iteration = new KrylovSolver(iteration, mass, stiffness, innerProduct) { GivesUp = FactorIfCheaper };
        _rule = new FactoringRule(costs);
        _direct = factors.Solver ?? new BandedSolver();
        _cost = factors;
        _mass = mass;
        _stiffness = stiffness;
    }

    /// <summary>Whether solves with the present matrix are direct.</summary>
    public bool IsFactored { get; private set; }

    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        _shift = shift;
        _mass = mass;
        _stiffness = stiffness;
        _mayFactor = mass.HasEntries && stiffness.HasEntries;
        IsFactored = false;
        bool skipsIteration = _rule.BeginMatrix();
        if (skipsIteration && FactorInPlaceOfIteration())
        {
            return true;
        }

        return _iteration.Prepare(shift, mass, stiffness) || FactorInPlaceOfIteration();
    }

    public override LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        LinearSolveResult result = IsFactored
            ? new(Converged: false, Iterations: 0)
            : _iteration.Solve(rightHandSide, goal, solution);
        if (!result.Converged && FactorInPlaceOfIteration())
        {
            _factors!.Solve(rightHandSide, goal, solution);
            result = result with { Converged = true };
        }

        _rule.NoteSolve(_cost, result.Iterations);
        return result;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _iteration.Dispose();
            _factors?.Dispose();
        }

        base.Dispose(disposing);
    }

    /// <summary>
    /// An iteration that has failed or lost counts as one that takes all it is allowed. Where factoring costs more even
    /// than that, a shorter step is the cheaper remedy.
    /// </summary>
    private bool FactorInPlaceOfIteration() => IsFactored || FactorIfCheaper(_iteration.MaxIterations);

    /// <summary>Factors the matrix if that beats so many iterations a solve, and returns whether it did.</summary>
    private bool FactorIfCheaper(int iterations)
    {
        if (!_mayFactor || !_rule.Favours(_cost, iterations))
        {
            return false;
        }

        if (_factors is null)
        {
            // The analysis replaces the predicted cost, so the question is asked again.
            _factors = _direct.Analyse(_mass, _stiffness);
            _cost = _factors.Cost with { Solver = _direct };
            return FactorIfCheaper(iterations);
        }

        _mayFactor = false;
        IsFactored = Factor(_factors);
        if (IsFactored)
        {
            _rule.NoteFactored();
        }

        return IsFactored;
    }

    private bool Factor(BandedFactors factors)
    {
        if (factors.PrepareDefinite(_shift, _mass, _stiffness))
        {
            return true;
        }

        // A symmetric matrix may prove indefinite. Its LU can cost far more, and is weighed against a failed solve.
        return _rule.Favours(factors.PivotedCost, _iteration.MaxIterations) && factors.PreparePivoted();
    }
}
