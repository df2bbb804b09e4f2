using System.Globalization;
using System.Xml.Linq;
using OxyPlot.Series;

namespace AdaptiveTimeStepping.Tests;

public class PlotTests
{
    private static readonly Diffusion1D Bar = new(Grid1D.Uniform(0, 1, 50))
    {
        Left = Boundary.Dirichlet(0),
        Right = Boundary.Dirichlet(0),
        Initial = Rod.Sine,
    };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Every_plot_is_well_formed_and_the_same_in_any_culture(bool dense)
    {
        Solution1D solution = Bar.Solve(
            0,
            0.1,
            new SolverOptions { OutputTimes = dense ? null : [0.01, 0.05, 0.1], KeepLog = true }
        );
        string[] Draw(string culture)
        {
            CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = culture } };
            Chart[] charts =
            [
                solution.PlotProfiles(),
                solution.PlotProbes(),
                solution.PlotHeatMap(),
                solution.PlotSteps(),
                solution.PlotSteps(logTime: true),
                new[] { ("a", 1e-3, 5.0), ("a", 0, 9) }.PlotWorkPrecision(),
            ];
            return [.. charts.Select(chart => chart.ToSvg())];
        }

        string[] documents = Draw(",");

        documents
            .Should()
            .Equal(Draw("."))
            .And.OnlyContain(svg => XDocument.Parse(svg, LoadOptions.None).Root.Name.LocalName == "svg");
    }

    [Fact]
    public void The_curves_hold_the_solution()
    {
        Solution1D solution = Bar.Solve(0, 0.1);
        Func<double, double, double> exact = (x, t) => Rod.Sine(x) * Math.Exp(-Math.PI * Math.PI * t);

        ((LineSeries)solution.PlotProfiles(0.05).Model.Series.Single())
            .Points.Should()
            .HaveCount(51)
            .And.OnlyContain(p => Math.Abs(p.Y - exact(p.X, 0.05)) < 1e-3);
        ((LineSeries)solution.PlotProbes(0.3).Model.Series.Single())
            .Points.Should()
            .OnlyContain(p => Math.Abs(p.Y - exact(0.3, p.X)) < 1e-3);
        ((HeatMapSeries)solution.PlotHeatMap().Model.Series.Single())
            .Data[239, 30]
            .Should()
            .BeApproximately(exact(30.0 / 119, 0.1), 1e-3);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_mesh_plot_holds_nodes_and_stays_small(bool logTime)
    {
        AdaptiveSolution1D solution = KnownSolutions.Equation(KnownSolutions.Hat).SolveErikssonJohnson(0, 1, 1e-5);
        Chart chart = solution.PlotMesh(logTime);

        chart
            .Model.Series.OfType<ScatterSeries>()
            .Single()
            .Points.Should()
            .HaveCountGreaterThan(500)
            .And.OnlyContain(dot => solution.NodesAt(dot.X).Contains(dot.Y));
        chart.ToSvg().Length.Should().BeLessThan(400_000);
    }

    [Fact]
    public void Rejections_are_marked()
    {
        Solution solution = Manufactured
            .Scalar(1, 1, t => Math.Abs(t - 0.4))
            .Solve(0, 1, new SolverOptions { Scheme = new Bdf() });
        solution
            .PlotSteps()
            .Model.Series.OfType<ScatterSeries>()
            .Single()
            .Points.Should()
            .NotBeEmpty()
            .And.HaveCount(solution.Statistics.RejectedSteps);
    }

    [Fact]
    public void A_missing_log_is_named() =>
        Bar.Solve(0, 1, new SolverOptions { OutputTimes = [1] })
            .Invoking(solution => solution.PlotSteps())
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*KeepLog*");
}
