using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// Carries over a step the part of an old error that lies outside the basis. That part is in faster modes, for which an
/// implicit step with the factorisation at hand is a cautious stand-in.
/// </summary>
internal sealed class ErrorDamping(ProblemRun problem, Projection projection, double[] scratch)
{
    // An estimate needs no more than a digit.
    private const double SolveAccuracy = 0.05;

    // Implicit steps of this share of the time of growth overstate it by 7% for each factor e.
    private const double StepsPerGrowthTime = 8;
    private const double GrowthSolveAccuracy = 1e-3;

    /// <summary>Evolves <paramref name="error"/> in place by steps that resolve growth at the given rate.</summary>
    public void Grow(PlannedStep step, double rate, double[] error)
    {
        int steps = (int)Math.Ceiling(StepsPerGrowthTime * rate * step.Size);
        double shift = steps / step.Size;
        var goal = new LinearSolveGoal { RelativeError = GrowthSolveAccuracy };
        for (int k = 0; k < steps; k++)
        {
            problem.Mass(step.Start).Apply(error, scratch);
            TensorPrimitives.Multiply(scratch, shift, scratch);
            problem.Solve(step.Start, shift, scratch, goal, error);
        }
    }

    /// <summary>Damps <paramref name="error"/> in place, by a solve with M/γ + A.</summary>
    public void Damp(PlannedStep step, double gamma, double[] error)
    {
        double[] damped = projection.Basis.Candidate;
        problem.Mass(step.Start).Apply(error, scratch);
        problem.Solve(step.Start, 1 / gamma, scratch, new LinearSolveGoal { RelativeError = SolveAccuracy }, damped);

        // A step shorter than γ gets only its share of the damping.
        double share = Math.Min(step.Size / gamma, 1);
        VectorMath.Combine(1 - share, error, share / gamma, damped, error);
    }
}
