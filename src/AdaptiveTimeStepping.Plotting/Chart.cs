using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace AdaptiveTimeStepping;

/// <summary>
/// A plot that is written as SVG. The Plot methods of a solution return one, and more curves can be added to it.
/// </summary>
public sealed class Chart
{
    private const string MainAxis = "y";
    private const double CurveThickness = 1.6;
    private const double AxisTitleDistance = 10;

    // The pixels that a chart drawn to scale leaves for its title, its axes and its colour bar.
    private const int RoomLeft = 80;
    private const int RoomRight = 110;
    private const int ReservedHeight = 110;

    // As fractions of the height: where a panel ends, and where the chart above it starts.
    private const double PanelTop = 0.25;
    private const double ChartBottom = 0.3;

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
        _logX = logX;
        _logY = logY;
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

    private Axis XAxis => Model.Axes[0];

    private Axis YAxis => Model.Axes[1];

    private OxyColor NextColor => Colors[Model.Series.Count % Colors.Length];

    /// <summary>
    /// Adds a curve. A point that is not finite, or not positive on a logarithmic axis, leaves a gap.
    /// </summary>
    public Chart Line(string name, IEnumerable<double> x, IEnumerable<double> y, bool markers = false)
    {
        var series = new LineSeries
        {
            Title = name,
            Color = NextColor,
            StrokeThickness = CurveThickness,
            LineStyle = Model.Series.Count < Colors.Length ? LineStyle.Solid : LineStyle.Dash,
            MarkerType = markers ? MarkerType.Circle : MarkerType.None,
            MarkerFill = NextColor,
            MarkerSize = 2.5,
            YAxisKey = MainAxis,
        };
        series.Points.AddRange(ToDataPoints(x, y));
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
        IEnumerable<DataPoint> points = ToDataPoints(x, y).Where(point => point.IsDefined());
        series.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        Model.Series.Add(series);
        return this;
    }

    /// <summary>The chart as an SVG document.</summary>
    public string ToSvg(int width = 720, int height = 460)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        if (_aspect is not { } aspect)
        {
            return SvgCanvas.Draw(Model, width, height);
        }

        PadToAspect(aspect, width, height, extraLeft: 0, extraRight: 0);
        string svg = SvgCanvas.Draw(Model, width, height);

        // Only a drawing tells how long the labels are.
        double extraLeft = Math.Max(Model.Axes.Max(axis => axis.DesiredMargin.Left) - RoomLeft, 0);
        double extraRight = Math.Max(Model.Axes.Max(axis => axis.DesiredMargin.Right) - RoomRight, 0);
        if (extraLeft + extraRight == 0)
        {
            return svg;
        }

