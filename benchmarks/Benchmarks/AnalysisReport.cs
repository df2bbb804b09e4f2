using System.Diagnostics;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>
/// The cost of sensitivities beside plain runs and CVODES, and that of a settled cycle beside plain years.
/// </summary>
internal static class AnalysisReport
{
    private const int Cells = 10_000;
    private const double End = 0.1;
    private const double Year = 365.25 * 86400;
    private const double ReferenceTolerance = 1e-11;

    private static readonly double[] Errors = [1e-4, 1e-6, 1e-8];
    private static readonly double[] Outputs = [.. Enumerable.Range(1, 10).Select(i => End * i / 10)];
    private static readonly string[] Variants = ["staggered", "staggered-fresh", "simultaneous", "simultaneous-fresh"];
    private static readonly Parameter[] Parameters =
    [
        new("p0", 1),
        new("p1", 0.9),
        new("p2", 0),
        new("p3", 0),
        new("p4", 0),
    ];

    public static void Sensitivities(string sundials)
    {
        using var peer = new SundialsPeer(sundials, "sensitivities.c", ["sundials_cvodes", "sundials_core", "m"]);
        Console.WriteLine(peer.Version);
        double[][] reference = Peer(Variants[1], ReferenceTolerance).States;
        Best(() => Varying(1e-6, Parameters), seconds: 3);

        // The methods take turns at each tolerance, so that a change in the machine's load meets all alike.
        Curve[] peers = Array.ConvertAll(Variants, variant => new Curve(variant, IsPeer: true));
        (Curve ours, Curve plain) = (new("ours", IsPeer: false), new("plain", IsPeer: false));
        Table.Header("Tolerance", "Error", "ms", "Plain run, ms", "Plain runs");
        for (double tolerance = 1e-3; tolerance > 5e-10; tolerance /= 10)
        {
            Array.ForEach(peers, curve => Add(curve, tolerance, Peer(curve.Method, tolerance), reference));
            Add(ours, tolerance, Ours(tolerance, Parameters), reference);
            Add(
                plain,
                tolerance,
                Ours(tolerance, []),
                [.. reference.Where((_, i) => i % (1 + Parameters.Length) == 0)]
            );
            (Curve.Run with, Curve.Run without) = (ours.Runs[^1], plain.Runs[^1]);
            Table.Row(
                $"{tolerance:0e0}",
                $"{with.Error:0.0e0}",
                $"{1000 * with.Seconds:F1}",
                $"{1000 * without.Seconds:F1}",
                $"{with.Seconds / without.Seconds:F1}"
            );
        }

        Table.Header("Error", "ms", "Plain runs", "Best of CVODES", "Its ms", "Times faster");
        foreach (double error in Errors)
        {
            Curve best = peers
                .Where(curve => double.IsFinite(curve.SecondsFor(error)))
                .MinBy(curve => curve.SecondsFor(error))
                ?? peers[0];
            (double own, double other) = (ours.SecondsFor(error), best.SecondsFor(error));
            Table.Row(
                $"{error:0e0}",
                $"{1000 * own:F1}",
                $"{own / plain.SecondsFor(error):F1}",
                best.Method,
                $"{1000 * other:F0}",
                $"{other / own:F1}"
            );
        }

        TimedStates Peer(string variant, double tolerance) =>
            peer.Run([$"{Cells}", variant, $"{tolerance}"], Outputs.Length * (1 + Parameters.Length))
            ?? throw new InvalidOperationException($"CVODES failed at {tolerance}.");
    }

    /// <summary>40 m of ground under a yearly wave, with heat from below.</summary>
    public static void Periodic()
    {
        var ground = new Diffusion1D(Grid1D.Uniform(0, 40, 2000))
        {
            Conductivity = 2,
            Capacity = 2e6,
            Left = Boundary.Dirichlet(t => 10 + (12 * Math.Cos(2 * Math.PI * t / Year))),
            Right = Boundary.Flux(0.06),
        };
        (string Name, Func<Solution1D> Solve)[] runs =
        [
            ("SolvePeriodic", () => ground.SolvePeriodic(Year)),
            ("One year", () => ground.Solve(0, Year)),
            ("Ten years", () => ground.Solve(0, 10 * Year)),
            ("300 years", () => ground.Solve(0, 300 * Year)),
        ];
        Array.ForEach(runs, run => Best(run.Solve, seconds: 2));
        Table.Header("Run", "ms", "Solves", "Factorisations", "Error at the bottom, K");
        foreach ((string name, Func<Solution1D> solve) in runs)
        {
            (double seconds, Solution1D solution) = Best(solve, seconds: 1);

            // Half a year apart the wave cancels, and leaves 10 K plus the gradient of 0.03 K/m.
            double mean = (solution.ValueAt(40, solution.End) + solution.ValueAt(40, solution.End - (Year / 2))) / 2;
            Table.Row(
                name,
                $"{1000 * seconds:F2}",
                $"{solution.Statistics.LinearSolves}",
                $"{solution.Statistics.Factorizations}",
                $"{Math.Abs(mean - 11.2):0.0e0}"
            );
        }
    }

    private static Solution1D Varying(double tolerance, Parameter[] asked)
    {
        Coefficient shape =
            (Parameters[1] * Wave(Math.Sin, 2))
            + (Parameters[2] * Wave(Math.Cos, 2))
            + (Parameters[3] * Wave(Math.Sin, 4))
            + (Parameters[4] * Wave(Math.Cos, 4));
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, Cells))
        {
            Conductivity = Parameters[0] + (shape * Coefficient.OfTime(t => Math.Sin(40 * Math.PI * t))),
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
            Initial = x => Math.Sin(Math.PI * x),
        };
        return rod.Solve(
            0,
            End,
            new SolverOptions
            {
                RelativeTolerance = tolerance,
                AbsoluteTolerance = tolerance,
                OutputTimes = Outputs,
                Sensitivities = asked,
            }
        );

        static Coefficient Wave(Func<double, double> function, int halves) =>
            Coefficient.OfSpace(x => function(halves * Math.PI * x));
    }

    private static TimedStates Ours(double tolerance, Parameter[] asked)
    {
        (double seconds, Solution1D solution) = Best(() => Varying(tolerance, asked), seconds: 1);
        return new TimedStates(
            seconds,
            [
                .. Outputs.SelectMany(t =>
                    asked
                        .Select(parameter => solution.Sensitivity(parameter).OfEach(moved => moved.StateAt(t)))
                        .Prepend(solution.StateAt(t))
                ),
            ]
        );
    }

    private static void Add(Curve curve, double tolerance, TimedStates run, double[][] reference)
    {
        double error = run
            .States.Zip(reference, (own, exact) => Math.Sqrt(own.Zip(exact, (a, b) => (a - b) * (a - b)).Average()))
            .Max();
        curve.Runs.Add(new Curve.Run(tolerance, error, run.Seconds));
    }

    private static (double Seconds, Solution1D Solution) Best(Func<Solution1D> solve, double seconds)
    {
        double best = double.PositiveInfinity;
        var clock = Stopwatch.StartNew();
        while (true)
        {
            long start = Stopwatch.GetTimestamp();
            Solution1D solution = solve();
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
            if (clock.Elapsed.TotalSeconds > seconds)
            {
                return (best, solution);
            }
        }
    }
}
