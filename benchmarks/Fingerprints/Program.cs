using AdaptiveTimeStepping.Fingerprints;

// Prints one line for each problem: a hash of every bit of its results, and its work. Compare the output of two
// commits on one machine to see what a change has done. An argument keeps only the problems whose names contain it.
foreach ((string name, Func<AdaptiveTimeStepping.Solution> solve) in Cases.All())
{
    if (args.Length == 0 || args.Any(part => name.Contains(part, StringComparison.Ordinal)))
    {
        Console.WriteLine($"{name}: {Fingerprint.Of(solve)}");
    }
}
