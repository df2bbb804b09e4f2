using System.Diagnostics;
using System.Globalization;
using DistributedHeat;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>
/// The distributed heat problem on one and two ranks, beside PETSc's own BDF with the same preconditioner.
/// </summary>
internal static class PetscReport
{
    public const string OneRun = "petsc-rank";
    private const double End = 0.05;

    // The problem is linear, and the preconditioner is kept for several steps: the settings that made TS quickest on
    // smaller grids.
    private const string PeerOptions =
        "-ts_bdf_order 4 -snes_type ksponly -snes_lag_preconditioner 10 -snes_lag_preconditioner_persists "
        + "-ksp_type cg -ksp_rtol 1e-2";

    private const string MpiOptions =
        "-x TERM=dumb -x OPENBLAS_NUM_THREADS=1 --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo";

    private static readonly (string PeerTolerance, string Ranks)[] Comparisons =
    [
        ("1e-4", "2"),
        ("1e-4", "1"),
        ("1e-5", "2"),
        ("1e-5", "1"),
    ];

    public static void Run(string cells, string? peerOptions)
    {
        string peer = CompilePeer();
        Table.Header(
            "Method",
            "Ranks",
            "Time, s",
            "RMS error",
            "MiB a rank",
            "Steps",
            "Iterations",
            "Solves",
            "Our reductions"
        );
        double tolerance = 1e-2;
        foreach ((string peerTolerance, string ranks) in Comparisons)
        {
            string tolerances = $"-ts_rtol {peerTolerance} -ts_atol {peerTolerance}";
            string[] options = Words($"{PetscSolver.Hypre} {PeerOptions} {tolerances} {peerOptions}");
            string[] theirs = QuickestJob(ranks, [peer, "-cells", cells, .. options]);

            // Our tolerance is tightened until we are at least as accurate.
            while (ErrorOf(Job(ranks, OurCommand(cells, tolerance))) > ErrorOf(theirs))
            {
                tolerance /= 2;
            }

            Table.Row(["TS, BDF", ranks, .. theirs, "", ""]);
            Table.Row(["default", ranks, .. QuickestJob(ranks, OurCommand(cells, tolerance))]);
        }
    }

    /// <summary>One rank of one of our jobs. The first rank prints the cells of the table from the time on.</summary>
    public static void RunRank(string cellsText, string toleranceText)
    {
        int cells = (int)Number(cellsText);
        double tolerance = Number(toleranceText);
        using var world = PetscWorld.Start();
        long start = Stopwatch.GetTimestamp();
        using var cube = new Cube(world, cells);
        var options = new SolverOptions
        {
            OutputTimes = [End],
            RelativeTolerance = tolerance,
            AbsoluteTolerance = tolerance,
        };
        Solution solution = cube.Problem.Solve(0, End, options);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        long reductions = world.Collective.Count;
        double mebibytes = world.InnerProduct.Largest(Process.GetCurrentProcess().PeakWorkingSet64 / (1024.0 * 1024));

        double[] exact = cube.Product(node => ExactOnLine(node, cells));
        double[] error = [.. exact.Zip(solution.StateAt(End), (a, b) => a - b)];
        double rms = world.InnerProduct.Norm(error) / Math.Pow(cells - 1, 1.5);
        if (world.Rank == 0)
        {
            SolverStatistics work = solution.Statistics;
            Console.Write($"{seconds:F3} {rms:0.000e+00} {mebibytes:F0} ");
            Console.WriteLine($"{work.AcceptedSteps} {work.LinearIterations} {work.LinearSolves} {reductions}");
        }
    }

    /// <summary>
    /// The three-point scheme's solution in 1D from u = 1, by its sine series, whose even terms vanish.
    /// </summary>
    private static double ExactOnLine(int node, int cells)
    {
        double sum = 0;
        for (double k = 1; k < cells; k += 2)
        {
            double coefficient = 2 / (cells * double.TanPi(k / (2 * cells)));
            double rate = Math.Pow(2 * cells * double.SinPi(k / (2 * cells)), 2);
            sum += coefficient * double.SinPi(k * node / cells) * Math.Exp(-End * rate);
        }

        return sum;
    }

    private static string CompilePeer()
    {
        string source = Path.Combine(AppContext.BaseDirectory, "peers", "petsc_ts.c");
        string program = Path.Combine(AppContext.BaseDirectory, "petsc_ts");
        string flags = ChildProcess.Output("pkg-config", "--cflags", "--libs", "petsc") ?? "";
        if (ChildProcess.Output(["mpicc", "-O3", source, "-o", program, .. Words(flags), "-lm"]) is null)
        {
            throw new InvalidOperationException(
                "The peer program did not compile. It needs mpicc, pkg-config and PETSc's headers."
            );
        }

        return program;
    }

    private static string[] OurCommand(string cells, double tolerance) =>
        [.. ChildProcess.ThisProgram, OneRun, cells, $"{tolerance}"];

    /// <summary>The quickest of three jobs, each in new processes.</summary>
    private static string[] QuickestJob(string ranks, string[] command) =>
        Enumerable.Range(0, 3).Select(_ => Job(ranks, command)).MinBy(SecondsOf)!;

    private static string[] Job(string ranks, string[] command)
    {
        string? output = ChildProcess.Output(["mpirun", "-n", ranks, .. Words(MpiOptions), .. command]);
        return Words(output ?? throw new InvalidOperationException($"{command[0]} failed."));
    }

    private static double SecondsOf(string[] job) => Number(job[0]);

    private static double ErrorOf(string[] job) => Number(job[1]);

    private static string[] Words(string text) => text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
