using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// The global error of BDF on a nonlinear problem. The exact solution obeys the step's own equation but for the
/// truncation error, so the error obeys the linearised equation with that as its source.
/// </summary>
/// <remarks>
/// While all errors decay, the step's own matrix is near enough to the linearisation, and one solve will do. Growth, a
/// storage law or a kink make an old Jacobian misleading. Then the step's equation itself is solved again, from the
/// past states plus their errors, which also takes in what Newton's method has left.
/// </remarks>
internal sealed class NonlinearGlobalError(ProblemRun problem, BdfRun bdf, int maxOrder, ErrorBudget budget)
    : IGlobalError
{
    // The truncation error of a step across a kink is known only roughly, and not even in its sign.
    private const double MarginForKinks = 4;

    private readonly NonlinearGrowthWatch _growth = new(problem, budget);
    private readonly NonlinearRun _equation = problem.Nonlinear!;

    // In step with the run's states: [0] belongs to the newest.
    private readonly double[][] _errors = VectorMath.Allocate(maxOrder + 2, problem.Size);

    // The terms of the right side.
    private readonly double[][] _terms = new double[2 * (maxOrder + 2)][];
    private readonly double[] _weights = new double[2 * (maxOrder + 2)];

    // The states plus their errors, once the step's equation is being solved again.
    private double[][]? _corrected;
    private double _lastSize;
    private bool _isLost;

    public double[] Newest => _errors[0];

    private bool NeedsWholeEquation => _growth.MayGrow || _equation.MayHaveKinks || _equation.HasNonlinearStorage;

    public void Inherit(double[] error) => error.CopyTo(_errors[0], 0);

    public void Restart()
    {
        _errors[0].CopyTo(_errors[1], 0);
        _corrected = null;
        _lastSize = 0;
    }

    public double WatchForGrowth(double time)
    {
        _growth.Watch(time, _lastSize);
        return _growth.LongestStep;
    }

    public double Advance(in TimeStep step)
    {
        VectorMath.Rotate(_errors);
        try
        {
            if (!_isLost)
            {
                Solve(step);
            }
        }
        catch (StepFailureException failure) when (failure.IsRecoverable)
        {
            _isLost = true;
        }

        _lastSize = step.Size;
        return SizeOf(_errors[0]);
    }

    public double At(double fraction, Span<double> scratch)
    {
        BdfErrorEquation.Interpolate(bdf, _errors, fraction, scratch);
        return SizeOf(scratch);
    }

    private double SizeOf(ReadOnlySpan<double> error) =>
        _isLost ? double.PositiveInfinity : problem.Norm.Of(error) * (_equation.HasMetKink ? MarginForKinks : 1);

    private void Solve(in TimeStep step)
    {
        if (NeedsWholeEquation && TrySolveWholeEquation(step))
        {
            return;
        }

        int count = WriteTerms(_errors, step.Size, inWhatIsStored: false);
        VectorMath.Combine(_weights.AsSpan(0, count), _terms, _errors[0]);
        problem.Mass(step.End).Apply(_errors[0], bdf.Scratch);
        var goal = new LinearSolveGoal { RelativeError = BdfErrorEquation.SolveAccuracy };
        problem.Solve(step.End, bdf.Formula.Shift, bdf.Scratch, goal, _errors[0]);
    }

    private bool TrySolveWholeEquation(in TimeStep step)
    {
        if (_corrected is null)
        {
            _corrected = VectorMath.Allocate(_errors.Length, problem.Size);
            for (int age = 1; age < _errors.Length; age++)
            {
                Entrywise.Add(bdf.States[age], _errors[age], _corrected[age]);
            }
        }
        else
        {
            VectorMath.Rotate(_corrected);
        }

        // The guess extrapolates the error along a line.
        double ratio = _lastSize == 0 ? 0 : step.Size / _lastSize;
        VectorMath.Combine([1, 1 + ratio, -ratio], [bdf.Newest, _errors[1], _errors[2]], _corrected[0]);
        int count = WriteTerms(_corrected, step.Size, inWhatIsStored: _equation.Terms.Storage is not null);
        var stages = (NewtonStageSolver)bdf.Stages;
        try
        {
            stages.Improve(
                step.End,
                bdf.Formula.Shift,
                _terms.AsSpan(0, count),
                _weights.AsSpan(0, count),
                _corrected[0]
            );
        }
        catch (StepFailureException failure) when (failure.IsRecoverable)
        {
            // The corrected step has met a kink that the step itself has not. The linearised equation stands in.
            _equation.HasMetKink = true;
            problem.Linearize(step.End, bdf.Newest);
            _corrected = null;
            return false;
        }

        Entrywise.Subtract(_corrected[0], bdf.Newest, _errors[0]);
        return true;
    }

    /// <summary>
    /// Lists the past terms of the formula in a history, and then the truncation error. Returns how many.
    /// </summary>
    private int WriteTerms(double[][] history, double stepSize, bool inWhatIsStored)
    {
        BdfFormula formula = bdf.Formula;
        int past = formula.Order + 1;
        Span<double> predictor = stackalloc double[past];
        formula.PredictorWeights(predictor);
        formula.HistoryWeights(predictor, _weights.AsSpan(0, past));
        Array.Copy(history, 1, _terms, 0, past);

        // The exact solution misses the formula by a multiple of the distance from the predictor.
        double truncation = -formula.TruncationConstant() / stepSize;
        if (!inWhatIsStored)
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
