namespace AdaptiveTimeStepping;

/// <summary>
/// Decides when factoring a matrix is cheaper than iterating on it, from the iterations and the solves seen so far.
/// </summary>
/// <remarks>
/// An iteration is given up as soon as the solves foreseen with its matrix, each as long as this one, would cost more
/// than factoring. So finding out costs only one solve's share of a factorisation. The next matrices are then factored
/// at once, and twice as many each time that the iteration is tried again and loses.
/// </remarks>
internal sealed class FactoringRule(SolverCosts costs)
{
    /// <summary>The exponential route takes 11 to 50 solves with its first matrix, and most often under 20.</summary>
    public const double FirstSolvesPerMatrix = 16;

    // The weight of the last matrix in the running mean of the solves. BDF's counts vary widely from one to the next.
    private const double LastMatrixWeight = 0.5;

    private double _solvesPerMatrix = FirstSolvesPerMatrix;
    private int _solves;

    // What iterating has cost beyond factoring, which pays for setting the direct solver up.
    private double _overspent;
    private bool _isSetUp;

    // How many matrices are still to be factored untried, and how many will be after the next iteration that loses.
    private long _matricesToFactor;
    private long _nextMatricesToFactor = 1;
    private bool _skipsIteration;
    private bool _wasFactored;

    /// <summary>With the present one. A matrix that outlasts the usual count is taken to last as long again.</summary>
    private double SolvesForeseen => Math.Max(_solvesPerMatrix - _solves, Math.Max(_solves, 1));

    /// <summary>Notes a new matrix, and returns whether to factor it without trying the iteration.</summary>
    public bool BeginMatrix()
    {
        if (_solves > 0)
        {
            _solvesPerMatrix += LastMatrixWeight * (_solves - _solvesPerMatrix);
        }

        if (!_wasFactored)
        {
            _nextMatricesToFactor = 1;
        }

        _solves = 0;
        _wasFactored = false;
        _skipsIteration = _matricesToFactor > 0;
        _matricesToFactor = Math.Max(_matricesToFactor - 1, 0);
        return _skipsIteration;
    }

    /// <summary>Whether to factor the matrix, if each solve with it takes at least so many iterations.</summary>
    public bool Favours(BandedCost factors, int iterations)
    {
        double settingUp = _isSetUp ? 0 : Math.Max(costs.SettingUp(factors) - _overspent, 0);
        double saving = SolvesForeseen * SavingPerSolve(factors, iterations);
        return saving > settingUp + costs.Factoring(factors) && SolverCosts.FitsInMemory(factors);
    }

    public void NoteFactored()
    {
        _isSetUp = true;
        _wasFactored = true;
        if (!_skipsIteration)
        {
            _matricesToFactor = _nextMatricesToFactor;
            _nextMatricesToFactor *= 2;
        }
    }

    public void NoteSolve(BandedCost factors, int iterations)
    {
        _solves++;
        double shareOfFactoring = costs.Factoring(factors) / Math.Max(_solvesPerMatrix, _solves);
        _overspent = Math.Max(_overspent + SavingPerSolve(factors, iterations) - shareOfFactoring, 0);
    }

    private double SavingPerSolve(BandedCost factors, int iterations) =>
        (iterations * costs.Iteration) - SolverCosts.Solving(factors);
}
