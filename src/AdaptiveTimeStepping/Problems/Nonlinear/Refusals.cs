namespace AdaptiveTimeStepping;

/// <summary>What a method says, before its first step, of a problem that it cannot solve.</summary>
internal static class Refusals
{
    /// <summary>Refuses a nonlinear problem for a method that is linear by nature.</summary>
    public static void RequireLinear(this ProblemRun problem, string method, string name = "options")
    {
        if (problem.IsNonlinear)
        {
            throw new ArgumentException(
                $"{method} is for linear problems, but this one depends on its solution. "
                    + "Leave Scheme and Controller unset, or use Bdf, CrankNicolson or DiscontinuousGalerkin.",
                name
            );
        }
    }

    /// <summary>Refuses bounds for a method that cannot keep them.</summary>
    public static void RequireUnbounded(this ProblemRun problem, string method, string name = "options")
    {
        if (problem.Nonlinear?.ActiveSet is not null)
        {
            throw new ArgumentException(
                $"{method} cannot keep a LowerBound or an UpperBound. "
                    + "Leave Scheme unset, or use Bdf, BackwardEuler or CrankNicolson.",
                name
            );
        }
    }
}