        PadToAspect(aspect, width, height, extraLeft, extraRight);
        return SvgCanvas.Draw(Model, width, height);
    }

    /// <summary>Writes the chart to an SVG file, and makes its folder if need be.</summary>
    public void Save(string path, int width = 720, int height = 460)
    {
        string svg = ToSvg(width, height);
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, svg);
    }

    /// <summary>An empty chart for the values of a solution, in which a uniform one is a level line.</summary>
    internal static Chart OfSolution(string title, string xLabel)
    {
        var chart = new Chart(title, xLabel, "u");
        ((ChartLinearAxis)chart.YAxis).LeastShare = AxisRange.SolutionShare;
        return chart;
    }

    /// <summary>Adds many small points, with no entry in the legend.</summary>
    internal Chart Dots(IEnumerable<double> x, IEnumerable<double> y)
    {
        Points("", x, y);
        var series = (ScatterSeries)Model.Series[^1];
        series.MarkerType = MarkerType.Square;
        series.MarkerFill = series.MarkerStroke;
        series.MarkerStrokeThickness = 0;
        series.MarkerSize = 1;
        return this;
    }

    /// <summary>Adds dots in the colour of the last line.</summary>
    internal Chart DotsOfLastLine(IEnumerable<double> x, IEnumerable<double> y)
    {
        OxyColor color = ((LineSeries)Model.Series[^1]).Color;
        var dots = (ScatterSeries)Dots(x, y).Model.Series[^1];
        (dots.MarkerFill, dots.MarkerType, dots.MarkerSize) = (color, MarkerType.Circle, 2);
        return this;
    }

    /// <summary>Adds whole numbers as a staircase, in a panel of their own below the chart.</summary>
    internal Chart Panel(string name, IEnumerable<double> x, IReadOnlyList<double> y, bool log = false)
    {
        YAxis.StartPosition = ChartBottom;
        Model.Axes.Add(NewPanelAxis(name, y.Min(), y.Max(), log));
        var series = new StairStepSeries
        {
            Color = NextColor,
            StrokeThickness = CurveThickness,
            YAxisKey = name,
        };
        series.Points.AddRange(ToDataPoints(x, y));
        Model.Series.Add(series);
        return this;
    }

    /// <summary>Fills the chart with the colours of values on an even lattice, indexed by x and then y.</summary>
    internal Chart HeatMap(string name, (double From, double To) x, (double From, double To) y, double[,] values)
    {
        XAxis.Minimum = x.From;
        XAxis.Maximum = x.To;
        YAxis.Minimum = y.From;
        YAxis.Maximum = y.To;
        Model.Axes.Add(
            new ChartColorAxis
            {
                Position = AxisPosition.Right,
                Title = name,
                Palette = OxyPalettes.Inferno(200),
                AxisTitleDistance = AxisTitleDistance,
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
        bool isVertical = position == AxisPosition.Left;
        double padding = isVertical || log ? 0.03 : 0;
        Axis axis = log ? new ChartLogarithmicAxis() : new ChartLinearAxis();
        axis.Position = position;
        axis.Title = title;
        axis.Key = key;
        axis.AxisTitleDistance = AxisTitleDistance;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(230, 230, 230);
        axis.MinimumPadding = padding;
        axis.MaximumPadding = padding;
        axis.IntervalLength = isVertical ? 30 : 60;
        return axis;
    }

    /// <summary>An axis for whole numbers, whose range keeps them clear of the panel's edges.</summary>
    private static Axis NewPanelAxis(string name, double least, double most, bool log)
    {
        Axis axis = NewAxis(AxisPosition.Left, name, log, key: name);
        axis.EndPosition = PanelTop;
        axis.MinimumMajorStep = 1;
        axis.MinimumMinorStep = 1;
        if (log)
        {
            const double Clearance = 1.1;
            axis.IntervalLength = 24;
            axis.Minimum = Math.Pow(10, Math.Floor(Math.Log10(least / Clearance)));
            axis.Maximum = Math.Pow(10, Math.Ceiling(Math.Log10(most * Clearance)));
        }
        else
        {
            axis.IntervalLength = 14;
            axis.Minimum = least - 0.5;
            axis.Maximum = most + 0.5;
        }

        return axis;
    }

    /// <summary>Draws the plot as large as its aspect allows, and shares what is left between opposite sides.</summary>
    private void PadToAspect(double aspect, int width, int height, double extraLeft, double extraRight)
    {
        double reservedWidth = RoomLeft + extraLeft + RoomRight + extraRight;
        double freeWidth = Math.Max(width - reservedWidth, 1);
        double freeHeight = Math.Max(height - ReservedHeight, 1);
        double plotWidth = Math.Min(freeWidth, aspect * freeHeight);
        double beside = (freeWidth - plotWidth) / 2;
        double above = (freeHeight - (plotWidth / aspect)) / 2;
        Model.Padding = new OxyThickness(left: 10 + beside, top: 10 + above, right: 20 + beside, bottom: 10 + above);
        Model.PlotMargins = new OxyThickness(left: 70 + extraLeft, top: 8, right: 90 + extraRight, bottom: 52);
    }

    private IEnumerable<DataPoint> ToDataPoints(IEnumerable<double> x, IEnumerable<double> y)
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        double[] xs = [.. x];
        double[] ys = [.. y];
        if (xs.Length != ys.Length)
        {
            throw new ArgumentException(
                $"y must have the size of x, {xs.Length}, but has size {ys.Length}.",
                nameof(y)
            );
        }

        return xs.Zip(ys, ToDataPoint);
    }

    private DataPoint ToDataPoint(double x, double y)
    {
        bool fitsAxes = (x > 0 || !_logX) && (y > 0 || !_logY);
        bool isFinite = double.IsFinite(x) && double.IsFinite(y);
        return fitsAxes && isFinite ? new DataPoint(x, y) : DataPoint.Undefined;
    }
}
