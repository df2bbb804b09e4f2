namespace AdaptiveTimeStepping;

/// <summary>
/// The rounding in a step of BDF, in the norm of the tolerances. No error estimate falls below it, so a local tolerance
/// near it would shrink the steps for nothing.
/// </summary>
internal sealed class StepNoise(ProblemRun problem, double[] scratch)
{
    /// <summary>The rounding in a difference of states, as a share of them.</summary>
    public const double Rounding = 12 * VectorMath.Epsilon;

    // A run that is this long may be stalling on noise. From then on, a solve measures it every few steps.
    private const int StepsBeforeMeasuring = 512;
    private const int StepsBetweenMeasurements = 32;
    private const double SolveAccuracy = 0.1;

    private int _steps;

    /// <summary>What small unknowns inherit from the rounding of the large ones that drive them.</summary>
    public double Inherited { get; private set; }

    /// <summary>
    /// An algebraic unknown that passes zero is a difference of larger terms, and keeps their rounding.
    /// </summary>
    public double OfAlgebraicUnknowns()
    {
        if (!problem.HasSingularMass)
        {
            return 0;
        }

        Array.Fill(scratch, Rounding * problem.Norm.LargestSoFar);
        return problem.Norm.Of(scratch);
    }

    /// <summary>Counts the step just accepted, whose matrix is still factored, and measures if that is due.</summary>
    public void NoteStep(in TimeStep step, BdfRun bdf)
    {
        _steps++;
        if (_steps < StepsBeforeMeasuring || _steps % StepsBetweenMeasurements != 0)
        {
            return;
        }

        for (int i = 0; i < scratch.Length; i++)
        {
            scratch[i] = RandomSigns.At(i) * VectorMath.Epsilon * bdf.Newest[i];
        }

        problem.Stiffness(step.End).Apply(scratch, bdf.Scratch);
        var goal = new LinearSolveGoal { RelativeError = SolveAccuracy };
        problem.Solve(step.End, bdf.Formula.Shift, bdf.Scratch, goal, scratch);
        Inherited = problem.Norm.Of(scratch);
    }
}
