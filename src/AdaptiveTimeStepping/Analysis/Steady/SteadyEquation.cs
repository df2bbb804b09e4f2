using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// The equation A u = f + N(u) of a problem whose data are constant, with the ways to solve it directly.
/// </summary>
internal sealed class SteadyEquation : IDisposable
{
    // Newton's method takes implicit steps that are longer than the fastest time scale by the inverse of this. Unlike
    // no shift at all, that
    // leaves alone the unknowns on which nothing depends.
    private const double ShiftOverFastestRate = 1e-18;
    private const int MostLongSteps = 4;

    // No shorter step can help it, so it gets more iterations.
    private const int NewtonIterationLimit = 100;

    // This makes the automatic absolute tolerance as large as the relative one of the largest value.
    private const double FirstScaleFactor = 100;

    private const int MostCorrections = 5;
    private const double CorrectionAccuracy = 0.1;

    // In units of the tolerances.
    private const double SettledChange = 0.3;

    private readonly double[] _residual;

    public SteadyEquation(LinearProblem problem, SolverOptions options, WorkCounters work)
    {
        Run = options.CreateRun(problem, Segment.Inside(0, 0, 1), work);
        _residual = new double[problem.Size];
    }

    public ProblemRun Run { get; }

    /// <summary>The last change to the last state found, in the norm of the tolerances.</summary>
    public double Error { get; private set; }

    /// <summary>Whether the Jacobian at a state shows that the nonlinear terms make nothing grow.</summary>
    public bool IsDissipative(double[] state)
    {
        // Transport alone never does, whatever the signs of the entries on a distorted mesh are.
        if (
            Run.Problem.Nonlinear is SpatialTerms { Fields.Length: 1 } terms
            && Array.TrueForAll(terms.Gains, gain => gain.Region is null)
        )
        {
            return true;
        }

        LinearizeAt(state);
        LinearOperator losses = new ChangingSum().Of(
            [-1],
            [Run.Nonlinear!.Terms.Jacobian(0, Run.Nonlinear.ValuesOf(state))]
        );
        return GrowthProbe.BoundAt(Run, 0) == 0 || GrowthBound.Of(Run.Mass(0), losses) == 0;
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

    /// <summary>One solve gives the state, and the next with the same factors measures its error.</summary>
    public double[] SolveLinear()
    {
        (double[] state, double[] correction) = (new double[Run.Size], new double[Run.Size]);
        Run.Residual(0, state, _residual);
        Run.Solve(0, 0, _residual, state);
        Run.Norm.Weigh(state);
        Error = double.PositiveInfinity;
        for (int i = 0; i < MostCorrections && Error > SettledChange; i++)
        {
            Run.Residual(0, state, _residual);
            Run.Solve(0, 0, _residual, new LinearSolveGoal { RelativeError = CorrectionAccuracy }, correction);
            Entrywise.Add(state, correction, state);
            Error = Run.Norm.Of(correction);
        }

        return state;
    }

    /// <summary>Newton's method from a guess; null if it fails.</summary>
    public double[]? TryNewton(ReadOnlySpan<double> guess)
    {
        double[] state = guess.ToArray();
        try
        {
            Run.Begin(state);
            double shift = ShiftOverFastestRate * Rates.Fastest(Run);
            var newton = new NewtonStageSolver(Run) { IterationLimit = NewtonIterationLimit };
            for (int step = 0; step < MostLongSteps; step++)
            {
                Run.CancellationToken.ThrowIfCancellationRequested();
                double[] next = new double[Run.Size];
                Run.Norm.WeighIterate(state);
                SolveStage(newton, shift, state, next, isFirst: step == 0);
                Error = Distance(state, next);
                state = next;
                if (Error <= SettledChange)
                {
                    return state;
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
        Entrywise.Subtract(to, from, _residual);
        return Run.Norm.Of(_residual);
    }

    public bool IsStable(double[] state)
    {
        LinearizeAt(state);
        return Rates.OfGrowth(Run) == 0;
    }

    public void Dispose() => Run.FreeSolvers();

    /// <summary>
    /// The first stage may shrink the state by far. If its tolerance shrank too, its corrections would not seem to
    /// fall.
    /// </summary>
    private void SolveStage(NewtonStageSolver newton, double shift, double[] state, double[] next, bool isFirst)
    {
        double[] scales = Run.Norm.Scales.ToArray();
        TensorPrimitives.Multiply(scales, isFirst ? FirstScaleFactor : 1, Run.Norm.Scales);
        try
        {
            newton.Solve(0, shift, state, next);
        }
        finally
        {
            scales.CopyTo(Run.Norm.Scales);
        }
    }
}
