#nullable disable

namespace AdaptiveTimeStepping.Tests;

/// <summary>A problem on (0, 1) in time, with its solution at <see cref="ExactSystem.Fractions"/>.</summary>
internal sealed record KnownProblem(LinearProblem Problem, Func<double[][]> Exact)
{
    public static KnownProblem Of(LinearProblem problem, Wave wave) =>
        new(problem, () => new ExactSystem(problem, wave).Solve(1));
}
