using System.Numerics;

namespace AdaptiveTimeStepping;

/// <summary>The usual pictures of a run. Each returns a <see cref="Chart"/> to save.</summary>
public static partial class Plots
{
    // More samples give a smoother picture and a larger file.
    private const int HeatMapSamples = 240;
    private const int ProbeSamples = 960;
    private const int MeshTimes = 40;
    private const int MeshCells = 64;

    private const int DefaultProfiles = 6;
    private const int DefaultProbes = 3;

    // The significant digits of a time or a position, unless it takes more to tell it from the others.
    private const int LegendDigits = 4;
    private const int TitleDigits = 6;

    // From this many points on, a curve is drawn without markers.
    private const int ProbeMarkerLimit = 30;
    private const int StepMarkerLimit = 400;

    // The most that one side of a domain may exceed the other by, for it to be drawn to scale.
    private const double LargestAspect = 5;

    /// <summary>The solution against x at the given times; with none, at up to six times across the run.</summary>
    public static Chart PlotProfiles(this Solution1D solution, params double[] times)
    {
        ArgumentNullException.ThrowIfNull(solution);
        ArgumentNullException.ThrowIfNull(times);
        if (times.Length == 0)
        {
            double[] wanted = Evenly(solution.Start, solution.End, DefaultProfiles);
            times = [.. wanted.Select(t => NearestKeptTime(solution, t)).Distinct()];
        }

        var chart = Chart.OfSolution("Profiles", "x");
        string[] labels = NumberLabels.Within(solution.End - solution.Start, times, LegendDigits);
        foreach ((double t, string label) in times.Zip(labels))
        {
            chart.Line($"t = {label}", solution.NodesAt(t), solution.ValuesAt(t));
        }

        return chart;
    }

    /// <summary>The solution against time at the given positions; with none, at both ends and the middle.</summary>
    public static Chart PlotProbes(this Solution1D solution, params double[] positions)
    {
        ArgumentNullException.ThrowIfNull(solution);
        ArgumentNullException.ThrowIfNull(positions);
        (double left, double right) = Domain(solution);
        if (positions.Length == 0)
        {
            positions = Evenly(left, right, DefaultProbes);
        }

        double[] times = solution.IsDense
            ? [.. solution.Times.Union(Evenly(solution.Start, solution.End, ProbeSamples)).Order()]
            : [.. solution.Times];
        var chart = Chart.OfSolution("Probes", "t");
        string[] labels = NumberLabels.Within(right - left, positions, LegendDigits);
        foreach ((double x, string label) in positions.Zip(labels))
        {
            IEnumerable<double> values = times.Select(t => solution.ValueAt(x, t));
            chart.Line($"x = {label}", times, values, markers: times.Length < ProbeMarkerLimit);
        }

        return chart;
    }

    /// <summary>
    /// The solution as colour over time and position. With output times, each is shown up to halfway to the next.
    /// </summary>
    public static Chart PlotHeatMap(this Solution1D solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        (double left, double right) = Domain(solution);
        if (solution.Times.Count < 2)
        {
            throw new ArgumentException("A heat map needs the solution at two times or more.", nameof(solution));
        }

        double[] times = Evenly(solution.Times[0], solution.Times[^1], HeatMapSamples);
        double[] keptTimes = [.. times.Select(t => NearestKeptTime(solution, t))];
        double[] positions = Evenly(left, right, HeatMapSamples / 2);
        double[,] values = Tabulate(keptTimes, positions, (t, x) => solution.ValueAt(x, t));
        return new Chart("Solution", "t", "x").HeatMap("u", (times[0], times[^1]), (left, right), values);
    }

    /// <summary>
    /// The solution at one time as colour over x and y, to scale unless one side is more than five times the other.
    /// </summary>
    public static Chart PlotHeatMap(this Solution2D solution, double t)
    {
        ArgumentNullException.ThrowIfNull(solution);
        double[] xs = Evenly(solution.X.Nodes[0], solution.X.Nodes[^1], HeatMapSamples);
        double[] ys = Evenly(solution.Y.Nodes[0], solution.Y.Nodes[^1], HeatMapSamples);
        double[,] values = Tabulate(xs, ys, (x, y) => solution.ValueAt(x, y, t));

        return PlaneMap(new Chart(TimeTitle(solution, t), "x", "y"), xs, ys, values);
    }

    /// <summary>Step size and order against time, with the attempts that were not accepted marked.</summary>
    /// <param name="solution">A solution that has a log.</param>
    /// <param name="logTime">
    /// Whether to show the time since the start on a logarithmic axis, which opens up an initial transient.
    /// </param>
    public static Chart PlotSteps(this Solution solution, bool logTime = false)
    {
        ArgumentNullException.ThrowIfNull(solution);
        StepRecord[] accepted = [.. solution.Log.Where(record => record.Outcome == StepOutcome.Accepted)];
        StepRecord[] rejected = [.. solution.Log.Where(record => record.Outcome != StepOutcome.Accepted)];
        if (accepted.Length == 0)
        {
            throw new ArgumentException(
                "The solution has no logged steps. With OutputTimes, set KeepLog too.",
                nameof(solution)
            );
        }

        double origin = logTime ? solution.Start : 0;
        string title = $"{solution.Statistics.Scheme}: {accepted.Length} {(accepted.Length == 1 ? "step" : "steps")}";
        var chart = new Chart(title, TimeLabel(origin), "step size", logX: logTime, logY: true);
        chart.Line("accepted", accepted.Select(End), accepted.Select(Size), markers: accepted.Length < StepMarkerLimit);
        chart.Points("rejected", rejected.Select(End), rejected.Select(Size));

        // Each stair begins at the start of its step, and one more point ends the last.
        double[] stairTimes = [.. accepted.Select(Start), End(accepted[^1])];
        double[] orders = [.. accepted.Select(step => step.Order), accepted[^1].Order];
        return chart.Panel("order", stairTimes, orders);

        double Start(StepRecord step) => step.Time - step.StepSize - origin;
        double End(StepRecord step) => step.Time - origin;
        static double Size(StepRecord step) => step.StepSize;
    }

