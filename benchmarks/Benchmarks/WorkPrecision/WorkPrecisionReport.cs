using System.Diagnostics;
using static System.FormattableString;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>Time against achieved error for our methods and for SUNDIALS, on one thread, as tables and plots.</summary>
internal static class WorkPrecisionReport
{
    public const string FirstCall = "first-call";
    private const string Default = "default";

    private static readonly double[] Errors = [1e-4, 1e-6, 1e-8];

    private static readonly Scheme[] Schemes =
    [
        new Bdf(),
        new DiscontinuousGalerkin(1),
        new Laguerre(),
        new GeneralizedAlpha(),
        new CrankNicolson(),
        new ZolotarevCrankNicolson(0.05),
        new BackwardEuler(),
        new RungeKuttaChebyshev(),
    ];

    /// <summary>Runs the problems named, or all. With "--brief", our only methods are the default and BDF.</summary>
    public static int Run(string[] arguments)
    {
        if (Environment.GetEnvironmentVariable("SUNDIALS_DIR") is not { } prefix)
        {
            Console.Error.WriteLine(
                "Set SUNDIALS_DIR to an optimised installation of SUNDIALS 7 with KLU, and RAIL_DIR to the folder of the rail matrices."
            );
            return 2;
        }

        string? rail = Environment.GetEnvironmentVariable("RAIL_DIR");
        string[] names = [.. arguments.Except(["--brief"])];
        using var peer = new SundialsPeer(prefix);
        Console.WriteLine(
            $"{peer.Version}; .NET {Environment.Version} with {TridiagonalSolver.VectorBits}-bit vectors.{(rail is null ? " RAIL_DIR is not set, so the rail is left out." : "")}"
        );
        Console.WriteLine(SundialsPeer.Output(Environment.ProcessPath!, [FirstCall]));
        foreach (Case problem in Case.All(rail).Where(problem => names.Length == 0 || names.Contains(problem.Label)))
        {
            Report(problem, Measure(problem, peer, names.Length < arguments.Length ? Schemes[..1] : Schemes));
        }

        return 0;
    }

    public static void TimeFirstCall()
    {
        long start = Stopwatch.GetTimestamp();
        Solve(Case.Box(10_000, []), new SolverOptions { AbsoluteTolerance = 1e-6 });
        Console.WriteLine(
            Invariant(
                $"The first solve of box in a process, with compilation, takes {Stopwatch.GetElapsedTime(start).TotalMilliseconds:F0} ms."
            )
        );
    }

    private static Solution Solve(Case problem, SolverOptions options) =>
        problem
            .Build()
            .Solve(0, problem.End, options with { OutputTimes = problem.Outputs, Breakpoints = problem.Breakpoints });

    private static List<Curve> Measure(Case problem, SundialsPeer peer, Scheme[] schemes)
    {
        static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
        double[][] reference = problem.Reference();
        double scale = problem.IsRelative ? Rms(reference[0]) : 1,
            patience = double.PositiveInfinity;
        List<Curve> curves = [];
        foreach (string setup in problem.Peers)
        {
            Sweep(new Curve(setup.TrimEnd('-', ' '), true), 1, tolerance =>
                peer.Solve(problem, setup, tolerance, scale * tolerance)
            );
            patience = curves
                .Select(curve => curve.SecondsFor(Errors[^1]))
                .Where(double.IsFinite)
                .Append(patience)
                .Min();
        }

        // Timed calls come once the runtime has finished optimising.
        Time(problem, new SolverOptions { AbsoluteTolerance = 1e-6 * scale }, 3, 60);
        foreach (Scheme? scheme in schemes.Prepend(null))
        {
            Sweep(new Curve(scheme?.Name ?? Default, false), scheme is null ? 0.5 : 1, tolerance => Time(
                    problem,
                    new SolverOptions
                    {
                        Scheme = scheme,
                        RelativeTolerance = tolerance,
                        AbsoluteTolerance = scale * tolerance,
                    },
                    0.5,
                    1 + (2 * patience)
                ));
        }

        return curves;

        // A method is dropped once a run is slower than the best peer is at the smallest error.
        void Sweep(Curve curve, double decades, Func<double, (double Seconds, double[][] States)?> solve)
        {
            curves.Add(curve);
            for (
                double digits = curve.Method == Default ? 1 : 2;
                digits <= 13
                    && curve.Runs is [] or [.., { Error: > 1e-8 }]
                    && !curve.Runs.Any(run => run.Seconds > patience);
                digits += decades
            )
            {
                double tolerance = Math.Pow(10, -digits);
                if (solve(tolerance) is not var (seconds, states))
                {
                    break;
                }

                curve.Runs.Add(
                    (
                        tolerance,
                        states
                            .Zip(reference, (u, exact) =>
                                Rms(u.Zip(exact, (a, b) => a - b)) / (problem.IsRelative ? Rms(exact) : 1)
                            )
                            .Max(),
                        seconds
                    )
                );
            }
        }
    }

