using System.Diagnostics;
using System.Globalization;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>
/// Heat entering a square and a cube whose core conducts 1000 times better than the rest, with the default method at
/// tolerance 1e-4. Each grid runs beside one with a tenth of the unknowns, in a process of its own, so that the peak
/// memory is its own.
/// </summary>
internal static class LargeReport
{
    public const string OneCase = "large-case";

    /// <summary>
    /// Prints the table. The sizes, if given, are the cells along a side of the square and of the cube.
    /// </summary>
    public static void Run(string[] sizes)
    {
        if (sizes.Length is not (0 or 2))
        {
            throw new ArgumentException("Give two sizes, or none.", nameof(sizes));
        }

        int[] sides = sizes.Length == 0 ? [1024, 100] : Array.ConvertAll(sizes, Parse);
        Table.Header(
            "Cells",
            "Method",
            "Time, s",
            "Peak working set, MiB",
            "Steps",
            "Solves",
            "Iterations per solve",
            "u at the centre"
        );
        for (int dimensions = 2; dimensions <= 3; dimensions++)
        {
            int cells = sides[dimensions - 2];
            int cellsForATenth = (int)Math.Round(cells / Math.Pow(10, 1.0 / dimensions));
            Spawn(dimensions, cellsForATenth);
            Spawn(dimensions, cells);
        }
    }

    public static void RunCase(string dimensions, string cells)
    {
        long start = Stopwatch.GetTimestamp();
        (SolverStatistics work, double centre) = Solve(Parse(dimensions), Parse(cells));
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        using var process = Process.GetCurrentProcess();
        Table.Row(
            cells + (dimensions == "2" ? '²' : '³'),
            work.Scheme,
            $"{seconds:F2}",
            $"{process.PeakWorkingSet64 / (1024 * 1024)}",
            $"{work.AcceptedSteps}",
            $"{work.LinearSolves}",
            $"{(double)work.LinearIterations / work.LinearSolves:F1}",
            $"{centre:F5}"
        );
    }

    private static (SolverStatistics Work, double Centre) Solve(int dimensions, int cells)
    {
        const double End = 0.1;
        var options = new SolverOptions { RelativeTolerance = 1e-4, OutputTimes = [End / 2, End] };
        Grid1D side = Grid1D.Layered([0, 0.25, 0.75, 1], [cells / 4, cells - (2 * (cells / 4)), cells / 4]);
        if (dimensions == 2)
        {
            Solution2D square = new Diffusion2D(side, side)
            {
                Conductivity = Coefficient.OfSpace((x, y) => IsCore(x) && IsCore(y) ? 1000 : 1),
                Left = Boundary.Dirichlet(1),
                Right = Boundary.Dirichlet(0),
            }.Solve(0, End, options);
            return (square.Statistics, square.ValueAt(0.5, 0.5, End));
        }

        Solution3D cube = new Diffusion3D(side, side, side)
        {
            Conductivity = Coefficient.OfSpace((x, y, z) => IsCore(x) && IsCore(y) && IsCore(z) ? 1000 : 1),
            Left = Boundary.Dirichlet(1),
            Right = Boundary.Dirichlet(0),
        }.Solve(0, End, options);
        return (cube.Statistics, cube.ValueAt(0.5, 0.5, 0.5, End));
    }

    private static bool IsCore(double x) => x is > 0.25 and < 0.75;

    private static int Parse(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static void Spawn(int dimensions, int cells)
    {
        string? row = ChildProcess.Output([.. ChildProcess.ThisProgram, OneCase, $"{dimensions}", $"{cells}"]);
        Console.Write(
            row ?? throw new InvalidOperationException($"The case of {cells} cells in {dimensions} dimensions failed.")
        );
    }
}
