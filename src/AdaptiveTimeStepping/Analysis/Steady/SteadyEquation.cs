using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// The equation A u = f + N(u) of a problem whose data are constant, with the ways to solve it directly.
/// </summary>
internal sealed class SteadyEquation : IDisposable
{
    // Newton's method takes implicit steps that are longer than the fastest time scale by the inverse of this. Unlike
    // no shift at all, that leaves alone the unknowns on which nothing depends.
    private const double ShiftOverFastestRate = 1e-18;
    private const int MostLongSteps = 3;

    // No shorter step can help it, so it gets more iterations.
    private const int NewtonIterationLimit = 100;

    // This makes the automatic absolute tolerance as large as the relative one of the largest value.
    private const double FirstScaleFactor = 100;

    private const int MostCorrections = 5;
    private const double CorrectionAccuracy = 0.1;

    // In units of the tolerances.
    private const double MostError = 0.3;

    private readonly double[] _residual;
    private readonly double[] _correction;

    public SteadyEquation(LinearProblem problem, SolverOptions options, WorkCounters work)
    {
        Run = options.CreateRun(problem, Segment.Inside(0, 0, 1), work);
        _residual = new double[problem.Size];
        _correction = new double[problem.Size];
    }

    public ProblemRun Run { get; }

    /// <summary>
    /// Whether all that is nonlinear only moves content about, and so can neither make it nor take it away.
    /// </summary>
    public bool HasOnlyNonlinearTransport =>
        Run.Problem.Nonlinear is SpatialTerms terms && Array.TrueForAll(terms.Gains, gain => gain.Region is null);

    /// <summary>Whether the Jacobian at a state shows that the nonlinear terms make nothing grow.</summary>
    public bool IsDissipative(double[] state)
    {
        LinearizeAt(state);
        return GrowthProbe.BoundAt(Run, 0) == 0
            || GrowthBound.Of(Run.Mass(0), new ChangingSum().Of([-1], [JacobianAt(state)])) == 0;
    }

    /// <summary>Makes the run's matrices those of a state, with the unknowns held that a bound bears.</summary>
    /// <returns>The residual, which holds until the next call.</returns>
    public double[] LinearizeAt(double[] state)
    {
        Run.Norm.WeighIterate(state);
        Run.Linearize(0, state);
        if (Run.Nonlinear is not { } equation)
        {
            Run.Residual(0, state, _residual);
            return _residual;
        }

        equation.Residual(0, state, _residual);
        equation.HoldPressed(0, state, _residual);
        return _residual;
    }

    /// <summary>
    /// Whether the equation at a state leaves the level of u open. That of a liquid fraction does not count.
    /// </summary>
    public bool HasFreeLevelsAt(double[] state)
    {
        try
        {
            LinearizeAt(state);
            return Run.Nonlinear?.States is null
                ? FreeLevels.AreIn(Run)
                : new FreeLevels(
                    new ChangingSum().Of([1, -1], [Run.LinearStiffness(0).Matrix, JacobianAt(state)])
                ).Exist;
        }
        catch (StepFailureException failure) when (failure.IsRecoverable)
        {
            return false;
        }
    }

    /// <summary>One solve gives the state, and the next with the same factors measures its error.</summary>
    public SteadyRoot SolveLinear()
    {
        double[] state = new double[Run.Size];
        Run.Residual(0, state, _residual);
        Run.Solve(0, 0, _residual, state);
        Run.Norm.Weigh(state);
        double error = double.PositiveInfinity;
        for (int i = 0; i < MostCorrections && error > MostError; i++)
        {
            Run.Residual(0, state, _residual);
            error = Correct(shift: 0, state);
        }

        return new SteadyRoot(state, error);
    }

    /// <summary>Newton's method from a guess; null if it fails.</summary>
    public SteadyRoot? TryNewton(ReadOnlySpan<double> guess)
    {
        double[] state = guess.ToArray();
        try
        {
            Run.Begin(state);
            double shift = ShiftOverFastestRate * Rates.Fastest(Run);
            for (int step = 0; step < MostLongSteps; step++)
            {
                Run.CancellationToken.ThrowIfCancellationRequested();
                state = LongStep(shift, state, scaleFactor: step == 0 ? FirstScaleFactor : 1);

                // The iteration judges itself by its rate, which far from a root can mislead. A correction with the
                // state's own Jacobian cannot.
                LinearizeAt(state);
                double error = Correct(shift, state);
                if (error <= MostError)
                {
                    return new SteadyRoot(state, error);
                }
            }
        }
        catch (StepFailureException failure) when (failure.IsRecoverable)
        {
            Run.Work.NonlinearFailures++;
        }

        return null;
    }

    /// <summary>In the norm of the tolerances at the second state.</summary>
    public double Distance(ReadOnlySpan<double> from, double[] to)
    {
        Run.Norm.WeighIterate(to);
        Entrywise.Subtract(to, from, _correction);
        return Run.Norm.Of(_correction);
    }

    public bool IsStable(double[] state)
    {
        LinearizeAt(state);
        return Rates.OfGrowth(Run) == 0;
    }

    public void Dispose() => Run.FreeSolvers();

    private LinearOperator JacobianAt(double[] state) =>
        Run.Nonlinear!.Terms.Jacobian(0, Run.Nonlinear.ValuesOf(state));

    /// <summary>Corrects a state by its residual, and returns the norm of the correction.</summary>
    private double Correct(double shift, double[] state)
    {
        Run.Solve(0, shift, _residual, new LinearSolveGoal { RelativeError = CorrectionAccuracy }, _correction);
        Run.Nonlinear?.ActiveSet?.Hold(_correction);
        Entrywise.Add(state, _correction, state);
        Run.Nonlinear?.Project(0, state);
        Run.Norm.WeighIterate(state);
        return Run.Norm.Of(_correction);
    }

    /// <summary>
    /// The step may shrink the state by far. If its tolerance shrank too, its corrections would not seem to fall, so
    /// the scales of the norm can be raised for it.
    /// </summary>
    private double[] LongStep(double shift, double[] state, double scaleFactor)
    {
        double[] next = new double[Run.Size];
        double[] scales = Run.Norm.Scales.ToArray();
        TensorPrimitives.Multiply(scales, scaleFactor, Run.Norm.Scales);
        try
        {
            Run.Norm.WeighIterate(state);
            new NewtonStageSolver(Run) { IterationLimit = NewtonIterationLimit }.Solve(0, shift, state, next);
            return next;
        }
        finally
        {
            scales.CopyTo(Run.Norm.Scales);
        }
    }
}

/// <summary>A solution of the steady equation, with its error in the norm of the tolerances.</summary>
internal sealed record SteadyRoot(double[] State, double Error);
