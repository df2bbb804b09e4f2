using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Repeats Bornemann's method with tighter local tolerances until the global error is small enough.</summary>
internal static class MultilevelPasses
{
    private const int MostPasses = 8;

    // A pass whose error is this many times too large has told all that the next one needs to know.
    private const double HopelessExcess = 16;

    // An error that was within this share of its allowance is left alone. A larger one is aimed at a smaller share,
    // but no pass tightens a tolerance more than a hundredfold.
    private const double SafeExcess = 0.8;
    private const double AimedExcess = 0.6;
    private const double MostTightening = 0.01;

    public static AdaptiveSolution1D Solve(AdaptiveProblem problem)
    {
        Check(problem);
        SolverOptions options = LoopOptions(problem);
        string scheme = LevelSystem.HasConstantMatrices(problem.Equation) ? nameof(Laguerre) : "Alexander";
        var forecast = new NodeForecast(problem);
        (double Space, double Time) scale = (1, 1);

        // Callbacks must not be made twice, so a run that has any keeps its first pass and reports its error.
        bool mayRepeat = !options.HasSideEffects;
        for (int pass = 1; ; pass++)
        {
            var run = new AdaptiveRun(problem, options, scheme, controller: "Multilevel");
            var budget = new MultilevelBudget(problem, scale.Space, scale.Time);
            using var integrator = new MultilevelIntegrator(run, forecast, budget);
            TimeLoop loop = run.Begin(integrator);
            bool isHopeless = false;
            while (!isHopeless && loop.StepToward(problem.End))
            {
                isHopeless = mayRepeat && budget.Excess > HopelessExcess;
            }

            if (budget.Excess <= 1 || !mayRepeat)
            {
                return run.Solution;
            }

            if (pass == MostPasses)
            {
                throw loop.Fail(OutOfPasses(budget.Excess));
            }

            scale.Space *= Tightening(budget.SpaceExcess);
            scale.Time *= Tightening(budget.TimeExcess);
        }
    }

    /// <summary>Refuses a bad span or bad ends before the data are searched.</summary>
    private static void Check(AdaptiveProblem problem)
    {
        _ = new Timeline(problem.Start, problem.End, [], problem.Options.Shared);

        // On a finer mesh, since one cell between two fixed values has no unknown.
        _ = new UniformMesh(problem.Equation, level: 2);
    }

    /// <summary>The caller's options, with the jumps of the data as further breakpoints.</summary>
    private static SolverOptions LoopOptions(AdaptiveProblem problem)
    {
        SolverOptions given = problem.Options.Shared;
        IEnumerable<double> jumps = DataJumps.Find(problem.Equation, problem.Start, problem.End);
        return given with
        {
            Breakpoints = [.. jumps.Union(given.Breakpoints ?? [])],
            Progress = given.Progress is { } progress ? new ForwardProgress(progress) : null,
        };
    }

    private static double Tightening(double excess) =>
        excess <= SafeExcess ? 1 : Math.Max(AimedExcess / excess, MostTightening);

    private static StepFailureException OutOfPasses(double excess) =>
        new(
            FailureCause.StepLimit,
            Invariant($"After {MostPasses} passes the estimate of the global error is still {excess:0.0} times ")
                + "what the tolerance allows."
        );

    /// <summary>Keeps a later pass quiet until it has come as far as the earlier ones.</summary>
    private sealed class ForwardProgress(IProgress<SolverProgress> target) : IProgress<SolverProgress>
    {
        private double _furthest = double.NegativeInfinity;

        public void Report(SolverProgress value)
        {
            if (value.Time >= _furthest)
            {
                _furthest = value.Time;
                target.Report(value);
            }
        }
    }
}
