using System.Numerics;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The usual pictures of a run. Each returns a <see cref="Chart"/> to save.</summary>
public static class Plots
{
    private const int Samples = 240;
    private const int MeshTimes = 40;
    private const int MeshCells = 64;

    /// <summary>The solution against x at the given times; with none, at up to six times across the run.</summary>
    public static Chart PlotProfiles(this Solution1D solution, params double[] times)
    {
        ArgumentNullException.ThrowIfNull(solution);
        ArgumentNullException.ThrowIfNull(times);
        var chart = new Chart("Profiles", "x", "u");
        foreach (
            double t in times.Length > 0
                ? times
                : Evenly(solution.Start, solution.End, 6).Select(t => Nearest(solution, t)).Distinct()
        )
        {
            chart.Line(Invariant($"t = {t:G4}"), solution.NodesAt(t), solution.ValuesAt(t));
        }

        return chart;
    }

    /// <summary>The solution against time at the given positions; with none, at both ends and the middle.</summary>
    public static Chart PlotProbes(this Solution1D solution, params double[] positions)
    {
        ArgumentNullException.ThrowIfNull(solution);
        ArgumentNullException.ThrowIfNull(positions);
        (double left, double right) = Domain(solution);
        double[] times = solution.IsDense
            ? [.. solution.Times.Union(Evenly(solution.Start, solution.End, 4 * Samples)).Order()]
            : [.. solution.Times];
        var chart = new Chart("Probes", "t", "u");
        foreach (double x in positions.Length > 0 ? positions : Evenly(left, right, 3))
        {
            chart.Line(
                Invariant($"x = {x:G4}"),
                times,
                times.Select(t => solution.ValueAt(x, t)),
                markers: times.Length < 30
            );
        }

        return chart;
    }

    /// <summary>The solution as colour over time and position. With output times, each is shown up to halfway to the next.</summary>
    public static Chart PlotHeatMap(this Solution1D solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        (double left, double right) = Domain(solution);
        if (solution.Times.Count < 2)
        {
            throw new ArgumentException("A heat map needs the solution at two times or more.", nameof(solution));
        }

        double[] times = Evenly(solution.Times[0], solution.Times[^1], Samples),
            positions = Evenly(left, right, Samples / 2);
        double[,] values = new double[times.Length, positions.Length];
        for (int i = 0; i < times.Length; i++)
        {
            double t = Nearest(solution, times[i]);
            for (int j = 0; j < positions.Length; j++)
            {
                values[i, j] = solution.ValueAt(positions[j], t);
            }
        }

        return new Chart("Solution", "t", "x").HeatMap("u", (times[0], times[^1]), (left, right), values);
    }

    /// <summary>The solution at one time as colour over x and y, to scale unless one side is more than five times the other.</summary>
    public static Chart PlotHeatMap(this Solution2D solution, double t)
    {
        ArgumentNullException.ThrowIfNull(solution);
        double[] x = Evenly(solution.X.Nodes[0], solution.X.Nodes[^1], Samples),
            y = Evenly(solution.Y.Nodes[0], solution.Y.Nodes[^1], Samples);
        double[,] values = new double[x.Length, y.Length];
        for (int i = 0; i < x.Length; i++)
        {
            for (int j = 0; j < y.Length; j++)
            {
                values[i, j] = solution.ValueAt(x[i], y[j], t);
            }
        }

        Chart chart = new Chart(Invariant($"t = {t:G6}"), "x", "y").HeatMap("u", (x[0], x[^1]), (y[0], y[^1]), values);
        double aspect = (x[^1] - x[0]) / (y[^1] - y[0]);
        return aspect is >= 0.2 and <= 5 ? chart.ToScale(aspect) : chart;
    }

