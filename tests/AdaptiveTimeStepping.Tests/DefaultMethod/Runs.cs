namespace AdaptiveTimeStepping.Tests;

/// <summary>Gives a test the <see cref="ProblemRun"/> that a scheme would get, before any step.</summary>
internal static class Runs
{
    public static ProblemRun Of(LinearProblem problem, SolverOptions options = null, double start = 0, double span = 1)
    {
        var scheme = new Capture();
        options = (options ?? new SolverOptions()) with { Scheme = scheme, Controller = new FixedStepController(span) };
        _ = new Stepper(problem, start, start + span, options);
        return scheme.Problem;
    }

    /// <summary>The run of u′ = <paramref name="source"/> over a span of 1.</summary>
    public static ProblemRun WithSource(Func<double, double> source, double start = 0) =>
        Of(Manufactured.Scalar(0, 0, source), start: start);

    private sealed class Capture : Scheme
    {
        public ProblemRun Problem { get; private set; }

        public override int Order => 1;

        public override bool IsLStable => true;

        public override SchemeRun Start(ProblemRun problem)
        {
            Problem = problem;
            return new BackwardEuler().Start(problem);
        }
    }
}
