using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Charts of uniform fields, short ranges far from zero, extreme numbers and odd text.</summary>
public class AwkwardDataTests
{
    private const double UnixTime = 1.7e9;
    private const double Room = 293.15;

    private static readonly Grid1D Side = Grid1D.Uniform(0, 1, 60);

    [Theory]
    [InlineData(2020, 2021)]
    [InlineData(UnixTime, UnixTime + 3600)]
    [InlineData(UnixTime, UnixTime + 0.01)]
    [InlineData(Room, Room + 0.001)]
    [InlineData(1e-9, 1.000001e-9)]
    [InlineData(6.02e23, 6.020001e23)]
    [InlineData(1, 1.0000000000000002)]
    public void Labels_give_the_places_of_their_ticks_and_do_not_overlap(double from, double to)
    {
        foreach (bool log in new[] { false, true })
        {
            Chart chart = new Chart("", "x", "y", log, log).Line("", [from, to], [from, to]);

            ShouldBeReadable(chart);
            chart.Model.Axes.Should().AllSatisfy(axis => LabelledTicks(axis).Should().HaveCountGreaterThan(2));
        }
    }

    [Theory]
    [InlineData(2020, 1)]
    [InlineData(UnixTime, 3600)]
    public void Every_plot_is_readable_at_late_times_and_within_a_millikelvin(double start, double span)
    {
        var bar = new Diffusion1D(Grid1D.Uniform(5000, 5001, 20))
        {
            Conductivity = 0.1 / span,
            Initial = x => Room + (0.001 * (x - 5000)),
        };
        Solution1D line = bar.Solve(start, start + span);
        Solution2D plate = new Diffusion2D(bar.Grid, bar.Grid)
        {
            Conductivity = bar.Conductivity,
            Initial = (x, _) => bar.Initial(x),
        }.Solve(start, start + span);
        Chart[] charts =
        [
            line.PlotProfiles(),
            line.PlotProbes(),
            line.PlotHeatMap(),
            line.PlotSteps(),
            line.PlotSteps(logTime: true),
            bar.SolveAdaptive(start, start + span, 1e-4).PlotMesh(),
            plate.PlotHeatMap(start + (span / 4)),
            new[] { ("a", 1.0001e-3, 2020.0), ("a", 1.0002e-3, 2021) }.PlotWorkPrecision(),
        ];

        charts.Should().AllSatisfy(ShouldBeReadable);
    }

    [Fact]
    public void Legends_and_titles_tell_times_and_positions_apart()
    {
        Grid1D far = Grid1D.Uniform(5000, 5001, 4);
        Solution1D year = new Diffusion1D(far).Solve(2020, 2021);
        Solution2D hour = new Diffusion2D(far, far).Solve(UnixTime, UnixTime + 3600);

        Legend(year.PlotProfiles(2020, 2020.25, 2021)).Should().Equal("t = 2020", "t = 2020.25", "t = 2021");
        Legend(year.PlotProfiles(2020.5)).Should().Equal("t = 2020.5");
        Legend(year.PlotProbes(5000.5, 5000.50001)).Should().Equal("x = 5000.5", "x = 5000.50001");
        hour.PlotHeatMap(UnixTime + 900).Model.Title.Should().Be("t = 1700000900");

        static IEnumerable<string> Legend(Chart chart) => chart.Model.Series.Select(series => series.Title);
    }

    [Fact]
    public void A_format_that_the_user_sets_is_kept()
    {
        Chart chart = new Chart("", "x", "y").Line("", [UnixTime, UnixTime + 1], [0, 1]);
        chart.Model.Axes[0].StringFormat = "0.00 's'";

        Texts(chart).Should().Contain("1700000000.00 s");
    }

    [Theory]
    [InlineData(Room, 0)]
    [InlineData(Room, 5)]
    [InlineData(0, 0)]
    [InlineData(-1e20, 0)]
    public void A_uniform_solution_has_one_colour_and_level_curves(double initial, double source)
    {
        var plate = new Diffusion2D(Side, Side) { Initial = (_, _) => initial, Source = source };
        Chart profile = new Diffusion1D(Side) { Initial = _ => initial, Source = source }
            .Solve(0, 1)
            .PlotProfiles(1);

        Colours(plate.Solve(0, 1).PlotHeatMap(1)).Should().ContainSingle();
        ShouldBeReadable(profile);
        double[] heights =
        [
            .. ((LineSeries)profile.Model.Series[0]).Points.Select(p => profile.Model.Axes[1].Transform(p.Y)),
        ];
        (heights.Max() - heights.Min()).Should().BeLessThan(0.1);
    }

