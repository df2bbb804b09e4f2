namespace AdaptiveTimeStepping;

/// <summary>
/// The global error of a run of BDF, exact minus computed. It obeys the same equation as the solution, driven by the
/// truncation error. Its formula has the same matrix as the step's.
/// </summary>
internal sealed class BdfErrorEquation(ProblemRun problem, BdfRun bdf, int maxOrder)
{
    /// <summary>The relative accuracy of a solve for the error, since an estimate needs only a few digits.</summary>
    public const double SolveAccuracy = 1e-3;

    // For symmetric diffusion an estimate needs only second order. Other problems take the order of the step: with the
    // step's shift, a second-order formula is unstable on waves and follows growth badly.
    private const int OrderForDiffusion = 2;

    // The relative rounding in one step's weights.
    private const double WeightRounding = 4 * VectorMath.Epsilon;

    // The places of the terms in the right-hand side.
    private const int Truncation = 0;
    private const int Rounding = 1;
    private const int FirstPastError = 2;

    // In step with the run's states: _errors[0] belongs to the newest.
    private readonly double[][] _errors = VectorMath.Allocate(
        (NeedsFullOrder(problem) ? maxOrder : OrderForDiffusion) + 2,
        problem.Size
    );

    // The right-hand side over M: the two sources, and then the past errors.
    private readonly double[] _weights = new double[FirstPastError + maxOrder + 1];
    private readonly double[][] _terms = new double[FirstPastError + maxOrder + 1][];

    /// <summary>The error of the newest state.</summary>
    public double[] Newest => _errors[0];

    /// <summary>Whether each step's sources take the sign that adds to the error so far, so that none cancel.</summary>
    private bool IsAligned { get; init; }

    /// <summary>An equation that goes on from this one's errors, and in which no later source cancels them.</summary>
    public BdfErrorEquation Aligned()
    {
        var aligned = new BdfErrorEquation(problem, bdf, maxOrder) { IsAligned = true };
        for (int k = 0; k < aligned._errors.Length; k++)
        {
            _errors[Math.Min(k, _errors.Length - 1)].CopyTo(aligned._errors[k], 0);
        }

        return aligned;
    }

    /// <summary>Follows a restart of the scheme, whose invented past state has the same error as the first.</summary>
    public void Restart() => _errors[0].CopyTo(_errors[1], 0);

    /// <summary>Computes the error at the end of the last attempt, which has been accepted.</summary>
    public void Advance(in TimeStep step)
    {
        VectorMath.Rotate(_errors);
        double[] error = _errors[0];

        // The exact solution misses the formula by a multiple of its distance from the predictor.
        // Equal steps also round their weights alike, so rounding adds up like a small source.
        BdfFormula formula = bdf.Formula;
        int count = Math.Min(formula.Order + 1, _errors.Length - 1);
        Span<double> predictor = stackalloc double[count];
        Span<double> history = stackalloc double[count];
        formula.PredictorWeights(predictor);
        formula.HistoryWeights(predictor, history);
        history.CopyTo(_weights.AsSpan(FirstPastError));
        _weights[Truncation] = -formula.TruncationConstant() / step.Size;
        _weights[Rounding] = WeightRounding / step.Size;
        Array.Copy(_errors, 1, _terms, FirstPastError, count);
        _terms[Truncation] = bdf.Deviation!;
        _terms[Rounding] = bdf.Newest;
        if (IsAligned)
        {
            AlignSource(Truncation);
            AlignSource(Rounding);
        }

        VectorMath.Combine(_weights.AsSpan(0, FirstPastError + count), _terms, error);

        problem.Mass(step.End).Apply(error, bdf.Scratch);
        var goal = new LinearSolveGoal { RelativeError = SolveAccuracy };
        problem.Solve(step.End, formula.Shift, bdf.Scratch, goal, error);
    }

    /// <summary>The error within the last step: that of its two ends, and that of the interpolant.</summary>
    public void Interpolate(double fraction, Span<double> result) => Interpolate(bdf, _errors, fraction, result);

    /// <summary>The same for any history of errors, newest first.</summary>
    public static void Interpolate(BdfRun bdf, double[][] errors, double fraction, Span<double> result)
    {
        double share = bdf.Formula.InterpolationErrorConstant(fraction);
        VectorMath.Combine([fraction, 1 - fraction, share], [errors[0], errors[1], bdf.Deviation!], result);
    }

    private void AlignSource(int term) =>
        _weights[term] = Math.CopySign(_weights[term], problem.Problem.InnerProduct.Dot(_terms[term], _errors[1]));

    private static bool NeedsFullOrder(ProblemRun problem)
    {
        LinearOperator mass = problem.Mass(0);
        LinearOperator stiffness = problem.Stiffness(0);
        bool isDiffusion = mass.IsSymmetric && stiffness.IsSymmetric && GrowthBound.Of(mass, stiffness) == 0;
        return problem.InAnyProcess(!isDiffusion);
    }
}
