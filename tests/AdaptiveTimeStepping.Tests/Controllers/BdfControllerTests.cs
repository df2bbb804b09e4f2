namespace AdaptiveTimeStepping.Tests;

/// <summary>The rules of the controller, on a scheme whose error estimates are dictated.</summary>
public class BdfControllerTests
{
    [Theory]
    [InlineData(1 / 16.1, 2)]
    [InlineData(1 / 15.9, 1)]
    [InlineData(0.49, 1)]
    [InlineData(0.51, 0.9)]
    [InlineData(1, 0.7937)]
    public void At_order_two_the_step_doubles_only_when_the_error_is_16_times_too_small(double error, double ratio)
    {
        List<TimeStep> steps = Attempts(2, 2, 2, (_, _) => error);
        (steps[1].Size / steps[0].Size).Should().BeApproximately(ratio, 1e-4);
    }

    [Fact]
    public void Start_up_doubles_the_step_and_raises_the_order()
    {
        List<TimeStep> steps = Attempts(1, 5, 6, (_, order) => 0.4 * Math.Pow(0.1, order));

        steps.Select(step => step.Order).Should().Equal(1, 1, 2, 3, 4, 5);
        steps.Select(step => step.Size / steps[0].Size).Should().Equal(1, 1, 2, 4, 8, 16);
    }

    [Fact]
    public void Rejections_shrink_by_the_estimate_then_by_four_and_end_at_order_one()
    {
        List<TimeStep> steps = Attempts(1, 5, 9, (attempt, order) =>
            attempt is >= 5 and < 8 ? 4 * Math.Pow(0.1, order - 5) : 0.4 * Math.Pow(0.1, order)
        );

        steps[5..].Select(step => step.Order).Should().Equal(5, 5, 5, 1);
        (steps[6].Size / steps[5].Size).Should().BeApproximately(0.9 * Math.Pow(8.0001, -1.0 / 6), 1e-12);
        (steps[7].Size / steps[6].Size, steps[8].Size / steps[7].Size).Should().Be((0.25, 0.25));
    }

    [Fact]
    public void The_order_rises_only_after_order_plus_two_equal_steps()
    {
        List<TimeStep> steps = Attempts(1, 5, 9, (attempt, order) => attempt == 0
                ? 2
                : order switch
                {
                    1 => 0.45,
                    2 => 0.1,
                    _ => 0.05,
                });
        steps[1..].Select(step => step.Order).Should().Equal(1, 1, 1, 2, 2, 2, 2, 3);
    }

    [Fact]
    public void The_order_falls_when_the_scaled_derivatives_grow() =>
        Attempts(1, 5, 6, (attempt, order) => attempt < 4 ? 0.4 * Math.Pow(0.1, order) : 0.1 * order)
            .Select(step => step.Order)
            .Should()
            .Equal(1, 1, 2, 3, 4, 3);

    [Fact]
    public void The_tenth_rejection_gives_up() =>
        FluentActions
            .Invoking(() => Attempts(1, 5, 99, (_, _) => 5))
            .Should()
            .Throw<SolverException>()
            .Which.PartialSolution.Statistics.RejectedSteps.Should()
            .Be(9);

    private static List<TimeStep> Attempts(int minOrder, int maxOrder, int count, Func<int, int, double> error)
    {
        var scheme = new Dictated(minOrder, maxOrder, error);
        using var stepper = new Stepper(
            Manufactured.Scalar(1, 1),
            0,
            1,
            new SolverOptions { Scheme = scheme, Controller = new BdfController() }
        );
        while (scheme.Steps.Count < count && stepper.Step()) { }

        return scheme.Steps[..count];
    }

    private sealed class Dictated(int minOrder, int maxOrder, Func<int, int, double> error) : Scheme
    {
        public List<TimeStep> Steps { get; } = [];

        public override int Order => maxOrder;

        public override int MinOrder => minOrder;

        public override bool HasErrorEstimate => true;

        public override SchemeRun Start(ProblemRun problem) => new Run(Steps, error);

        private sealed class Run(List<TimeStep> steps, Func<int, int, double> error) : SchemeRun
        {
            public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
            {
                steps.Add(step);
                state.CopyTo(next);
            }

            public override double EstimateError() => EstimateError(steps[^1].Order);

            public override double EstimateError(int order) => error(steps.Count - 1, order);
        }
    }
}
