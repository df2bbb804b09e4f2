namespace AdaptiveTimeStepping;

/// <summary>
/// The equation of one sensitivity in one run: the derivative of a stage's equation by the parameter. Its matrix is the
/// stage's own σM + A, so it is solved with the run's factors. Times count from the last restart.
/// </summary>
internal abstract class SensitivityEquation(ProblemRun problem, Variation variation)
{
    // However small a sensitivity is, its scale is at least this share of the solution's.
    private const double LeastShareOfSolution = 0.1;

    // What an iterative solver is asked for. The next iteration takes up the rest.
    private const double CorrectionAccuracy = 1e-3;

    // A slower iteration gets the Jacobian of the stage itself.
    private const double SlowRate = 0.2;

    // One correction shows no rate of convergence. With this one, it must itself be within the goal.
    private const double AssumedFirstRate = 0.5;

    // Corrections stop falling within this factor of the noise.
    private const double NoiseMargin = 4;

    private readonly double[] _residual = new double[problem.Size];
    private readonly double[] _correction = new double[problem.Size];

    public Variation Variation => variation;

    /// <summary>The run's tolerances, measured against the sensitivity.</summary>
    public ErrorNorm Norm { get; } = problem.Norm.Fresh();

    /// <summary>The norm of the rounding in the last solution that does not fall with the step.</summary>
    public virtual double Noise => 0;

    protected ProblemRun Problem => problem;

    protected double Time { get; private set; }

    protected double Shift { get; private set; }

    /// <summary>u, which the stage has been solved for.</summary>
    protected double[] State { get; private set; } = [];

    public static SensitivityEquation For(ProblemRun problem, Variation variation)
    {
        if (problem.Nonlinear?.ActiveSet is not null)
        {
            throw Require.Must("Sensitivities", "be empty for an equation with a LowerBound or an UpperBound");
        }

        if (variation.Low.Problem.Size != problem.Size || variation.High.Problem.Size != problem.Size)
        {
            throw Require.Must(
                "Sensitivities",
                "not have a parameter whose change turns a held value into an unknown. Give it a value other than 0"
            );
        }

        return !problem.IsNonlinear && variation.IsLinear
            ? new LinearSensitivity(problem, variation)
            : new NonlinearSensitivity(problem, variation);
    }

    /// <summary>Poses the stage in which u′ is σ u − Σ weights[j] · pastStates[j], and s′ is the same of s.</summary>
    public void Pose(
        double time,
        double shift,
        double[] state,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> pastStates,
        ReadOnlySpan<double[]> pastSensitivities
    )
    {
        (Time, Shift, State) = (time, shift, state);
        PoseHistory(weights, pastStates, pastSensitivities);
    }

    /// <summary>What is left of the equation as it is posed.</summary>
    public abstract void Residual(ReadOnlySpan<double> sensitivity, Span<double> result);

    /// <summary>Turns a guess into the solution of the equation as it is posed.</summary>
    public virtual void Solve(Span<double> sensitivity) => Iterate(Shift, sensitivity);

    /// <summary>
    /// Solves the equation without its time derivative, by corrections with a shift of their own. A shift of 0 gives
    /// the steady state, and a huge one moves only the algebraic unknowns.
    /// </summary>
    public void Settle(double shift, double[] state, Span<double> sensitivity)
    {
        Pose(0, 0, state, [], [], []);
        Iterate(shift, sensitivity);
    }

    /// <summary>Measures errors against a sensitivity from now on, and returns whether it is finite.</summary>
    public bool Weigh(ReadOnlySpan<double> sensitivity)
    {
        Norm.RaiseScales(problem.Norm, LeastShareOfSolution);
        return Norm.Weigh(sensitivity);
    }

    protected abstract void PoseHistory(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> pastStates,
        ReadOnlySpan<double[]> pastSensitivities
    );

    private void Iterate(double shift, Span<double> sensitivity)
    {
        Norm.RaiseScales(problem.Norm, LeastShareOfSolution);
        double lastSize = double.PositiveInfinity;
        bool isRenewed = false;
        for (int iteration = 0; iteration < problem.Newton.IterationLimit; iteration++)
        {
            double size = Correct(shift, sensitivity);
            double rate = iteration == 0 ? AssumedFirstRate : size / lastSize;
            double goal = problem.Newton.ToleranceFactor * problem.LocalShare;
            if (rate * size <= (1 - rate) * goal || size <= NoiseMargin * Noise)
            {
                return;
            }

            if (iteration > 0 && !(rate <= SlowRate) && !isRenewed)
            {
                problem.Linearize(Time, State);
                isRenewed = true;
            }

            lastSize = size;
        }

        throw new StepFailureException(
            FailureCause.NonlinearSolveFailed,
            $"The iteration for the sensitivity to {variation.Name} did not converge."
        );
    }

    /// <summary>Makes one correction, and returns its norm.</summary>
    private double Correct(double shift, Span<double> sensitivity)
    {
        Residual(sensitivity, _residual);
        problem.Solve(Time, shift, _residual, new LinearSolveGoal { RelativeError = CorrectionAccuracy }, _correction);
        Entrywise.Add(sensitivity, _correction, sensitivity);
        Norm.WeighIterate(sensitivity);
        return Norm.Of(_correction);
    }
}
