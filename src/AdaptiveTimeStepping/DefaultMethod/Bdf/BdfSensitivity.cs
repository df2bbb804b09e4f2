using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// One sensitivity, which follows a run of BDF with the same steps and formulas, and has its own local and global
/// error. This is
/// the staggered direct method: each of its stages is solved after the solution's, with the same factors.
/// </summary>
internal sealed class BdfSensitivity : IBdfEquation
{
    // The error of u drives that of s too. It is not followed, and is taken to add as much again.
    private const double MarginForSolutionError = 2;

    // How far the local tolerance stays above the noise.
    private const double LeastToleranceOverNoise = 16;

    private readonly ProblemRun _problem;
    private readonly BdfRun _leader;
    private readonly SensitivityEquation _equation;
    private readonly BdfErrorEquation _errors;
    private double _noise;

    /// <param name="problem">The run.</param>
    /// <param name="leader">What steps its solution.</param>
    /// <param name="variation">How it changes with the parameter.</param>
    public BdfSensitivity(ProblemRun problem, BdfRun leader, Variation variation)
    {
        (_problem, _leader) = (problem, leader);

        // The first slope reads the start of a step, whose end must stay factored.
        problem.Reserve(times: 2, factorizations: 1);
        _equation = SensitivityEquation.For(problem, variation);
        Bdf = new BdfRun(problem, BudgetedBdfRun.MaxOrder)
        {
            Equation = this,
            Stages = leader.Stages,
            Deviation = new double[problem.Size],
        };
        _errors = new BdfErrorEquation(problem, Bdf, BudgetedBdfRun.MaxOrder);
        State = variation.InitialSensitivity();
    }

    public BdfRun Bdf { get; }

    /// <summary>The sensitivity reached. It may be changed before a restart.</summary>
    public double[] State { get; private set; }

    public ErrorNorm Norm => _equation.Norm;

    /// <summary>Makes its algebraic unknowns fit a state.</summary>
    public void MakeConsistent(double[] state)
    {
        if (_problem.HasSingularMass)
        {
            _equation.Settle(_problem.InstantShift, state, State);
        }
    }

    /// <summary>Follows a restart of the leader.</summary>
    public void Restart()
    {
        MakeConsistent(_leader.States[1]);
        Bdf.Restart(State);
        State = Bdf.States[1];
        _errors.Restart();
    }

    /// <summary>Follows an attempt of the leader.</summary>
    public void Attempt(in TimeStep step)
    {
        Bdf.Attempt(step);
        if (!_equation.Weigh(Bdf.Newest))
        {
            throw new StepFailureException(FailureCause.BlowUp, "A sensitivity grew beyond the range of a double.");
        }

        _noise = _equation.Noise;

        // Its past states are still in the cache now, and will not be when the step is judged.
        Bdf.EstimateError();
    }

    /// <summary>The local error of the last attempt over a local tolerance, at its own order or another.</summary>
    public double EstimateError(double tolerance, int? order)
    {
        double error = order is { } other ? Bdf.EstimateError(other) : Bdf.EstimateError();
        return error / Math.Max(tolerance, LeastToleranceOverNoise * _noise);
    }

    /// <summary>Accepts the last attempt, and returns the global error at its end.</summary>
    public double Accept(in TimeStep step)
    {
        Norm.Accept();
        _errors.Advance(step);
        Bdf.Accept();
        State = Bdf.Newest;
        return SizeOf(_errors.Newest);
    }

    /// <summary>The global error at a fraction of the step just accepted.</summary>
    public double ErrorAt(double fraction)
    {
        Bdf.Interpolate(fraction, [], [], Bdf.Scratch);
        Norm.Weigh(Bdf.Scratch);
        _errors.Interpolate(fraction, Bdf.Scratch);
        return SizeOf(Bdf.Scratch);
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
        _equation.Residual(state, Bdf.Scratch);
        if (!_problem.HasSingularMass)
        {
            _problem.SolveMass(step.Start, Bdf.Scratch, slope);
            return;
        }

        double probe = InitialSlope.ProbeShare * step.Size;
        _problem.Solve(step.Start, 1 / probe, Bdf.Scratch, slope);
        TensorPrimitives.Divide(slope, probe, slope);
    }

    private double SizeOf(double[] error) => (MarginForSolutionError * Norm.Of(error)) + _noise;
}
