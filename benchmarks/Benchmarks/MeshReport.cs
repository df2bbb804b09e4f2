using System.Diagnostics;
using static System.FormattableString;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The nodes that SolveAdaptive uses against a uniform mesh of the same error and the same steps, and its time for each node.</summary>
internal static class MeshReport
{
    public static void Run()
    {
        var walls = new Diffusion1D(Grid1D.Uniform(0, 1, 4))
        {
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
        };
        Console.WriteLine("| Problem | Tolerance | Error | Steps | Node sum | Uniform / adaptive | ms | µs per node |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        Report("Gaussian", walls, (x, t) => Bell(x - 0.37, 4e-6 + (4 * t)) / Math.Sqrt(1 + (1e6 * t)), 1e-3);
        Report(
            "Moving source",
            walls with
            {
                Source = Coefficient.OfSpaceTime(MovingSource),
            },
            (x, t) => Bell(x - 0.3 - (0.4 * t), 2.5e-5),
            0.25
        );
    }

    private static void Report(string name, Diffusion1D equation, Func<double, double, double> exact, double end)
    {
        equation = equation with { Initial = x => exact(x, 0) };
        for (long began = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(began).TotalSeconds < 1; )
        {
            equation.SolveAdaptive(0, end, 1e-3);
        }

        foreach (double tolerance in (double[])[1e-3, 1e-4, 1e-5, 1e-6])
        {
            long began = Stopwatch.GetTimestamp();
            AdaptiveSolution1D solution = equation.SolveAdaptive(0, end, tolerance);
            double time = Stopwatch.GetElapsedTime(began).TotalMilliseconds;
            double[] times = [.. solution.Times.Where((_, i) => i % (1 + (solution.Times.Count / 20)) == 0)];
            double error = times.Max(t => Error([.. solution.NodesAt(t)], [.. solution.ValuesAt(t)], x => exact(x, t)));
            long sum = solution.Steps.Sum(step => (long)step.NodeCount);
            double ratio = (UniformCells(x => exact(x, 0), error) + 1.0) * solution.Steps.Count / sum;
            Console.WriteLine(
                Invariant(
                    $"| {name} | {tolerance:0e+0} | {error:0.0e+0} | {solution.Steps.Count} | {sum} | {ratio:0} | {time:0} | {1000 * time / sum:0.0} |"
                )
            );
        }
    }

    // The uniform mesh is charged only with interpolating the initial data, and with no error in time.
    private static int UniformCells(Func<double, double> initial, double error)
    {
        for (int cells = 100; ; cells += cells / 25)
        {
            double[] nodes = [.. Grid1D.Uniform(0, 1, cells).Nodes];
            if (Error(nodes, [.. nodes.Select(initial)], initial) <= error)
            {
                return cells;
            }
        }
    }

    private static double Error(double[] nodes, double[] values, Func<double, double> exact)
    {
        const int Points = 12;
        double sum = 0;
        for (int i = 0; i < Points * (nodes.Length - 1); i++)
        {
            int cell = i / Points;
            double place = ((i % Points) + 0.5) / Points;
            double error =
                double.Lerp(values[cell], values[cell + 1], place)
                - exact(double.Lerp(nodes[cell], nodes[cell + 1], place));
            sum += error * error * (nodes[cell + 1] - nodes[cell]) / Points;
        }

        return Math.Sqrt(sum);
    }

    private static double Bell(double offset, double squaredWidth) => Math.Exp(-offset * offset / squaredWidth);

    private static double MovingSource(double x, double t)
    {
        double offset = x - 0.3 - (0.4 * t);
        return Bell(offset, 2.5e-5) * ((3.2e4 * offset) + 8e4 - (6.4e9 * offset * offset));
    }
}
