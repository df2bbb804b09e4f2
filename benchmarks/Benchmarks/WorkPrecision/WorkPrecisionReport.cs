using System.Diagnostics;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>Time against achieved error for our methods and for SUNDIALS, on one thread, as tables and plots.</summary>
internal static class WorkPrecisionReport
{
    public const string FirstCall = "first-call";
    private const string Brief = "--brief";
    private const string NoPeers = "--no-peers";

    private static readonly double[] Errors = [1e-4, 1e-6, 1e-8];

    // Null stands for the default method.
    private static readonly Scheme?[] Schemes =
    [
        null,
        new Bdf(),
        new DiscontinuousGalerkin(1),
        new Laguerre(),
        new GeneralizedAlpha(),
        new CrankNicolson(),
        new ZolotarevCrankNicolson(0.05),
        new BackwardEuler(),
        new RungeKuttaChebyshev(),
    ];

    /// <summary>
    /// Runs the problems and those of our methods that the arguments name; where they name none, all. "--brief" names
    /// the default and BDF, and "--no-peers" leaves out SUNDIALS.
    /// </summary>
    public static int Run(string[] arguments)
    {
        string? sundials = Environment.GetEnvironmentVariable("SUNDIALS_DIR");
        string? rail = Environment.GetEnvironmentVariable("RAIL_DIR");
        bool hasPeers = !arguments.Contains(NoPeers);
        if (hasPeers && sundials is null)
        {
            Console.Error.WriteLine(
                "Set SUNDIALS_DIR to an optimised installation of SUNDIALS 7 with KLU, "
                    + $"and RAIL_DIR to the folder of the rail matrices. {NoPeers} runs without SUNDIALS."
            );
            return 2;
        }

        Case[] problems = [.. Cases.All(rail)];
        string[] known = [Brief, NoPeers, .. problems.Select(problem => problem.Label), .. Schemes.Select(NameOf)];
        if (arguments.Except(known).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"'{unknown}' is not known. Choose from: {string.Join(", ", known)}.");
            return 2;
        }

        string[] names = arguments.Contains(Brief) ? [.. arguments, Measurement.DefaultMethod, nameof(Bdf)] : arguments;
        using SundialsPeer? peer = hasPeers ? new SundialsPeer(sundials!) : null;
        string peers = peer?.Version ?? "No peers";
        Console.Write($"{peers}; .NET {Environment.Version} with {TridiagonalSolver.VectorBits}-bit vectors.");
        Console.WriteLine(rail is null ? " RAIL_DIR is not set, so the rail is left out." : "");
        Console.WriteLine(ChildProcess.Output([.. ChildProcess.ThisProgram, FirstCall]));
        foreach (Case problem in NamedOrAll(problems, problem => problem.Label, names))
        {
            var measurement = new Measurement(problem);
            if (peer is not null)
            {
                measurement.AddPeers(peer);
            }

            measurement.AddOurs(NamedOrAll(Schemes, NameOf, names));
            PrintTable(problem.Label, measurement, hasPeers);
            SaveFiles(problem.Label, measurement.Curves);
        }

        return 0;
    }

    public static void TimeFirstCall()
    {
        long start = Stopwatch.GetTimestamp();
        Cases.Box(10_000).Solve(new SolverOptions { AbsoluteTolerance = 1e-6 });
        double milliseconds = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        Console.WriteLine($"The first solve of box in a process, with compilation, takes {milliseconds:F0} ms.");
    }

    private static string NameOf(Scheme? scheme) => scheme?.Name ?? Measurement.DefaultMethod;

    private static T[] NamedOrAll<T>(T[] all, Func<T, string> nameOf, string[] names)
    {
        T[] named = [.. all.Where(item => names.Contains(nameOf(item)))];
        return named.Length > 0 ? named : all;
    }

    private static void PrintTable(string label, Measurement measurement, bool hasPeers)
    {
        Console.WriteLine($"## {label}\n");
        Table.Header("Milliseconds at error", "1e-4", "1e-6", "1e-8");
        foreach (Curve curve in measurement.Curves)
        {
            PrintRow(curve.Method, error => 1000 * curve.SecondsFor(error));
        }

        if (hasPeers)
        {
            foreach (
                Curve ours in measurement.Curves.Where(curve =>
                    curve.Method is Measurement.DefaultMethod or nameof(Bdf)
                )
            )
            {
                PrintRow($"**best peer / {ours.Method}**", error =>
                    measurement.BestPeerSeconds(error) / ours.SecondsFor(error)
                );
            }
        }
    }

    private static void PrintRow(string label, Func<double, double> valueAtError) =>
        Table.Row([label, .. Errors.Select(valueAtError).Select(Format)]);

    private static string Format(double value) =>
        value switch
        {
            double.NaN => "–",
            < 100 => $"{value:G3}",
            _ => $"{value:F0}",
        };

    private static void SaveFiles(string label, List<Curve> curves)
    {
        string path = Path.Combine("artifacts", "work-precision", label);

        // Of each peer integrator, only the first set-up is drawn.
        IEnumerable<(string, double, double)> points =
            from curve in curves.DistinctBy(curve => curve.IsPeer ? curve.Method.Split(' ')[0] : curve.Method)
            orderby curve.Method != Measurement.DefaultMethod
            from run in curve.Front
            select (curve.Method, run.Error, 1000 * run.Seconds);
        Chart chart = points.PlotWorkPrecision("milliseconds");
        chart.Model.Title = $"Time against error: {label}";
        chart.Save(path + ".svg");

        IEnumerable<string> rows =
            from curve in curves
            from run in curve.Runs
            select $"{curve.Method},{run.Tolerance},{run.Error},{run.Seconds}";
        File.WriteAllLines(path + ".csv", ["method,tolerance,error,seconds", .. rows]);
        Console.WriteLine($"\nEvery run is in {path}.csv, and the plot in {path}.svg.\n");
    }
}
