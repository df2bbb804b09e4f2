using System.Diagnostics;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>Time and memory of BDF from 10⁵ to 10⁶ cells, set-up included.</summary>
internal static class ScalingReport
{
    public static void Run()
    {
        Table.Header("Cells", "Steps", "Time, ms", "ns per cell and step", "Bytes per cell, beyond the saved states");

        // The first run compiles the code.
        Measure(10_000);
        foreach (int cells in new[] { 100_000, 300_000, 1_000_000 })
        {
            var runs = Enumerable.Range(0, 3).Select(_ => Measure(cells));
            (int steps, double milliseconds, double bytes) = runs.MinBy(run => run.Milliseconds);
            double nanoseconds = 1e6 * milliseconds / cells / steps;
            Table.Row($"{cells:N0}", $"{steps}", $"{milliseconds:F0}", $"{nanoseconds:F1}", $"{bytes:F0}");
        }
    }

    // Every byte allocated counts, so this bounds the peak from above.
    private static (int Steps, double Milliseconds, double Bytes) Measure(int cells)
    {
        var options = new SolverOptions
        {
            Scheme = new Bdf(),
            AbsoluteTolerance = 1e-6,
            OutputTimes = [0.05, 0.1],
        };
        GC.Collect();
        long before = GC.GetAllocatedBytesForCurrentThread();
        long start = Stopwatch.GetTimestamp();
        Solution1D solution = new Diffusion1D(Grid1D.Uniform(0, 1, cells))
        {
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
            Initial = x => Math.Sin(Math.PI * x) + Math.Sin(5 * Math.PI * x),
        }.Solve(0, 0.1, options);
        double milliseconds = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        double bytesPerCell = (double)(GC.GetAllocatedBytesForCurrentThread() - before) / cells;
        double savedPerCell = sizeof(double) * solution.Times.Count;
        return (solution.Statistics.AcceptedSteps, milliseconds, bytesPerCell - savedPerCell);
    }
}
