using System.Diagnostics;
using System.Globalization;
using DistributedHeat;
using static System.FormattableString;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The distributed heat problem on one and two ranks, beside PETSc's own BDF with the same preconditioner.</summary>
internal static class PetscReport
{
    public const string OneRun = "petsc-rank";

    // The problem is linear, and the preconditioner is kept for several steps: the settings that made TS quickest on smaller grids.
    private const string PeerOptions =
        "-ts_bdf_order 4 -snes_type ksponly -snes_lag_preconditioner 10 -snes_lag_preconditioner_persists -ksp_type cg -ksp_rtol 1e-2";

    public static void Run(string cells, string? peerOptions)
    {
        string peer = Path.Combine(AppContext.BaseDirectory, "petsc_ts"),
            flags = SundialsPeer.Output("pkg-config", ["--cflags", "--libs", "petsc"]) ?? "";
        _ = SundialsPeer.Output(
            "mpicc",
            ["-O3", Path.Combine(AppContext.BaseDirectory, "peers", "petsc_ts.c"), "-o", peer, .. Words(flags), "-lm"]
        )
            ?? throw new InvalidOperationException(
                "The peer program did not compile. It needs mpicc, pkg-config and PETSc's headers."
            );
        Console.WriteLine(
            "| Method | Ranks | Time, s | RMS error | MiB a rank | Steps | Iterations | Solves | Our reductions |\n|---|---|---|---|---|---|---|---|---|"
        );
        double tolerance = 1e-2;
        foreach (
            (string peerTolerance, string ranks) in new[] { ("1e-4", "2"), ("1e-4", "1"), ("1e-5", "2"), ("1e-5", "1") }
        )
        {
            string[] theirs = Job(
                ranks,
                [
                    peer,
                    "-cells",
                    cells,
                    .. Words(
                        $"{PetscSolver.Hypre} {PeerOptions} -ts_rtol {peerTolerance} -ts_atol {peerTolerance} {peerOptions}"
                    ),
                ]
            );
            string[] Command() => [Environment.ProcessPath!, OneRun, cells, Invariant($"{tolerance}")];
            while (Number(OneJob(ranks, Command())[1]) > Number(theirs[1]))
            {
                tolerance /= 2;
            }

            Console.WriteLine(
                $"| TS, BDF | {ranks} | {string.Join(" | ", theirs)} | | |\n| default | {ranks} | {string.Join(" | ", Job(ranks, Command()))} |"
            );
        }
    }

    public static void RunRank(string cellsText, string toleranceText)
    {
        (int cells, double tolerance) = ((int)Number(cellsText), Number(toleranceText));
        using var world = PetscWorld.Start();
        long start = Stopwatch.GetTimestamp();
        using var cube = new Cube(world, cells);
        Solution solution = cube.Problem.Solve(
            0,
            0.05,
            new SolverOptions
            {
                OutputTimes = [0.05],
                RelativeTolerance = tolerance,
                AbsoluteTolerance = tolerance,
            }
        );
        (double seconds, long reductions) = (Stopwatch.GetElapsedTime(start).TotalSeconds, world.Collective.Count);
        double megabytes = world.InnerProduct.Largest(Process.GetCurrentProcess().PeakWorkingSet64 / 1048576.0);

        double[] error = cube.Product(node =>
            Enumerable
                .Range(0, cells / 2)
                .Select(j => (2.0 * j) + 1)
                .Sum(k =>
                    2
                    / (cells * double.TanPi(k / (2 * cells)))
                    * double.SinPi(k * node / cells)
                    * Math.Exp(-0.05 * Math.Pow(2 * cells * double.SinPi(k / (2 * cells)), 2))
                )
        );
        VectorMath.AddScaled(-1, solution.StateAt(0.05), error);
        (double rms, SolverStatistics work) = (
            world.InnerProduct.Norm(error) / Math.Pow(cells - 1, 1.5),
            solution.Statistics
        );
        if (world.Rank == 0)
        {
            Console.WriteLine(
                Invariant(
                    $"{seconds:F3} {rms:0.000e+00} {megabytes:F0} {work.AcceptedSteps} {work.LinearIterations} {work.LinearSolves} {reductions}"
                )
            );
        }
    }

    /// <summary>The quickest of three jobs, each in new processes.</summary>
    private static string[] Job(string ranks, string[] command) =>
        Enumerable.Range(0, 3).Select(_ => OneJob(ranks, command)).MinBy(result => Number(result[0]))!;

    private static string[] OneJob(string ranks, string[] command) =>
        Words(
            SundialsPeer.Output(
                "mpirun",
                [
                    "-n",
                    ranks,
                    "-x",
                    "TERM=dumb",
                    "-x",
                    "OPENBLAS_NUM_THREADS=1",
                    "--mca",
                    "pml",
                    "ob1",
                    "--mca",
                    "btl",
                    "self,vader",
                    "--mca",
                    "oob_tcp_if_include",
                    "lo",
                    .. command,
                ]
            ) ?? throw new InvalidOperationException($"{command[0]} failed.")
        );

    private static string[] Words(string text) => text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
