namespace AdaptiveTimeStepping;

/// <summary>
/// The global error of a run of BDF, exact minus computed. It obeys the same equation as the solution, driven by the
/// truncation error. Its formula is of lower order than the step's, but has the same matrix.
/// </summary>
internal sealed class BdfErrorEquation(ProblemRun problem, BdfRun bdf)
{
    // An estimate needs no more than second order, so three past errors, and a few digits.
    private const int PastErrors = 3;
    private const double SolveAccuracy = 1e-3;

    // The relative rounding in one step's weights.
    private const double WeightRounding = 4 * VectorMath.Epsilon;

    // In step with the run's states: _errors[0] belongs to the newest.
    private readonly double[][] _errors = VectorMath.Allocate(PastErrors + 1, problem.Size);

    /// <summary>The error of the newest state.</summary>
    public double[] Newest => _errors[0];

    /// <summary>Follows a restart of the scheme, whose invented past state has the same error as the first.</summary>
    public void Restart() => _errors[0].CopyTo(_errors[1], 0);

    /// <summary>Computes the error at the end of the last attempt, which has been accepted.</summary>
    public void Advance(in TimeStep step)
    {
        double[] error = _errors[^1];
        Array.Copy(_errors, 0, _errors, 1, _errors.Length - 1);
        _errors[0] = error;

        // The exact solution misses the formula by a multiple of its distance from the predictor.
        // Equal steps also round their weights alike, so rounding adds up like a small source.
        BdfFormula formula = bdf.Formula;
        Span<double> weights = [-formula.TruncationConstant() / step.Size, 0, 0, 0, WeightRounding / step.Size];
        Span<double> predictor = stackalloc double[Math.Min(formula.Order + 1, PastErrors)];
        formula.PredictorWeights(predictor);
        formula.HistoryWeights(predictor, weights.Slice(1, predictor.Length));
        VectorMath.Combine(weights, [bdf.Deviation!, _errors[1], _errors[2], _errors[3], bdf.Newest], error);

        problem.Mass(step.End).Apply(error, bdf.Scratch);
        var goal = new LinearSolveGoal { RelativeError = SolveAccuracy };
        problem.Solve(step.End, formula.Shift, bdf.Scratch, goal, error);
    }

    /// <summary>The error within the last step: that of its two ends, and that of the interpolant.</summary>
    public void Interpolate(double fraction, Span<double> result)
    {
        double share = bdf.Formula.InterpolationErrorConstant(fraction);
        VectorMath.Combine([fraction, 1 - fraction, share], [_errors[0], _errors[1], bdf.Deviation!], result);
    }
}
