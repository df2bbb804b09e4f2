namespace AdaptiveTimeStepping.Tests;

public class TimeSeriesTests
{
    private static readonly double[] Times = [1, 2, 3, 5];
    private static readonly double[] Values = [4, 6, 8, 8];

    [Fact]
    public void Tables_give_their_values_and_only_their_true_corners()
    {
        double[] at = [0, 1, 1.5, 2, 4, 9];
        at.Select(TimeSeries.Linear(Times, Values).ValueAt).Should().Equal(4, 4, 5, 6, 8, 8);
        at.Select(TimeSeries.Held(Times, Values).ValueAt).Should().Equal(4, 4, 4, 6, 8, 8);
        TimeSeries.Linear(Times, Values).Breakpoints.Should().Equal(1, 3);
        TimeSeries.Held(Times, Values).Breakpoints.Should().Equal(2, 3);
    }

    [Fact]
    public void A_series_declares_its_own_breakpoints()
    {
        TimeSeries pulse = TimeSeries.Piecewise([0.5, 0.500001], _ => 0, _ => 1e6, _ => 0);
        Manufactured.Scalar(0, 0, pulse).Solve(0, 1).ComponentAt(0, 1).Should().BeApproximately(1, 1e-9);
    }

    [Fact]
    public void A_repeated_time_in_a_linear_table_is_a_jump()
    {
        TimeSeries table = TimeSeries.Linear([0, 0, 1, 1, 1, 2, 2, 3, 3], [7, 0, 1, 99, 3, 4, 4, 5, 0]);

        double[] at = [-1, 0, 0.5, 1, 1.5, 2, 2.5, 3, 4];
        at.Select(table.ValueAt).Should().Equal(7, 0, 0.5, 3, 3.5, 4, 4.5, 0, 0);
        table.Breakpoints.Should().Equal(0, 1, 3);
        Manufactured.Scalar(0, 0, table).Solve(0, 4).ComponentAt(0, 4).Should().BeApproximately(8.5, 1e-9);
    }

    [Fact]
    public void Uneven_rows_are_read_from_their_own_piece()
    {
        TimeSeries table = TimeSeries.Held([0, 0.1, 0.2, 9, 10], [1, 2, 3, 4, 5]);

        double[] at = [-1e308, 0.05, 0.15, 0.2, 5, 9.5, 10, 1e308];
        at.Select(table.ValueAt).Should().Equal(1, 1, 2, 3, 3, 4, 5, 5);
    }

    [Fact]
    public void Bad_tables_are_named()
    {
        FluentActions
            .Invoking(() => TimeSeries.Held([1, 1], [2, 3]))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*times[1] is 1 after 1*");
        FluentActions
            .Invoking(() => TimeSeries.Linear([2, 1], [2, 3]))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*times[1] is 1 after 2*");
        FluentActions
            .Invoking(() => TimeSeries.Linear([1, 2], [2, double.NaN]))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*values[1] is NaN*");
        FluentActions
            .Invoking(() => TimeSeries.Linear([1, 2], [2]))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("values*size 2*");
    }
}