    [Fact]
    public void A_steady_state_has_one_colour_and_a_millikelvin_has_most()
    {
        var settled = new Diffusion2D(Side, Side) { Initial = (_, _) => Room, Left = Boundary.Dirichlet(300) };
        var sloping = new Diffusion2D(Side, Side) { Initial = (x, _) => Room + (0.001 * x) };

        Colours(settled.Solve(0, 100, new SolverOptions { OutputTimes = [100] }).PlotHeatMap(100))
            .Should()
            .ContainSingle();
        Colours(sloping.Solve(0, 1).PlotHeatMap(0)).Should().HaveCountGreaterThan(150);
        Colours(
                new Diffusion1D(Side) { Initial = _ => Room }
                    .Solve(0, 1)
                    .PlotHeatMap()
            )
            .Should()
            .ContainSingle();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Any_two_finite_numbers_can_be_drawn(bool log)
    {
        double[] sizes =
        [
            double.Epsilon,
            1e-320,
            2e-320,
            1e-305,
            1e-300,
            0.3,
            1,
            1e20,
            1e300,
            1.0000000001e300,
            1e308,
            double.MaxValue,
        ];
        double[] numbers = [0, .. sizes, .. sizes.Select(size => -size)];
        foreach (double a in numbers)
        {
            foreach (double b in numbers.Where(b => b >= a))
            {
                Chart chart = new Chart("", "x", "y", log, log).Line("", [a, b], [a, b]).Points("", [a, b], [b, a]);

                chart.Invoking(ShouldBeReadable).Should().NotThrow("{0} and {1} are finite", a, b);
            }
        }
    }

    [Fact]
    public void A_subnormal_number_lies_on_a_logarithmic_axis()
    {
        Chart chart = new Chart("", "x", "y", logY: true).Line("", [0, 1, 2], [1e-320, 1e-160, 1]);
        chart.ToSvg();

        Axis axis = chart.Model.Axes[1];
        axis.Transform(1e-320).Should().BeInRange(chart.Model.PlotArea.Top, chart.Model.PlotArea.Bottom);
        axis.Transform(1e-160).Should().BeApproximately((axis.Transform(1e-320) + axis.Transform(1)) / 2, 0.01);
    }

    [Theory]
    [InlineData(0x00, "a\uFFFDb")]
    [InlineData(0x1B, "a\uFFFDb")]
    [InlineData(0xD83D, "a\uFFFDb")]
    [InlineData(0xFFFF, "a\uFFFDb")]
    [InlineData('<', "a<b")]
    [InlineData('é', "aéb")]
    public void Any_character_can_be_in_any_text(int character, string drawn)
    {
        string text = $"a{(char)character}b";
        Chart chart = new Chart(text, text, text).Line(text, [0, 1], [0, 1]).Points("🔥", [0], [0]);
        chart.Model.Subtitle = text;

        Texts(chart).Should().Contain("🔥").And.Subject.Count(found => found == drawn).Should().Be(5);
    }

    [Theory]
    [InlineData("u^{2")]
    [InlineData("u_{")]
    [InlineData("}^{}_{}")]
    public void Unfinished_markup_can_be_in_any_text(string text) =>
        Texts(new Chart(text, text, text).Line(text, [0, 1], [0, 1])).Should().NotBeEmpty();

    private static string[] Texts(Chart chart) =>
        [
            .. XDocument
                .Parse(chart.ToSvg())
                .Descendants()
                .Where(node => node.Name.LocalName == "text")
                .Select(node => node.Value),
        ];

    private static IList<double> LabelledTicks(Axis axis)
    {
        axis.GetTickValues(out IList<double> labelled, out _, out _);
        return labelled;
    }

    private static OxyColor[] Colours(Chart chart)
    {
        ShouldBeReadable(chart);
        var map = (HeatMapSeries)chart.Model.Series.Single();
        return [.. map.Data.Cast<double>().Select(value => map.ColorAxis.GetColor(value)).Distinct()];
    }

    /// <summary>Each label is drawn, is distinct, and read as a number lies within a pixel of its tick.</summary>
    private static void ShouldBeReadable(Chart chart)
    {
        // Helvetica's digits are 0.556 of the font's size, which is 12.
        const double DigitWidth = 6.7;

        chart.ToSvg().Should().NotContainAny("NaN,", "\"NaN", "Infinity", "∞");
        string[] texts = Texts(chart);
        foreach (Axis axis in chart.Model.Axes)
        {
            double[] ticks =
            [
                .. LabelledTicks(axis).Where(tick => tick >= axis.ClipMinimum && tick <= axis.ClipMaximum),
            ];
            string[] labels = [.. ticks.Select(axis.FormatValue)];
            labels.Should().NotBeEmpty().And.OnlyHaveUniqueItems().And.BeSubsetOf(texts);
            double[] places =
            [
                .. labels.Select(label => axis.Transform(double.Parse(label, CultureInfo.InvariantCulture))),
            ];
            places.Should().Equal(ticks.Select(axis.Transform), (read, drawn) => Math.Abs(read - drawn) < 1);
            for (int i = 1; axis.IsHorizontal() && i < places.Length; i++)
            {
                (places[i] - places[i - 1])
                    .Should()
                    .BeGreaterThan(DigitWidth * (labels[i].Length + labels[i - 1].Length) / 2);
            }

            axis.DesiredMargin.Left.Should().BeLessThanOrEqualTo(chart.Model.PlotArea.Left + 0.01);
            axis.DesiredMargin.Right.Should()
                .BeLessThanOrEqualTo(chart.Model.Width - chart.Model.PlotArea.Right + 0.01);
        }
    }
}
