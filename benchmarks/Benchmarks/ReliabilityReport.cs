using AdaptiveTimeStepping.Tests;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The true error of the default method on seeded random problems, beside what it claims.</summary>
internal static class ReliabilityReport
{
    /// <summary>One field on a line, with data that change in every way, by the route taken.</summary>
    public static void RunLines(int count) =>
        Run(count, firstSeed: 1, seed => new RandomProblem(seed).Run(), trial => trial.Scheme);

    /// <summary>Grids, coupled fields and users' matrices, by family.</summary>
    public static void RunSystems(int count, int firstSeed) =>
        Run(count, firstSeed, seed => new RandomSystem(seed).Run(), trial => RandomSystem.FamilyOf(trial.Seed));

    /// <summary>Smooth nonlinear problems, by family.</summary>
    public static void RunNonlinear(int count, int firstSeed) =>
        Run(count, firstSeed, seed => new RandomNonlinear(seed).Run(), trial => RandomNonlinear.FamilyOf(trial.Seed));

    /// <exception cref="Exception">Whatever a run throws.</exception>
    private static void Run(int count, int firstSeed, Func<int, Trial> run, Func<Trial, string> groupOf)
    {
        var results = Sweep.Run(Enumerable.Range(firstSeed, count), (seed, _) => run(seed));
        Trial[] trials = [.. results.Select(result => result.Value)];

        Table.Header(
            "Group",
            "Problems",
            "Over the tolerance, unsaid",
            "Says it is over",
            "Largest error / tolerance, of the others",
            "Above rounding",
            "Estimate within 10×"
        );
        foreach (
            IGrouping<string, Trial> group in trials
                .GroupBy(groupOf)
                .OrderBy(group => group.Key, StringComparer.Ordinal)
        )
        {
            PrintRow(group.Key, [.. group]);
        }

        PrintRow("All", trials);
        foreach (Trial trial in trials.Where(NeedsALook))
        {
            Console.Write($"Seed {trial.Seed}, {trial.Scheme}, tolerance {trial.Tolerance:0.0e0}: ");
            Console.WriteLine($"error {trial.Error:G2}, estimate {trial.Estimate:G2}");
        }
    }

    private static void PrintRow(string name, Trial[] trials) =>
        Table.Row(
            name,
            $"{trials.Length}",
            $"{trials.Count(IsOverUnsaid)}",
            $"{trials.Count(trial => !trial.SaysMet)}",
            $"{trials.Max(trial => trial.SaysMet ? trial.Error : 0):F2}",
            $"{trials.Count(trial => trial.IsAboveRounding)}",
            $"{trials.Count(trial => trial.IsAboveRounding && !HasPoorEstimate(trial))}"
        );

    private static bool NeedsALook(Trial trial) => IsOverUnsaid(trial) || !trial.SaysMet;

    private static bool IsOverUnsaid(Trial trial) => trial.SaysMet && trial.Error > 1;

    private static bool HasPoorEstimate(Trial trial) =>
        trial.IsAboveRounding && Math.Abs(Math.Log10(trial.Estimate / trial.Error)) > 1;
}
