namespace AdaptiveTimeStepping;

/// <summary>
/// Carries over a step the part of an old error that lies outside the basis. That part is in faster modes, for which an
/// implicit step with the factorisation at hand is a cautious stand-in.
/// </summary>
internal sealed class ErrorDamping(ProblemRun problem, Projection projection, double[] scratch)
{
    // A step of this many times γ damps a symmetric problem by more than two implicit steps of γ do.
    private const double LengthForTwoSolves = 8;

    // An estimate needs no more than a digit.
    private const double SolveAccuracy = 0.05;

    /// <summary>Damps <paramref name="error"/> in place, by solves with M/γ + A.</summary>
    public void Damp(PlannedStep step, double gamma, double[] error)
    {
        double length = step.Size / gamma;
        double share = Math.Min(length, 1);
        int solves = length >= LengthForTwoSolves && problem.Stiffness(step.Start).IsSymmetric ? 2 : 1;
        var goal = new LinearSolveGoal { RelativeError = SolveAccuracy };
        double[] damped = projection.Basis.Candidate;
        for (int i = 0; i < solves; i++)
        {
            problem.Mass(step.Start).Apply(error, scratch);
            problem.Solve(step.Start, 1 / gamma, scratch, goal, damped);
            VectorMath.Combine(1 - share, error, share / gamma, damped, error);
        }
    }
}
