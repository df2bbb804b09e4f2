namespace AdaptiveTimeStepping;

/// <summary>
/// A few numbers for each thing that a run has depended on up to a time, by which a checkpoint knows its own run. The
/// numbers come in pairs of a sum and the size of its terms, and may differ by the rounding of another machine.
/// </summary>
/// <remarks>Stored checkpoints hold these numbers, so a change to them needs a new version of the file.</remarks>
internal sealed class RunDigest(LinearProblem problem, Timeline timeline, SolverOptions options)
{
    private const double Rounding = 1e-11;

    /// <summary>The numbers of a run that has reached a state, in which each field has had at most its scale.</summary>
    public double[][] At(double time, double[] state, double[] scales) =>
        [.. Parts(time, state, scales).Select(part => part.Numbers)];

    /// <summary>
    /// The name of the first thing in which a saved run differs from this one; null if there is none.
    /// </summary>
    public string? Difference(SavedRun saved)
    {
        bool hasSameSize =
            saved.State.Length == problem.Size && saved.Scales.Length == problem.Fields.DefaultIfEmpty().Max() + 1;
        return hasSameSize
            ? Parts(saved.Time, saved.State, saved.Scales)
                .Where((part, i) => !Agree(part.Numbers, saved.Digest[i]))
                .Select(part => part.Name)
                .FirstOrDefault()
            : "number of unknowns";
    }

    private static double[] Each(params IEnumerable<double> numbers) =>
        [.. numbers.SelectMany(number => Sum([number]))];

    private static double[] Sum(IEnumerable<double> numbers)
    {
        double[] terms =
        [
            .. numbers.Select((number, i) => double.IsFinite(number) ? number * (1 + DataSamples.Spread(i)) : 0),
        ];
        return [terms.Sum(), terms.Sum(Math.Abs)];
    }

    private static bool Agree(double[] own, double[] saved) =>
        own.Length == saved.Length
        && own.Chunk(2)
            .Zip(saved.Chunk(2))
            .All(pair =>
                pair.First[0].Equals(pair.Second[0])
                || Math.Abs(pair.First[0] - pair.Second[0]) <= Rounding * pair.First[1]
            );

    /// <summary>A dose with a callback is not called.</summary>
    private static double[] EffectOf(Dose dose, double[] state)
    {
        double[] dosed = [.. state];
        if (dose.Size == state.Length)
        {
            dose.Apply(dosed);
        }

        return [.. Each(dose.Time), .. Sum(dosed)];
    }

    private IEnumerable<(string Name, double[] Numbers)> Parts(double time, double[] state, double[] scales)
    {
        var samples = new DataSamples(problem, timeline, options, time);
        string method = $"{options.Scheme?.Name} {options.Controller?.Name}";
        yield return ("start", Each(timeline.Start));
        yield return (
            "tolerances",
            [
                .. Each(options.RelativeTolerance, options.AbsoluteTolerance ?? 0, (int)options.ToleranceNorm),
                .. Sum(options.FieldAbsoluteTolerances ?? []),
                .. Sum(options.ComponentAbsoluteTolerances ?? []),
            ]
        );
        yield return (
            "scheme or controller",
            [
                .. Sum(method.Select(letter => (double)letter)),
                .. Each((options.Controller as FixedStepController)?.Step ?? 0),
            ]
        );
        yield return ("initial values", Sum(problem.Initial.ToArray()));
        yield return ("earlier output times", Sum(timeline.Outputs!.Where(output => output <= time)));
        yield return (
            "outputs",
            [.. Sum(options.Outputs?.Apply(samples.Uneven) ?? []), .. Each(options.OnOutput is null ? 0 : 1)]
        );
        yield return (
            "events or StopAtSteadyState",
            [
                .. Each(options.StopAtSteadyState ? 1 : 0),
                .. (options.Events ?? []).SelectMany(watched =>
                    Each(watched.Condition(time, state), (int)watched.Direction, watched.Stops ? 1 : 0)
                ),
            ]
        );
        yield return (
            "doses",
            [
                .. (options.Doses ?? [])
                    .Where(dose => dose.Time >= timeline.Start && dose.Time < time)
                    .SelectMany(dose => EffectOf(dose, state)),
            ]
        );
        yield return ("breakpoints", Sum(samples.Breakpoints));
        yield return ("data", time > timeline.Start ? [.. samples.Vectors(state, scales).SelectMany(Sum)] : []);
    }
}
