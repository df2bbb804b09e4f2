using System.Globalization;
using static System.Math;

namespace AdaptiveTimeStepping.Tests;

public class Solution1DTests
{
    private static readonly Diffusion1D Rod = new(Grid1D.Uniform(0, 1, 10))
    {
        Left = Boundary.Dirichlet(Cos),
        Initial = x => x < 0.45 ? 1 : 0,
    };

    [Fact]
    public void Values_are_exact_at_nodes_and_bounded_between_them()
    {
        Solution1D solution = Rod.Solve(0, 1);
        solution.NodesAt(0.3).Select(x => solution.ValueAt(x, 0.3)).Should().Equal(solution.ValuesAt(0.3));
        solution.ValueAt(0, 0.3).Should().Be(Cos(0.3));
        Enumerable
            .Range(0, 101)
            .Select(i => solution.ValueAt(i * 0.01, 0))
            .Should()
            .OnlyContain(value => value >= 0 && value <= 1);
    }

    [Fact]
    public void Functions_are_called_only_inside_the_domain_and_the_span()
    {
        static double Inside(double x, double t) =>
            x is >= 0 and <= 1 && t is >= 0 and <= 0.3 ? 1 : throw new InvalidOperationException();
        Coefficient one = Coefficient.OfSpaceTime(Inside);
        Solution1D solution = (
            Rod with
            {
                Capacity = one,
                Conductivity = one,
                Reaction = one,
                Source = one,
                Left = Boundary.Dirichlet(t => Inside(0, t)),
                Initial = x => Inside(x, 0),
            }
        ).Solve(0, 0.3);
        solution.ValueAt(0, 0.1 + 0.2).Should().Be(1);
        solution.Content(0.1 + 0.2).Should().BeApproximately(1, 1e-9);
        solution.GradientAt(1 + 2e-16, 0.1 + 0.2).Should().BeApproximately(0, 1e-9);
        solution.BoundaryFlux(Side.Left, 0.1 + 0.2).Should().BeApproximately(0, 1e-9);
    }

    [Fact]
    public void At_a_breakpoint_the_boundary_value_matches_the_state()
    {
        Solution1D solution = (Rod with { Left = Boundary.Dirichlet(t => t < 0.5 ? 0 : 1), Initial = _ => 0 }).Solve(
            0,
            1,
            new() { Breakpoints = [0.5] }
        );
        solution.ValuesAt(0.5).Should().OnlyContain(value => value == 0);
        solution.ValueAt(0, 0.5001).Should().Be(1);
    }

    [Fact]
    public void A_stepper_is_read_between_output_times()
    {
        using Stepper1D stepper = Rod.CreateStepper(0, 1, new() { OutputTimes = [1] });
        stepper.AdvanceTo(0.4);
        Solution1D dense = Rod.Solve(0, 0.4);
        stepper.ValueAt(0.73).Should().BeApproximately(dense.ValueAt(0.73, 0.4), 1e-4);
        stepper.GradientAt(0.73).Should().BeApproximately(dense.GradientAt(0.73, 0.4), 1e-4);
        stepper.BoundaryFlux(Side.Left).Should().BeApproximately(dense.BoundaryFlux(Side.Left, 0.4), 1e-4);
        stepper.Content().Should().BeApproximately(dense.Integral(0.4), 1e-4).And.Be(stepper.Integral());
    }

    [Fact]
    public void Csv_reads_back_exactly_under_a_decimal_comma()
    {
        Solution1D solution = Rod.Solve(0, 1, new() { OutputTimes = [0.1, 1] });
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        comma.NumberFormat.NumberDecimalSeparator = ",";
        using var writer = new StringWriter(comma);
        solution.WriteCsv(writer);
        string[] lines = writer.ToString().Split(writer.NewLine, StringSplitOptions.RemoveEmptyEntries);
        lines.Should().HaveCount(23).And.StartWith("t,x,u");
        foreach (
            double[] row in lines
                .Skip(1)
                .Select(line =>
                    line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
                )
        )
        {
            row[2].Should().Be(solution.ValueAt(row[1], row[0]));
        }
    }
}
