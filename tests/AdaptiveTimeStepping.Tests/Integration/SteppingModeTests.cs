using CsCheck;

namespace AdaptiveTimeStepping.Tests;

public class SteppingModeTests
{
    private static readonly LinearProblem Decay = Manufactured.Scalar(1, 1);
    private static readonly Gen<double[]> Outputs = Gen.Double[0, 1]
        .Array[1, 40]
        .Select(times => times.Append(0).Order().ToArray());

    [Fact]
    public void Free_steps_ignore_the_outputs() =>
        Outputs.Check(20, outputs =>
            Ends(new SolverOptions { OutputTimes = outputs })
                .Should()
                .Equal(Ends(new SolverOptions { OutputTimes = [1] }))
        );

    [Fact]
    public void Strict_steps_end_at_every_output() =>
        Outputs.Check(20, outputs =>
            Ends(new SolverOptions { OutputTimes = outputs, Stepping = SteppingMode.Strict })
                .Should()
                .Contain(outputs.Where(t => t > 0).Append(1))
        );

    [Fact]
    public void Intermediate_steps_end_in_every_interval_and_are_fewer_than_strict_ones()
    {
        var options = new SolverOptions
        {
            Stepping = SteppingMode.Intermediate,
            Controller = new FixedStepController(0.07),
        };
        Outputs.Check(20, outputs =>
        {
            double[] ends = Ends(options with { OutputTimes = outputs });
            outputs
                .Distinct()
                .Zip(outputs.Distinct().Skip(1))
                .Where(interval => !ends.Any(t => t > interval.First && t <= interval.Second))
                .Should()
                .BeEmpty();
        });
        Ends(options with { OutputTimes = [0.25, 0.5, 0.75] }).Should().HaveCount(15);
        Ends(options with { OutputTimes = [0.25, 0.5, 0.75], Stepping = SteppingMode.Strict }).Should().HaveCount(16);
    }

    [Fact]
    public void Manual_steps_follow_a_list_or_a_function()
    {
        Ends(new SolverOptions { Controller = new ManualStepController([0, 0.1, 0.3, 0.35]), Breakpoints = [0.2] })
            .Should()
            .Equal([0.1, 0.2, 0.3, 0.35, 1], (a, b) => Math.Abs(a - b) < 1e-15);
        Ends(new SolverOptions { Controller = new ManualStepController(t => t + 0.125) })
            .Should()
            .Equal(0.125, 0.375, 0.875, 1);
        FluentActions
            .Invoking(() => new ManualStepController([0, 2, 1]))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*times[2] is 1*");
    }

    [Fact]
    public void A_mode_that_needs_outputs_says_so() =>
        FluentActions
            .Invoking(() => Ends(new SolverOptions { Stepping = SteppingMode.Strict }))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*needs OutputTimes*");

    private static double[] Ends(SolverOptions options) =>
        [
            .. Decay
                .Solve(0, 1, options with { Scheme = new Bdf(), KeepLog = true })
                .Log.Where(record => record.Outcome == StepOutcome.Accepted)
                .Select(record => record.Time),
        ];
}
