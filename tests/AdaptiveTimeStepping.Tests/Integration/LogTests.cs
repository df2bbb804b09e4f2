namespace AdaptiveTimeStepping.Tests;

public class LogTests
{
    [Theory]
    [InlineData("bdf")]
    [InlineData("dg1")]
    [InlineData("dg2")]
    public void The_log_accounts_for_every_attempt(string scheme)
    {
        Solution solution = Manufactured
            .Scalar(1, 1, t => Math.Abs(t - 0.4))
            .Solve(0, 1, new SolverOptions { Scheme = Catalog.Scheme(scheme), KeepLog = true });
        StepRecord[] accepted = [.. solution.Log.Where(record => record.Outcome == StepOutcome.Accepted)];

        accepted.Select(record => record.Step).Should().Equal(Enumerable.Range(1, solution.Statistics.AcceptedSteps));
        accepted.Sum(record => record.StepSize).Should().BeApproximately(1, 1e-14);
        solution
            .Log.Count(record => record.Outcome == StepOutcome.Rejected)
            .Should()
            .Be(solution.Statistics.RejectedSteps)
            .And.BePositive();
        solution.Log.Should().OnlyContain(record => record.LinearResidual < 1e-11);
        (solution.Log[^1].LinearSolves, solution.Log[^1].Residuals)
            .Should()
            .Be((solution.Statistics.LinearSolves, solution.Statistics.Residuals));
    }

    [Fact]
    public void The_table_has_a_row_for_each_step()
    {
        string[] rows = Manufactured
            .Scalar(1, 1)
            .Solve(0, 1, Catalog.Fixed("euler", 0.5))
            .Log.ToString()
            .TrimEnd()
            .Split(Environment.NewLine);

        rows.Select(row => string.Join(' ', row.Split(' ', StringSplitOptions.RemoveEmptyEntries)))
            .Should()
            .Equal(
                "Step Time Stepsize Res Asm Fact Sol Order Tfail Lfail LinRes",
                "1 0.5 0.5 1 2 1 1 1 0 0 -",
                "2 1 0.5 2 2 1 2 1 0 0 -"
            );
    }
}