    /// <summary>The best time of repeated runs; null if the scheme refuses the problem, fails or runs out of time.</summary>
    private static (double Seconds, double[][] States)? Time(
        Case problem,
        SolverOptions options,
        double duration,
        double limit
    )
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(Math.Min(duration + limit, 600)));
        options = options with { CancellationToken = timeout.Token };
        try
        {
            (double best, long begun) = (double.PositiveInfinity, Stopwatch.GetTimestamp());
            while (true)
            {
                long start = Stopwatch.GetTimestamp();
                Solution solution = Solve(problem, options);
                best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
                if (Stopwatch.GetElapsedTime(begun).TotalSeconds > duration)
                {
                    return (best, [.. problem.Outputs.Select(solution.StateAt)]);
                }
            }
        }
        catch (Exception exception)
            when (exception is ArgumentException or SolverException or OperationCanceledException)
        {
            return null;
        }
    }

    private static void Report(Case problem, List<Curve> curves)
    {
        static string Cell(double value) =>
            double.IsNaN(value)
                ? "–"
                : value.ToString(value < 100 ? "G3" : "F0", System.Globalization.CultureInfo.InvariantCulture);
        static void Row(string label, Func<double, double> value) =>
            Console.WriteLine($"| {label} | {string.Join(" | ", Errors.Select(value).Select(Cell))} |");
        double Best(double error) =>
            curves
                .Where(curve => curve.IsPeer)
                .Select(curve => curve.SecondsFor(error))
                .Where(double.IsFinite)
                .DefaultIfEmpty(double.NaN)
                .Min();

        Console.WriteLine($"## {problem.Label}\n\n| Milliseconds at error | 1e-4 | 1e-6 | 1e-8 |\n|---|---|---|---|");
        curves.ForEach(curve => Row(curve.Method, error => 1000 * curve.SecondsFor(error)));
        foreach (Curve ours in curves.Where(curve => curve.Method is Default or nameof(Bdf)))
        {
            Row($"**best peer / {ours.Method}**", error => Best(error) / ours.SecondsFor(error));
        }

        string path = Path.Combine("artifacts", "work-precision", problem.Label);
        IEnumerable<Curve> drawn = curves
            .Where(curve => !curve.IsPeer || curve == curves.First(other => other.Method[..3] == curve.Method[..3]))
            .OrderBy(curve => curve.Method != Default);
        Chart chart = drawn
            .SelectMany(curve => curve.Front.Select(run => (curve.Method, run.Error, 1000 * run.Seconds)))
            .PlotWorkPrecision("milliseconds");
        chart.Model.Title = $"Time against error: {problem.Label}";
        chart.Save(path + ".svg");
        File.WriteAllLines(
            path + ".csv",
            curves
                .SelectMany(curve =>
                    curve.Runs.Select(run => Invariant($"{curve.Method},{run.Tolerance},{run.Error},{run.Seconds}"))
                )
                .Prepend("method,tolerance,error,seconds")
        );
        Console.WriteLine($"\nEvery run is in {path}.csv, and the plot in {path}.svg.\n");
    }
}
