using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// One sensitivity, which follows a run of BDF with the same steps and formulas, and has its own local and global
/// error. This is the staggered direct method: each of its stages is solved after the solution's, with the same
/// factors.
/// </summary>
internal sealed class BdfSensitivity : IBdfEquation
{
    // How far the local tolerance stays above the noise.
    private const double LeastToleranceOverNoise = 16;

    private readonly ProblemRun _problem;
    private readonly BdfRun _leader;
    private readonly SensitivityRun _run;
    private readonly SensitivityEquation _equation;
    private readonly BdfRun _bdf;
    private readonly BdfErrorEquation _errors;
    private readonly DifferenceError? _differenceError;
    private double _noise;

    /// <param name="problem">The run.</param>
    /// <param name="leader">What steps its solution.</param>
    /// <param name="run">The sensitivity.</param>
    public BdfSensitivity(ProblemRun problem, BdfRun leader, SensitivityRun run)
    {
        (_problem, _leader, _run, _equation) = (problem, leader, run, run.Equation);

        // The first slope reads the start of a step, whose end must stay factored.
        problem.Reserve(times: 2, factorizations: 1);

        _bdf = new BdfRun(problem, BudgetedBdfRun.MaxOrder)
        {
            Equation = this,
            Stages = leader.Stages,
            Deviation = new double[problem.Size],
        };
        _errors = new BdfErrorEquation(problem, _bdf, BudgetedBdfRun.MaxOrder);
        run.Error.CopyTo(_errors.Newest, 0);
        _differenceError = _equation.Variation.Wider is { } wider
            ? new DifferenceError(problem, _equation, wider)
            : null;
    }

    public ErrorNorm Norm => _equation.Norm;

    /// <summary>Follows a restart of the leader.</summary>
    public void Restart()
    {
        _run.MakeConsistent(_leader.States[1]);
        _bdf.Restart(_run.State);

        // The array of the last step is the one that the next attempt writes.
        _run.State = _bdf.States[1];
        _errors.Restart();
    }

    /// <summary>Follows an attempt of the leader.</summary>
    public void Attempt(in TimeStep step)
    {
        _bdf.Attempt(step);
        _run.Weigh(_bdf.Newest);

        _noise = _equation.Noise;

        // Its past states are still in the cache now, and will not be when the step is judged.
        _bdf.EstimateError();
    }

    /// <summary>The local error of the last attempt over a local tolerance, at its own order or another.</summary>
    public double EstimateError(double tolerance, int? order)
    {
        double error = order is { } other ? _bdf.EstimateError(other) : _bdf.EstimateError();
        return error / Math.Max(tolerance, LeastToleranceOverNoise * _noise);
    }

    /// <summary>Accepts the last attempt, and returns the global error at its end.</summary>
    /// <param name="step">The step.</param>
    /// <param name="isRead">Whether the solution may be read within it.</param>
    public double Accept(in TimeStep step, bool isRead)
    {
        _errors.Advance(step);
        AdvanceDifferenceError(step, isRead);
        _bdf.Accept();
        _run.Accept(_bdf, _bdf.Newest);
        return SizeOf(_errors.Newest);
    }

    /// <summary>The global error at a fraction of the step just accepted.</summary>
    public double ErrorAt(double fraction)
    {
        _bdf.Interpolate(fraction, [], [], _bdf.Scratch);
        Norm.Weigh(_bdf.Scratch);
        _errors.Interpolate(fraction, _bdf.Scratch);
        return SizeOf(_bdf.Scratch);
    }

    void IBdfEquation.Solve(
        double time,
        double shift,
        ReadOnlySpan<double[]> states,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> guessWeights,
        Span<double> solution
    )
    {
        _equation.Pose(time, shift, _leader.Newest, weights, _leader.States.Slice(1, weights.Length), states);
        if (_equation is NonlinearSensitivity || _problem.SolvesFromGuess)
        {
            VectorMath.Combine(guessWeights, states, solution);
        }

        _equation.Solve(solution);
    }

    void IBdfEquation.WriteSlope(in TimeStep step, double[] state, Span<double> slope)
    {
        // The leader has put a state back along its tangent. With that and a constant s, the residual is M s′.
        double shift = 1 / step.Size;
        _equation.Pose(step.Start, shift, _leader.States[1], [shift], [_leader.States[2]], [state]);
        _equation.Residual(state, _bdf.Scratch);
        if (!_problem.HasSingularMass)
        {
            _problem.SolveMass(step.Start, _bdf.Scratch, slope);
            return;
        }

        double probe = InitialSlope.ProbeShare * step.Size;
        _problem.Solve(step.Start, 1 / probe, _bdf.Scratch, slope);
        TensorPrimitives.Divide(slope, probe, slope);
    }

    private void AdvanceDifferenceError(in TimeStep step, bool isRead)
    {
        if (_differenceError is null)
        {
            return;
        }

        BdfFormula formula = _bdf.Formula;
        Span<double> predictor = stackalloc double[formula.Order + 1];
        Span<double> weights = stackalloc double[formula.Order + 1];
        formula.PredictorWeights(predictor);
        formula.HistoryWeights(predictor, weights);
        _differenceError.Wider.Pose(
            step.End,
            formula.Shift,
            _leader.Newest,
            weights,
            _leader.States.Slice(1, weights.Length),
            _bdf.States.Slice(1, weights.Length)
        );
        double error = _differenceError.Advance(step.End, formula.Shift, _bdf.Newest);
        _problem.Work.DifferenceError = Math.Max(_problem.Work.DifferenceError, isRead ? error : 0);
    }

    private double SizeOf(double[] error) => (SensitivityRun.MarginForSolutionError * Norm.Of(error)) + _noise;
}
