using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace AdaptiveTimeStepping;

/// <summary>A plot that is written as SVG. The Plot methods of a solution return one, and more curves can be added to it.</summary>
public sealed class Chart
{
    private const string MainAxis = "y";

    // Okabe and Ito's colours, which stay distinct to the colour-blind.
    private static readonly OxyColor[] Colors =
    [
        .. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000 #8C6D31 #999999".Split(' ').Select(OxyColor.Parse),
    ];

    private readonly bool _logX;
    private readonly bool _logY;
    private double? _aspect;

    /// <summary>An empty chart.</summary>
    public Chart(string title, string xLabel, string yLabel, bool logX = false, bool logY = false)
    {
        (_logX, _logY) = (logX, logY);
        Model = new PlotModel
        {
            Title = title,
            TitleFontSize = 15,
            DefaultFont = "Helvetica, Arial, sans-serif",
            Background = OxyColors.White,
            Culture = CultureInfo.InvariantCulture,
            Padding = new OxyThickness(10, 10, 24, 10),
        };
        Model.Axes.Add(NewAxis(AxisPosition.Bottom, xLabel, logX, null));
        Model.Axes.Add(NewAxis(AxisPosition.Left, yLabel, logY, MainAxis));
        Model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendItemSpacing = 16,
            }
        );
    }

    /// <summary>The OxyPlot model, to restyle the chart or to show it in an application.</summary>
    public PlotModel Model { get; }

    private OxyColor NextColor => Colors[Model.Series.Count % Colors.Length];

    /// <summary>Adds a curve. A point that is not finite, or not positive on a logarithmic axis, leaves a gap.</summary>
    public Chart Line(string name, IEnumerable<double> x, IEnumerable<double> y, bool markers = false)
    {
        var series = new LineSeries
        {
            Title = name,
            Color = NextColor,
            StrokeThickness = 1.6,
            LineStyle = Model.Series.Count < Colors.Length ? LineStyle.Solid : LineStyle.Dash,
            MarkerType = markers ? MarkerType.Circle : MarkerType.None,
            MarkerFill = NextColor,
            MarkerSize = 2.5,
            YAxisKey = MainAxis,
        };
        series.Points.AddRange(Drawable(x, y));
        Model.Series.Add(series);
        return this;
    }

    /// <summary>Adds points, drawn as crosses.</summary>
    public Chart Points(string name, IEnumerable<double> x, IEnumerable<double> y)
    {
        var series = new ScatterSeries
        {
            Title = name,
            MarkerType = MarkerType.Cross,
            MarkerStroke = NextColor,
            MarkerStrokeThickness = 1.5,
            MarkerSize = 3.5,
            YAxisKey = MainAxis,
        };
        series.Points.AddRange(
            Drawable(x, y).Where(point => point.IsDefined()).Select(point => new ScatterPoint(point.X, point.Y))
        );
        Model.Series.Add(series);
        return this;
    }

    /// <summary>The chart as an SVG document.</summary>
    public string ToSvg(int width = 720, int height = 460)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        if (_aspect is { } aspect)
        {
            // Room for the title, the axes and the colour bar; what the shape leaves over is shared between the two sides.
            double across = Math.Max(width - 190, 1),
                down = Math.Max(height - 110, 1),
                drawn = Math.Min(across, aspect * down);
            double side = (across - drawn) / 2,
                above = (down - (drawn / aspect)) / 2;
            (Model.Padding, Model.PlotMargins) = (
                new OxyThickness(10 + side, 10 + above, 20 + side, 10 + above),
                new OxyThickness(70, 8, 90, 52)
            );
        }

        string svg = new SvgExporter
        {
            Width = width,
            Height = height,
            UseVerticalTextAlignmentWorkaround = true,
            TextMeasurer = new TextRuler(),
        }.ExportToString(Model);

        // OxyPlot would draw the exception in place of the chart.
        return Model.GetLastPlotException() is { } failure
            ? throw new InvalidOperationException($"The chart cannot be drawn: {failure.Message}", failure)
            : svg;
    }

    /// <summary>Writes the chart to an SVG file, and makes its folder if need be.</summary>
    public void Save(string path, int width = 720, int height = 460)
    {
        string svg = ToSvg(width, height);
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, svg);
    }

    /// <summary>Adds many small points, with no entry in the legend.</summary>
    internal Chart Dots(IEnumerable<double> x, IEnumerable<double> y)
    {
        Points("", x, y);
        var series = (ScatterSeries)Model.Series[^1];
        (series.MarkerType, series.MarkerFill, series.MarkerStrokeThickness, series.MarkerSize) = (
            MarkerType.Square,
            series.MarkerStroke,
            0,
            1
        );
        return this;
    }

    /// <summary>Adds whole numbers as a staircase, in a panel of their own below the chart.</summary>
    internal Chart Panel(string name, IEnumerable<double> x, IReadOnlyList<double> y, bool log = false)
    {
        Model.Axes[1].StartPosition = 0.3;
        Axis axis = NewAxis(AxisPosition.Left, name, log, name);
        (axis.EndPosition, axis.MinimumMajorStep, axis.MinimumMinorStep, axis.IntervalLength) = (
            0.25,
            1,
            1,
            log ? 24 : 14
        );
        (axis.Minimum, axis.Maximum) = log
            ? (
                Math.Pow(10, Math.Floor(Math.Log10(y.Min() / 1.1))),
                Math.Pow(10, Math.Ceiling(Math.Log10(y.Max() * 1.1)))
            )
            : (y.Min() - 0.5, y.Max() + 0.5);
        Model.Axes.Add(axis);
        var series = new StairStepSeries
        {
            Color = NextColor,
            StrokeThickness = 1.6,
            YAxisKey = name,
        };
        series.Points.AddRange(Drawable(x, y));
        Model.Series.Add(series);
        return this;
    }

    /// <summary>Fills the chart with the colours of values on an even lattice, indexed by x and then y.</summary>
    internal Chart HeatMap(string name, (double From, double To) x, (double From, double To) y, double[,] values)
    {
        (Model.Axes[0].Minimum, Model.Axes[0].Maximum, Model.Axes[1].Minimum, Model.Axes[1].Maximum) = (
            x.From,
            x.To,
            y.From,
            y.To
        );
        Model.Axes.Add(
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Title = name,
                Palette = OxyPalettes.Inferno(200),
                AxisTitleDistance = 10,
            }
        );
        Model.Series.Add(
            new HeatMapSeries
            {
                X0 = x.From,
                X1 = x.To,
                Y0 = y.From,
                Y1 = y.To,
                Data = values,
                Interpolate = false,
            }
        );
        return this;
    }

    /// <summary>Keeps the ratio of the plot's width to its height, whatever the size of the picture.</summary>
    internal Chart ToScale(double aspect)
    {
        _aspect = aspect;
        return this;
    }

    private static Axis NewAxis(AxisPosition position, string title, bool log, string? key)
    {
        Axis axis = log
            ? new LogarithmicAxis
            {
                LabelFormatter = value =>
                    value.ToString(value is >= 0.01 and <= 1000 ? "G4" : "0.##e0", CultureInfo.InvariantCulture),
            }
            : new LinearAxis();
        (axis.Position, axis.Title, axis.Key, axis.AxisTitleDistance) = (position, title, key, 10);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(230, 230, 230));
        axis.MinimumPadding = axis.MaximumPadding = position == AxisPosition.Left || log ? 0.03 : 0;
        axis.IntervalLength = position == AxisPosition.Left ? 30 : 60;
        return axis;
    }

    private IEnumerable<DataPoint> Drawable(IEnumerable<double> x, IEnumerable<double> y)
    {
        double[] xs = [.. x ?? throw new ArgumentNullException(nameof(x))],
            ys = [.. y ?? throw new ArgumentNullException(nameof(y))];
        return xs.Length == ys.Length
            ? xs.Zip(ys, (a, b) =>
                double.IsFinite(a + b) && (a > 0 || !_logX) && (b > 0 || !_logY)
                    ? new DataPoint(a, b)
                    : DataPoint.Undefined
            )
            : throw new ArgumentException(
                $"y must have the size of x, {xs.Length}, but has size {ys.Length}.",
                nameof(y)
            );
    }
}
