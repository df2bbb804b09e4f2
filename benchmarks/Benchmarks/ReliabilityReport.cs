using AdaptiveTimeStepping.Tests;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The true error of the default method on seeded random problems, beside what it claims.</summary>
internal static class ReliabilityReport
{
    public static void Run(int count)
    {
        var results = Sweep.Run(Enumerable.Range(1, count), (seed, _) => new RandomProblem(seed).Run());
        Trial[] trials = [.. results.Select(result => result.Value)];

        Table.Header(
            "Scheme",
            "Problems",
            "Over the tolerance, unsaid",
            "Says it is over",
            "Largest error / tolerance",
            "Above rounding",
            "Estimate within 10×"
        );
        foreach (string scheme in trials.Select(trial => trial.Scheme).Distinct().Order(StringComparer.Ordinal))
        {
            PrintRow(scheme, [.. trials.Where(trial => trial.Scheme == scheme)]);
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
            $"{trials.Max(trial => trial.Error):F2}",
            $"{trials.Count(trial => trial.IsAboveRounding)}",
            $"{trials.Count(trial => trial.IsAboveRounding && !HasPoorEstimate(trial))}"
        );

    private static bool NeedsALook(Trial trial) => IsOverUnsaid(trial) || !trial.SaysMet || HasPoorEstimate(trial);

    private static bool IsOverUnsaid(Trial trial) => trial.SaysMet && trial.Error > 1;

    private static bool HasPoorEstimate(Trial trial) =>
        trial.IsAboveRounding && Math.Abs(Math.Log10(trial.Estimate / trial.Error)) > 1;
}
