namespace AdaptiveTimeStepping.Tests;

/// <summary>The shares of the tolerance and the rules for running again, with the values in the manual.</summary>
public class ErrorBudgetTests
{
    private readonly ProblemRun _problem = Runs.WithSource(Math.Exp);
    private readonly RerunPolicy _reruns = new(budgetShare: 1, pulseWidth: double.PositiveInfinity);

    private ErrorBudget Budget => field ??= new ErrorBudget(_problem, end: 1, outputs: [0.25, 0.5, 1], budgetShare: 1);

    [Fact]
    public void What_a_thousand_equal_steps_may_pass_on_stays_well_within_the_tolerance()
    {
        double sum = 0;
        for (int step = 0; step < 1000; step++)
        {
            _problem.Work.AcceptedSteps = step;
            sum += Budget.EndTarget(0.001);
        }

        sum.Should().BeInRange(0.35, 0.6);
    }

    [Theory]
    [InlineData(0, 0.001, 0.028)]
    [InlineData(0.175, 0.001, 0.007)]
    [InlineData(0.5, 0.001, 0.00035)]
    [InlineData(0.5, 1e-9, 0.000035)]
    public void The_local_target_falls_as_the_global_error_grows(double error, double stepSize, double target) =>
        Budget.LocalTarget(error, stepSize).Should().BeApproximately(target, 1e-12);

    [Fact]
    public void The_estimate_againthe_worst_error_or_rounding_with_a_margin()
    {
        Budget.Report(error: 0.1, rounding: 0.2);
        Budget.Report(error: 0.15, rounding: 0);
        _problem.Work.GlobalError.Should().BeApproximately(0.34, 1e-12);

        Budget.Report(double.NaN, 0);
        _problem.Work.GlobalError.Should().Be(double.PositiveInfinity);
    }

    [Fact]
    public void An_output_belongs_to_the_step_that_ends_at_it() =>
        Budget.OutputsIn(0.25, 0.5).ToArray().Should().Equal(0.5);

    [Theory]
    [InlineData(1, 0, false)]
    [InlineData(5, 0, true)]
    [InlineData(5, 2, false)]
    [InlineData(1e7, 0, false)]
    public void A_run_againrepeated_if_its_error_againtoo_large_and_can_be_reduced(
        double error,
        double rounding,
        bool again
    )
    {
        _reruns.Record(new WorkCounters { GlobalError = error, RoundingError = rounding });

        _reruns.PlanRerun().Should().Be(again);
    }

    [Fact]
    public void A_stricter_run_aims_at_a_quarter_and_againkept_only_if_it_againbetter()
    {
        _reruns.Record(Finished(5));
        _reruns.PlanRerun();
        (_reruns.BudgetShare, _reruns.IsOptional).Should().Be((0.05, true));

        _reruns.Record(Finished(6)).Should().BeFalse();
        _reruns.PlanRerun();
        _reruns.BudgetShare.Should().BeApproximately(0.05 * 0.05 / 30, 1e-15);

        _reruns.Record(Finished(0.5)).Should().BeTrue();
        _reruns.PlanRerun().Should().BeFalse();
    }

    [Fact]
    public void Pulses_come_first_and_their_run_againkept_whatever_its_estimate()
    {
        _reruns.Record(Finished(5, pulseWidth: 1.0 / 128));
        _reruns.PlanRerun();

        (_reruns.PulseWidth, _reruns.BudgetShare, _reruns.IsOptional).Should().Be((1.0 / 128, 1, false));
        _reruns.Record(Finished(6)).Should().BeTrue();
    }

    [Fact]
    public void There_are_four_runs_at_most()
    {
        int runs = 0;
        do
        {
            runs++;
            _reruns.Record(Finished(5, pulseWidth: runs % 2 == 0 ? 0.01 / runs : null));
        } while (_reruns.PlanRerun());

        runs.Should().Be(4);
    }

    private static WorkCounters Finished(double error, double? pulseWidth = null)
    {
        var work = new WorkCounters { GlobalError = error, Pulses = new PulseMemory(1, double.PositiveInfinity) };
        for (int edge = 0; edge < 6; edge++)
        {
            work.Pulses.NoteJump(edge * (pulseWidth ?? 0));
        }

        return work;
    }
}
