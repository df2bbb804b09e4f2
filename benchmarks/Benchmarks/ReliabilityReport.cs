using AdaptiveTimeStepping.Tests;
using static System.FormattableString;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The true error of the default method on seeded random problems, beside what it claims.</summary>
internal static class ReliabilityReport
{
    public static void Run(int count)
    {
        Trial[] trials =
        [
            .. Sweep
                .Run(Enumerable.Range(1, count), (seed, _) => new RandomProblem(seed).Run())
                .Select(result => result.Value),
        ];
        Console.WriteLine(
            "| Scheme | Problems | Over the tolerance, unsaid | Says it is over | Largest error / tolerance | Above rounding | Estimate within 10× |\n|---|---|---|---|---|---|---|"
        );
        foreach (
            IGrouping<string, Trial> group in trials
                .GroupBy(trial => trial.Scheme)
                .OrderBy(group => group.Key, StringComparer.Ordinal)
                .Concat(trials.GroupBy(_ => "All"))
        )
        {
            int measurable = group.Count(trial => trial.IsAboveRounding),
                near = group.Count(trial => trial.IsAboveRounding && !IsFar(trial));
            Console.WriteLine(
                Invariant(
                    $"| {group.Key} | {group.Count()} | {group.Count(IsUnsaid)} | {group.Count(trial => !trial.SaysMet)} | {group.Max(trial => trial.Error):F2} | {measurable} | {near} |"
                )
            );
        }

        foreach (
            Trial trial in trials.Where(trial =>
                IsUnsaid(trial) || !trial.SaysMet || (trial.IsAboveRounding && IsFar(trial))
            )
        )
        {
            Console.WriteLine(
                Invariant(
                    $"Seed {trial.Seed}, {trial.Scheme}, tolerance {trial.Tolerance:0.0e0}: error {trial.Error:G2}, estimate {trial.Estimate:G2}"
                )
            );
        }
    }

    private static bool IsUnsaid(Trial trial) => trial.SaysMet && trial.Error > 1;

    private static bool IsFar(Trial trial) => Math.Abs(Math.Log10(trial.Estimate / trial.Error)) > 1;
}
