using System.Diagnostics;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>
/// The nodes that SolveAdaptive uses against a uniform mesh of the same error and the same steps, and its time for each
/// node.
/// </summary>
internal static class MeshReport
{
    private const double SquaredSourceWidth = 2.5e-5;
    private const int TimesChecked = 20;
    private const int PointsInCell = 12;

    public static void Run()
    {
        var walls = new Diffusion1D(Grid1D.Uniform(0, 1, 4))
        {
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
        };
        Table.Header("Problem", "Tolerance", "Error", "Steps", "Node sum", "Uniform / adaptive", "ms", "µs per node");
        Report("Gaussian", walls, SpreadingBell, end: 1e-3);
        Report("Moving source", walls with { Source = Coefficient.OfSpaceTime(MovingSource) }, MovingBell, end: 0.25);
    }

    private static void Report(string name, Diffusion1D equation, Func<double, double, double> exact, double end)
    {
        equation = equation with { Initial = x => exact(x, 0) };
        var warmUp = Stopwatch.StartNew();
        while (warmUp.Elapsed.TotalSeconds < 1)
        {
            equation.SolveAdaptive(0, end, 1e-3);
        }

        foreach (double tolerance in (double[])[1e-3, 1e-4, 1e-5, 1e-6])
        {
            long start = Stopwatch.GetTimestamp();
            AdaptiveSolution1D solution = equation.SolveAdaptive(0, end, tolerance);
            double milliseconds = Stopwatch.GetElapsedTime(start).TotalMilliseconds;

            double error = LargestError(solution, exact);
            long nodeSum = solution.Steps.Sum(step => (long)step.NodeCount);
            double uniformNodeSum = (UniformCells(equation.Initial, error) + 1.0) * solution.Steps.Count;
            Table.Row(
                name,
                $"{tolerance:0e+0}",
                $"{error:0.0e+0}",
                $"{solution.Steps.Count}",
                $"{nodeSum}",
                $"{uniformNodeSum / nodeSum:0}",
                $"{milliseconds:0}",
                $"{1000 * milliseconds / nodeSum:0.0}"
            );
        }
    }

    private static double LargestError(AdaptiveSolution1D solution, Func<double, double, double> exact)
    {
        int stride = 1 + (solution.Times.Count / TimesChecked);
        IEnumerable<double> times = solution.Times.Where((_, i) => i % stride == 0);
        return times.Max(t => Error(solution.NodesAt(t), solution.ValuesAt(t), x => exact(x, t)));
    }

    // The uniform mesh is charged only with interpolating the initial data, and with no error in time.
    private static int UniformCells(Func<double, double> initial, double error)
    {
        int cells = 100;
        while (InterpolationError(initial, cells) > error)
        {
            cells += cells / 25;
        }

        return cells;
    }

    private static double InterpolationError(Func<double, double> function, int cells)
    {
        double[] nodes = [.. Grid1D.Uniform(0, 1, cells).Nodes];
        return Error(nodes, [.. nodes.Select(function)], function);
    }

    /// <summary>The L₂ error of the lines between the values, by the midpoint rule.</summary>
    private static double Error(double[] nodes, double[] values, Func<double, double> exact)
    {
        double sum = 0;
        for (int cell = 0; cell < nodes.Length - 1; cell++)
        {
            for (int point = 0; point < PointsInCell; point++)
            {
                double fraction = (point + 0.5) / PointsInCell;
                double x = double.Lerp(nodes[cell], nodes[cell + 1], fraction);
                double error = double.Lerp(values[cell], values[cell + 1], fraction) - exact(x);
                sum += error * error * (nodes[cell + 1] - nodes[cell]) / PointsInCell;
            }
        }

        return Math.Sqrt(sum);
    }

    private static double Bell(double offset, double squaredWidth) => Math.Exp(-offset * offset / squaredWidth);

    // The heat kernel, from a width of 0.002.
    private static double SpreadingBell(double x, double t) =>
        Bell(x - 0.37, 4e-6 + (4 * t)) / Math.Sqrt(1 + (1e6 * t));

    private static double MovingBell(double x, double t) => Bell(OffsetFromSource(x, t), SquaredSourceWidth);

    // u_t − u_xx of the moving bell.
    private static double MovingSource(double x, double t)
    {
        double offset = OffsetFromSource(x, t);
        return Bell(offset, SquaredSourceWidth) * ((3.2e4 * offset) + 8e4 - (6.4e9 * offset * offset));
    }

    private static double OffsetFromSource(double x, double t) => x - 0.3 - (0.4 * t);
}
