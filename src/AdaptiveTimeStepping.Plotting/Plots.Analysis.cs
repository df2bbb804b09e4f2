using System.Diagnostics.CodeAnalysis;

namespace AdaptiveTimeStepping;

// Pictures of steady states and fits.
[SuppressMessage(
    "ApiDesign",
    "RS0026",
    Justification = "Each PlotSlice extends another type, so no call is ambiguous."
)]
public static partial class Plots
{
    private const string SteadyTitle = "Steady state";

    /// <summary>The steady state against x.</summary>
    public static Chart PlotProfiles(this Steady<Solution1D> steady) =>
        Chart.OfSolution(SteadyTitle, "x").Line("u", steady.Nodes(), steady.Values());

    /// <summary>The steady state as colour over x and y.</summary>
    public static Chart PlotHeatMap(this Steady<Solution2D> steady) =>
        SteadyChart(steady, solution => solution.PlotHeatMap(steady.Time));

    /// <summary>The steady state on a plane mesh as colour.</summary>
    public static Chart PlotHeatMap(this Steady<MeshSolution> steady) =>
        SteadyChart(steady, solution => solution.PlotHeatMap(steady.Time));

    /// <summary>
    /// A slice through the steady state of a solid, on which the one coordinate that is given is constant.
    /// </summary>
    public static Chart PlotSlice(
        this Steady<MeshSolution> steady,
        double? x = null,
        double? y = null,
        double? z = null
    ) => SteadyChart(steady, solution => solution.PlotSlice(steady.Time, x, y, z));

    /// <summary>
    /// The readings of each sensor as dots, and the fitted solution as a line through its values at their times.
    /// Readings that share one time are drawn against x.
    /// </summary>
    public static Chart PlotFit(this FitResult fit) =>
        FitChart(fit, "Fit", "u", (chart, sensor, across, points) =>
            chart
                .Line(sensor, across, points.Select(point => point.Value - point.Residual))
                .DotsOfLastLine(across, points.Select(point => point.Value))
        );

    /// <summary>The residuals of each sensor. A pattern in them shows something that the equation lacks.</summary>
    public static Chart PlotResiduals(this FitResult fit) =>
        FitChart(fit, "Residuals", "reading - fit", (chart, sensor, across, points) =>
            chart.Line(sensor, across, points.Select(point => point.Residual), markers: true)
        );

    private static Chart SteadyChart<TSolution>(Steady<TSolution> steady, Func<TSolution, Chart> plot)
        where TSolution : Solution
    {
        ArgumentNullException.ThrowIfNull(steady);
        Chart chart = plot(steady.Solution);
        chart.Model.Title = chart.Model.Title.Replace(
            TimeTitle(steady.Solution, steady.Time),
            SteadyTitle,
            StringComparison.Ordinal
        );
        return chart;
    }

    private static Chart FitChart(
        FitResult fit,
        string title,
        string label,
        Action<Chart, string, double[], (double Value, double Residual)[]> draw
    )
    {
        ArgumentNullException.ThrowIfNull(fit);
        bool isProfile = fit.Readings.DistinctBy(reading => reading.Time).Count() == 1;
        var chart = new Chart(title, isProfile ? "x" : "t", label);
        IEnumerable<(Reading Reading, double Residual)> all = fit.Readings.Zip(fit.Residuals);
        foreach (
            var sensor in all.OrderBy(point => Across(point.Reading))
                .GroupBy(point => isProfile ? $"field {point.Reading.Field}" : point.Reading.Sensor)
        )
        {
            draw(
                chart,
                sensor.Key,
                [.. sensor.Select(point => Across(point.Reading))],
                [.. sensor.Select(point => (point.Reading.Value, point.Residual))]
            );
        }

        return chart;

        double Across(Reading reading) => isProfile ? reading.X : reading.Time;
    }
}