    /// <summary>
    /// The nodes over position and time, at up to 40 of the kept times. Of a fine mesh only every second, fourth, …
    /// node is drawn, so that each column shows where the nodes crowd; a panel gives their true number.
    /// </summary>
    /// <param name="solution">A solution whose mesh changes.</param>
    /// <param name="logTime">
    /// Whether to show the time since the start on a logarithmic axis, which opens up an initial transient.
    /// </param>
    public static Chart PlotMesh(this AdaptiveSolution1D solution, bool logTime = false)
    {
        ArgumentNullException.ThrowIfNull(solution);
        double origin = logTime ? solution.Start : 0;
        double[] kept = [.. solution.Times.Where(t => !logTime || t > origin)];
        if (kept.Length == 0)
        {
            throw new ArgumentException("The solution has kept no state to draw.", nameof(solution));
        }

        double[] times = SpreadAlongAxis(kept, t => logTime ? Math.Log(t - origin) : t);
        List<(double Time, double X)> dots = [];
        List<double> nodeCounts = [];
        foreach (double t in times)
        {
            double[] nodes = solution.NodesAt(t);
            dots.AddRange(Thinned(nodes).Select(x => (t - origin, x)));
            nodeCounts.Add(nodes.Length);
        }

        string title = nodeCounts.Max() > MeshCells + 1 ? "Mesh, thinned" : "Mesh";
        return new Chart(title, TimeLabel(origin), "x", logX: logTime)
            .Dots(dots.Select(dot => dot.Time), dots.Select(dot => dot.X))
            .Panel("nodes", times.Select(t => t - origin), nodeCounts, log: true);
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
        foreach (var method in runs.GroupBy(run => run.Method))
        {
            chart.Line(method.Key, method.Select(run => run.Error), method.Select(run => run.Work), markers: true);
        }

        return chart;
    }

    private static string TimeTitle(Solution solution, double t) =>
        $"t = {NumberLabels.Within(solution.End - solution.Start, [t], TitleDigits)[0]}";

    private static Chart PlaneMap(Chart chart, double[] across, double[] up, double[,] values)
    {
        chart.HeatMap("u", (across[0], across[^1]), (up[0], up[^1]), values);
        double aspect = (across[^1] - across[0]) / (up[^1] - up[0]);
        return aspect is >= 1 / LargestAspect and <= LargestAspect ? chart.ToScale(aspect) : chart;
    }

    private static double[] Evenly(double from, double to, int count) =>
        [.. Enumerable.Range(0, count).Select(i => Math.Clamp(double.Lerp(from, to, i / (count - 1.0)), from, to))];

    private static double NearestKeptTime(Solution solution, double t) =>
        solution.IsDense ? t : solution.Times.MinBy(time => Math.Abs(time - t));

    private static string TimeLabel(double origin) => origin == 0 ? "t" : "t - start";

    private static double[,] Tabulate(double[] across, double[] up, Func<double, double, double> value)
    {
        double[,] values = new double[across.Length, up.Length];
        for (int i = 0; i < across.Length; i++)
        {
            for (int j = 0; j < up.Length; j++)
            {
                values[i, j] = value(across[i], up[j]);
            }
        }

        return values;
    }

    /// <summary>Those of the times that lie nearest to evenly spaced places on the axis.</summary>
    private static double[] SpreadAlongAxis(double[] times, Func<double, double> placeOf)
    {
        double[] places = Evenly(placeOf(times[0]), placeOf(times[^1]), MeshTimes);
        return [.. places.Select(place => times.MinBy(t => Math.Abs(placeOf(t) - place))).Distinct()];
    }

    /// <summary>
    /// Every second, fourth, … node and the last, so that at most <see cref="MeshCells"/> cells remain.
    /// </summary>
    private static IEnumerable<double> Thinned(double[] nodes)
    {
        int cells = nodes.Length - 1;
        int leastStride = (cells + MeshCells - 1) / MeshCells;
        int stride = (int)BitOperations.RoundUpToPowerOf2((uint)leastStride);
        return nodes.Where((_, i) => i % stride == 0 || i == cells);
    }

    private static (double Left, double Right) Domain(Solution1D solution)
    {
        if (solution.Times.Count == 0)
        {
            throw new ArgumentException("The solution has kept no state.", nameof(solution));
        }

        double[] nodes = solution.NodesAt(solution.Times[0]);
        return (nodes[0], nodes[^1]);
    }
}