    /// <summary>Step size and order against time, with the attempts that were not accepted marked.</summary>
    /// <param name="solution">A solution that has a log.</param>
    /// <param name="logTime">Whether to show the time since the start on a logarithmic axis, which opens up an initial transient.</param>
    public static Chart PlotSteps(this Solution solution, bool logTime = false)
    {
        ArgumentNullException.ThrowIfNull(solution);
        ILookup<bool, StepRecord> attempts = solution.Log.ToLookup(record => record.Outcome == StepOutcome.Accepted);
        if (!attempts[true].Any())
        {
            throw new ArgumentException(
                "The solution has no logged steps. With OutputTimes, set KeepLog too.",
                nameof(solution)
            );
        }

        double origin = logTime ? solution.Start : 0;
        StepRecord[] steps = [.. attempts[true]];
        return new Chart(
            $"{solution.Statistics.Scheme}: {steps.Length} step{(steps.Length == 1 ? "" : "s")}",
            origin == 0 ? "t" : "t - start",
            "step size",
            logTime,
            logY: true
        )
            .Line(
                "accepted",
                steps.Select(step => step.Time - origin),
                steps.Select(step => step.StepSize),
                markers: steps.Length < 400
            )
            .Points(
                "rejected",
                attempts[false].Select(step => step.Time - origin),
                attempts[false].Select(step => step.StepSize)
            )
            .Panel(
                "order",
                [.. steps.Select(step => step.Time - step.StepSize - origin), steps[^1].Time - origin],
                [.. steps.Select(step => step.Order), steps[^1].Order]
            );
    }

    /// <summary>
    /// The nodes over position and time, at up to 40 of the kept times. Of a fine mesh only every second, fourth, … node is drawn, so that
    /// each column shows where the nodes crowd; a panel gives their true number.
    /// </summary>
    /// <param name="solution">A solution whose mesh changes.</param>
    /// <param name="logTime">Whether to show the time since the start on a logarithmic axis, which opens up an initial transient.</param>
    public static Chart PlotMesh(this AdaptiveSolution1D solution, bool logTime = false)
    {
        ArgumentNullException.ThrowIfNull(solution);
        double origin = logTime ? solution.Start : 0;
        double[] kept = [.. solution.Times.Where(t => !logTime || t > origin)];
        if (kept.Length == 0)
        {
            throw new ArgumentException("The solution has kept no state to draw.", nameof(solution));
        }

        double Place(double t) => logTime ? Math.Log(t - origin) : t;
        double[] times =
        [
            .. Evenly(Place(kept[0]), Place(kept[^1]), MeshTimes)
                .Select(place => kept.MinBy(t => Math.Abs(Place(t) - place)))
                .Distinct(),
        ];
        List<(double Time, double X)> dots = [];
        List<double> counts = [];
        foreach (double t in times)
        {
            double[] nodes = solution.NodesAt(t);
            int stride = (int)BitOperations.RoundUpToPowerOf2((uint)((nodes.Length + MeshCells - 2) / MeshCells));
            dots.AddRange(nodes.Where((_, i) => i % stride == 0 || i == nodes.Length - 1).Select(x => (t - origin, x)));
            counts.Add(nodes.Length);
        }

        return new Chart(
            counts.Max() > MeshCells + 1 ? "Mesh, thinned" : "Mesh",
            origin == 0 ? "t" : "t - start",
            "x",
            logTime
        )
            .Dots(dots.Select(dot => dot.Time), dots.Select(dot => dot.X))
            .Panel("nodes", times.Select(t => t - origin), counts, log: true);
    }

    /// <summary>Work against error on logarithmic axes, with a curve for each method.</summary>
    /// <param name="runs">One entry for each run.</param>
    /// <param name="workLabel">What the work is measured in.</param>
    public static Chart PlotWorkPrecision(
        this IEnumerable<(string Method, double Error, double Work)> runs,
        string workLabel = "work"
    )
    {
        var chart = new Chart("Work against precision", "error", workLabel, logX: true, logY: true);
        foreach (
            IGrouping<string, (string Method, double Error, double Work)> method in runs.GroupBy(run => run.Method)
        )
        {
            chart.Line(method.Key, method.Select(run => run.Error), method.Select(run => run.Work), markers: true);
        }

        return chart;
    }

    private static double[] Evenly(double from, double to, int count) =>
        [.. Enumerable.Range(0, count).Select(i => Math.Clamp(double.Lerp(from, to, i / (count - 1.0)), from, to))];

    private static double Nearest(Solution solution, double t) =>
        solution.IsDense ? t : solution.Times.MinBy(time => Math.Abs(time - t));

    private static (double Left, double Right) Domain(Solution1D solution)
    {
        double[] nodes =
            solution.Times.Count > 0
                ? solution.NodesAt(solution.Times[0])
                : throw new ArgumentException("The solution has kept no state.", nameof(solution));
        return (nodes[0], nodes[^1]);
    }
}
