namespace AdaptiveTimeStepping.Tests;

public class GlobalErrorTests
{
    [Fact]
    public void On_random_problems_the_tolerance_is_delivered_and_the_estimate_is_near_the_error()
    {
        Trial[] trials = [.. Enumerable.Range(1, 30).Select(seed => new RandomProblem(seed).Run())];
        Trial[] measurable = [.. trials.Where(trial => trial.IsAboveRounding)];

        trials.Should().OnlyContain(trial => trial.SaysMet && trial.Error <= 1);
        measurable.Length.Should().BeGreaterThan(15);
        measurable
            .Count(trial => Math.Abs(Math.Log10(trial.Estimate / trial.Error)) > 1)
            .Should()
            .BeLessThanOrEqualTo(measurable.Length / 20);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_tolerance_below_rounding_is_reported_with_the_accuracy_reached(bool isConstant)
    {
        var rod = new Rod(200, Rod.Box);
        LinearProblem problem = isConstant
            ? rod.Problem
            : new LinearProblem(
                TimeOperator.General(199, _ => rod.Problem.Stiffness.Terms[0].Matrix),
                rod.Problem.Initial
            );

        Solution solution = problem.Solve(
            0,
            0.1,
            new SolverOptions
            {
                RelativeTolerance = 1e-18,
                AbsoluteTolerance = 1e-18,
                OutputTimes = [0.1],
            }
        );

        solution.MeetsTolerance.Should().BeFalse();
        rod.Error(solution, 0.1)
            .Should()
            .BeLessThan(1e-11)
            .And.BeLessThan(10 * 1e-18 * solution.GlobalErrorEstimate.Value);
    }

    [Fact]
    public void Growth_that_amplifies_early_errors_is_met_by_a_stricter_run_or_reported()
    {
        // u = cos t solves u′ = 15 (u − cos t) − sin t, whose other solutions grow as e¹⁵ᵗ.
        var problem = new LinearProblem(new DiagonalOperator([-15]), [1])
        {
            Source = RightHandSide.General(1, (t, f) => f[0] = (-15 * Math.Cos(t)) - Math.Sin(t)),
        };
        var options = new SolverOptions { RelativeTolerance = 1e-4, AbsoluteTolerance = 1e-4 };
        double Error(Solution solution) =>
            Math.Abs(solution.ComponentAt(0, solution.End) - Math.Cos(solution.End))
            / (1e-4 * (1 + Math.Abs(Math.Cos(solution.End))));
        Solution brief = problem.Solve(0, 0.6, options);
        Solution hopeless = problem.Solve(0, 3, options);

        (brief.MeetsTolerance, hopeless.MeetsTolerance).Should().Be((true, false));
        Error(brief).Should().BeLessThan(1);
        Error(hopeless).Should().BeGreaterThan(1);
    }

    [Fact]
    public void A_stricter_run_that_changes_little_is_followed_by_a_much_stricter_one()
    {
        // u = cos t again, with other solutions that grow as e¹⁷ᵗ.
        var problem = new LinearProblem(new DiagonalOperator([-17]), [1])
        {
            Source = RightHandSide.General(1, (t, f) => f[0] = (-17 * Math.Cos(t)) - Math.Sin(t)),
        };
        var options = new SolverOptions
        {
            RelativeTolerance = 9.9e-4,
            AbsoluteTolerance = 9.9e-4,
            OutputTimes = [0.64],
        };

        Solution solution = problem.Solve(0, 0.64, options);

        solution.MeetsTolerance.Should().BeTrue();
        solution.ComponentAt(0, 0.64).Should().BeApproximately(Math.Cos(0.64), 9.9e-4 * (1 + Math.Cos(0.64)));
    }

    [Fact]
    public void A_scheme_of_the_users_choice_claims_nothing() =>
        Manufactured
            .Scalar(1, 1)
            .Solve(0, 1, new SolverOptions { Scheme = new Bdf() })
            .MeetsTolerance.Should()
            .BeNull();
}
