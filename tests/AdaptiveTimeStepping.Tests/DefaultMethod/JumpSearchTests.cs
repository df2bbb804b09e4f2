using CsCheck;

namespace AdaptiveTimeStepping.Tests;

public class JumpSearchTests
{
    private static readonly Gen<double> Times = Gen.Int[1, 9999].Select(k => k / 10_000.0);

    [Fact]
    public void A_jump_on_a_curve_is_found_to_the_last_bit() =>
        Times.Check(40, jump =>
            Search(t => Math.Sin(t) + (t >= jump ? 1 : 0)).Find(0, 1, JumpSearch.Rounding).Should().Be(jump)
        );

    [Fact]
    public void A_jump_that_takes_its_mean_value_is_found() =>
        Times.Check(40, jump =>
            Search(t => Math.Sign(t - jump)).Find(0, 1, JumpSearch.Rounding).Should().BeApproximately(jump, 1e-15)
        );

    [Fact]
    public void Smooth_data_and_corners_are_no_jumps_and_cost_few_values()
    {
        foreach (Func<double, double> data in new Func<double, double>[] { Math.Exp, t => Math.Abs(t - 0.3), _ => 1 })
        {
            int values = 0;
            JumpSearch search = Search(t =>
            {
                values++;
                return data(t);
            });

            search.Find(0, 1, JumpSearch.Rounding).Should().BeNull();
            values.Should().BeLessThan(15);
        }
    }

    [Fact]
    public void A_jump_below_the_share_asked_for_does_not_count()
    {
        JumpSearch search = Search(t => t >= 0.3 ? 1 + 1e-6 : 1);

        search.Find(0, 1, least: 1e-4).Should().BeNull();
        search.Find(0, 1, least: 1e-8).Should().Be(0.3);
    }

    [Fact]
    public void The_earliest_jump_of_any_part_is_found()
    {
        static double After(double jump, double t) => t >= jump ? 2 : 1;
        var problem = new LinearProblem(TimeOperator.General(1, t => new DiagonalOperator([After(0.4, t)])), [0])
        {
            Mass = TimeOperator.Scaled(t => After(0.6, t), new DiagonalOperator([1])),
            Source = RightHandSide.General(1, (t, f) => f[0] = After(0.2, t)),
        };
        var search = new JumpSearch(Runs.Of(problem), () => []);

        double?[] found = [.. new[] { 0, 0.3, 0.5, 0.7 }.Select(from => search.Find(from, 1, JumpSearch.Rounding))];

        found.Should().Equal(0.2, 0.4, 0.6, null);
    }

    [Fact]
    public void Only_unbounded_growth_at_the_start_is_a_pole()
    {
        Search(t => 1 / Math.Sqrt(t)).StartsAtPole().Should().BeTrue();
        Search(t => 1 / (t + 1e-9)).StartsAtPole().Should().BeFalse();
        Search(Math.Sqrt).StartsAtPole().Should().BeFalse();
    }

    [Fact]
    public void The_extremes_to_come_are_found_within_a_gap() =>
        Search(t => double.SinPi(2 * t))
            .Extremes(0.1)
            .Should()
            .Equal([0.75, 0.25], (found, exact) => Math.Abs(found - exact) < 1.0 / 512);

    [Theory]
    [InlineData(0)]
    [InlineData(1.7e9)]
    public void A_scan_finds_every_jump_of_a_staircase_on_a_steep_ramp(double start)
    {
        double[] jumps = [.. Enumerable.Range(1, 99).Select(k => start + (k / 100.0))];
        double Staircase(double t) => (1e3 * (t - start)) + (1e-3 * jumps.Count(jump => t >= jump));

        JumpScan.Of(Staircase, start, start + 1).Should().Equal(jumps);
    }

    [Fact]
    public void A_scan_finds_a_pulse_of_a_two_thousandth_of_the_span() => Times.Check(20, time =>
        {
            double rise = 0.99 * time;
            double fall = rise + 5e-4;

            JumpScan.Of(t => t >= rise && t < fall ? 1 : 0, 0, 1).Should().Equal(rise, fall);
        });

    [Fact]
    public void A_scan_finds_nothing_in_continuous_data() =>
        JumpScan.Of(t => Math.Sqrt(t) + Math.Abs(t - 0.3) + Math.Sin(300 * t), 0, 1).Should().BeEmpty();

    private static JumpSearch Search(Func<double, double> source) => new(Runs.WithSource(source), () => []);
}
