namespace AdaptiveTimeStepping;

/// <summary>
/// A few numbers for each thing that a run has depended on up to a time, by which a checkpoint knows its own run.
/// Functions cannot be
/// compared, so they are sampled. The numbers come in pairs of a sum and the size of its terms, and may differ by the
/// rounding of another machine.
/// </summary>
/// <remarks>Stored checkpoints hold these numbers, so a change to them needs a new version of the file.</remarks>
internal sealed class RunDigest(LinearProblem problem, Timeline timeline, SolverOptions options)
{
    private const double Rounding = 1e-11;
    private const double Unevenness = 1e-3;

    // Whole matrices and vectors are read at so many times, and scalar functions at so many and at every breakpoint.
    private const int VectorSamples = 16;
    private const int ScalarSamples = 1024;

    // Multiples of this fill the unit interval evenly, and in step with nothing.
    private const double GoldenSection = 0.6180339887498949;

    private static readonly string[] Parts =
    [
        "start",
        "tolerances",
        "initial values",
        "output times or outputs",
        "events",
        "doses",
        "breakpoints",
        "data",
    ];

    public double[][] At(double time, double[] state) =>
        [
            Each([timeline.Start]),
            [
                .. Each([options.RelativeTolerance, options.AbsoluteTolerance ?? 0, (int)options.ToleranceNorm]),
                .. Sum(options.FieldAbsoluteTolerances ?? []),
                .. Sum(options.ComponentAbsoluteTolerances ?? []),
            ],
            Sum(problem.Initial.ToArray()),
            [
                .. Sum(timeline.Outputs!.Where(output => output <= time)),
                .. Sum(options.Outputs?.Apply(Uneven) ?? []),
                .. Each([options.OnOutput is null ? 0 : 1]),
            ],
            Each(
                (options.Events ?? []).SelectMany(watched =>
                    new[] { watched.Condition(time, state), (int)watched.Direction, watched.Stops ? 1 : 0 }
                )
            ),
            [.. (options.Doses ?? []).Where(dose => IsPast(dose.Time, time)).SelectMany(dose => EffectOf(dose, state))],
            Sum(PastBreakpoints(time)),
            time > timeline.Start ? Data(time, state) : [],
        ];

    /// <summary>
    /// The name of the first thing in which a saved run differs from this one; null if there is none.
    /// </summary>
    public string? Difference(SavedRun saved) =>
        saved.State.Length != problem.Size
            ? "number of unknowns"
            : Parts
                .Zip(At(saved.Time, saved.State), saved.Digest)
                .FirstOrDefault(part => !Agree(part.Second, part.Third))
                .First;

    private double[] Uneven => field ??= [.. Enumerable.Range(1, problem.Size).Select(i => 1 + Spread(i))];

    private static double Spread(int index) => index * GoldenSection % 1;

    private static double[] Each(IEnumerable<double> numbers) =>
        [.. numbers.SelectMany(number => new[] { number, Math.Abs(number) })];

    private static double[] Sum(IEnumerable<double> numbers)
    {
        double[] terms = [.. numbers.Select((number, i) => double.IsFinite(number) ? number * (1 + Spread(i)) : 0)];
        return [terms.Sum(), terms.Sum(Math.Abs)];
    }

    private static bool Agree(double[] own, double[] saved) =>
        own.Length == saved.Length
        && own.Chunk(2)
            .Zip(saved.Chunk(2))
            .All(pair => !(Math.Abs(pair.First[0] - pair.Second[0]) > Rounding * pair.First[1]));

    private bool IsPast(double when, double time) => when >= timeline.Start && when < time;

    private IEnumerable<double> PastBreakpoints(double time) =>
        timeline.Breakpoints.Where(when => IsPast(when, time)).Distinct();

    /// <summary>A dose with a callback is not called.</summary>
    private static double[] EffectOf(Dose dose, double[] state)
    {
        double[] dosed = [.. state];
        if (dose.Size == state.Length)
        {
            dose.Apply(dosed);
        }

        return [.. Each([dose.Time]), .. Sum(dosed)];
    }

    private double[] Data(double time, double[] state)
    {
        var segment = Segment.Inside(timeline.Start, timeline.Start, time);
        var run = new ProblemRun(
            problem,
            segment,
            new BandedSolver(),
            RoutingPolicy.Instance,
            options.CreateNorm(problem),
            new WorkCounters(),
            solves: false
        );
        double[] scalarTimes =
        [
            .. Samples(ScalarSamples)
                .Concat(PastBreakpoints(time).Select(when => when - timeline.Start))
                .Select(segment.DataTime),
        ];
        return
        [
            .. problem.Weights.SelectMany(weight => Sum(scalarTimes.Select(weight))),
            .. Samples(problem.IsConstant ? 1 : VectorSamples)
                .SelectMany(elapsed => VectorsAt(run, elapsed, state))
                .SelectMany(Sum),
        ];

        IEnumerable<double> Samples(int count) => Enumerable.Range(1, count).Select(i => Spread(i) * segment.Length);
    }

    private List<double[]> VectorsAt(ProblemRun run, double elapsed, double[] state)
    {
        double time = run.Segment.DataTime(elapsed);
        List<double[]> vectors = [];
        try
        {
            run.LinearMass(elapsed).Matrix.Apply(Uneven, Next());
            run.LinearStiffness(elapsed).Matrix.Apply(Uneven, Next());
            run.Source.Add(time, 1, Next());
            if (run.Nonlinear is { Terms: var terms } equation)
            {
                terms.Storage?.Store(state, Next());
                terms.WriteCapacities(time, equation.ValuesOf(state), Next());
                vectors.AddRange(
                    terms.Bounds?.At(time) is var (lower, upper)
                        ?
                        [
                            [.. lower],
                            [.. upper],
                        ]
                        : []
                );

                // Near a steady state the gains are differences of far larger terms, whose rounding a little unevenness
                // drowns.
                terms.AddGain(
                    time,
                    [
                        .. equation
                            .ValuesOf(state)
                            .ToArray()
                            .Zip(Uneven, (value, factor) => value * (1 - (Unevenness * factor))),
                    ],
                    Next()
                );
            }
        }
        catch (StepFailureException)
        {
            // The state may lie outside the domain that a term had at an earlier time. It then does so for the saved
            // run too.
        }

        return vectors;

        double[] Next()
        {
            vectors.Add(new double[problem.Size]);
            return vectors[^1];
        }
    }
}
