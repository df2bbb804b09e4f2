using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// The global error of BDF on a nonlinear problem. The exact solution obeys the step's own equation but for the
/// truncation error, so that equation is solved once more with an estimate of it added. One iteration of Newton's
/// method on it is the linearised error equation. Unlike that, it stays right with an old Jacobian, a storage law or a
/// bound, and it includes what Newton's method has left in the step.
/// </summary>
internal sealed class NonlinearGlobalError(ProblemRun problem, BdfRun bdf, int maxOrder) : IGlobalError
{
    private readonly NewtonStageSolver _stages = (NewtonStageSolver)bdf.Stages;

    // The states plus their errors, in step with the run's states: [0] belongs to the newest.
    private readonly double[][] _corrected = VectorMath.Allocate(maxOrder + 2, problem.Size);
    private readonly double[][] _errors = VectorMath.Allocate(3, problem.Size);
    private readonly double[][] _terms = new double[2 * (maxOrder + 2)][];
    private readonly double[] _weights = new double[2 * (maxOrder + 2)];
    private double _lastSize;
    private bool _isLost;

    public void Inherit(double[] error) => error.CopyTo(_errors[0], 0);

    public void Restart() => _lastSize = 0;

    public void WatchForGrowth(double time) { }

    public double Advance(in TimeStep step)
    {
        if (_lastSize == 0)
        {
            StartHistory();
        }

        Rotate(_corrected);
        Rotate(_errors);
        double growth = _lastSize == 0 ? 0 : step.Size / _lastSize;
        _lastSize = step.Size;
        VectorMath.Combine([1, 1 + growth, -growth], [bdf.Newest, _errors[1], _errors[2]], _corrected[0]);
        _isLost = _isLost || !TrySolve(step);
        TensorPrimitives.Subtract<double>(_corrected[0], bdf.Newest, _errors[0]);
        return _isLost ? double.PositiveInfinity : problem.Norm.Of(_errors[0]);
    }

    public double At(double fraction, Span<double> scratch)
    {
        double share = bdf.Formula.InterpolationErrorConstant(fraction);
        VectorMath.Combine([fraction, 1 - fraction, share], [_errors[0], _errors[1], bdf.Deviation!], scratch);
        return _isLost ? double.PositiveInfinity : problem.Norm.Of(scratch);
    }

    private static void Rotate(double[][] vectors)
    {
        double[] oldest = vectors[^1];
        Array.Copy(vectors, 0, vectors, 1, vectors.Length - 1);
        vectors[0] = oldest;
    }

    private void StartHistory()
    {
        TensorPrimitives.Add<double>(bdf.States[1], _errors[0], _corrected[0]);
        TensorPrimitives.Add<double>(bdf.States[2], _errors[0], _corrected[1]);
    }

    private bool TrySolve(in TimeStep step)
    {
        int count = WriteTerms(step.Size);
        try
        {
            _stages.Improve(
                step.End,
                bdf.Formula.Shift,
                _terms.AsSpan(0, count),
                _weights.AsSpan(0, count),
                _corrected[0]
            );
            return true;
        }
        catch (StepFailureException failure) when (failure.IsRecoverable)
        {
            return false;
        }
    }

    /// <summary>Lists the past states of the formula, and then the truncation error. Returns how many terms.</summary>
    private int WriteTerms(double stepSize)
    {
        BdfFormula formula = bdf.Formula;
        int past = formula.Order + 1;
        Span<double> predictor = stackalloc double[past];
        formula.PredictorWeights(predictor);
        formula.HistoryWeights(predictor, _weights.AsSpan(0, past));
        Array.Copy(_corrected, 1, _terms, 0, past);

        // The exact solution misses the formula by a multiple of the distance from the predictor, in what is stored.
        double truncation = -formula.TruncationConstant() / stepSize;
        if (problem.Nonlinear!.Terms.Storage is null)
        {
            (_terms[past], _weights[past]) = (bdf.Deviation!, truncation);
            return past + 1;
        }

        Span<double> deviation = _weights.AsSpan(past, past + 1);
        formula.DeviationWeights(deviation);
        TensorPrimitives.Multiply(deviation, truncation, deviation);
        bdf.States[..deviation.Length].CopyTo(_terms.AsSpan(past));
        return past + deviation.Length;
    }
}
