using static AdaptiveTimeStepping.Tests.NonlinearCases;

namespace AdaptiveTimeStepping.Tests;

public class NewtonTests
{
    [Fact]
    public void The_log_counts_what_the_statistics_count()
    {
        Solution solution = Hot(20).Solve(0, 0.5, Within(1e-5, "bdf") with { KeepLog = true });

        SolverStatistics work = solution.Statistics;
        work.NewtonIterations.Should().BeGreaterThanOrEqualTo(work.AcceptedSteps);
        solution.Log[^1].NewtonIterations.Should().Be(work.NewtonIterations);
        solution.Log[^1].Jacobians.Should().Be(work.Jacobians);
        solution.Log.Count(record => record.Outcome == StepOutcome.Rejected).Should().Be(work.RejectedSteps);
        solution.Log.ToString().Should().ContainAll("Newton", "Jac", "NLfail");
    }

    [Fact]
    public void A_Jacobian_serves_several_steps()
    {
        SolverStatistics work = Decay().Solve(0, 1, Within(1e-8, "bdf")).Statistics;

        work.Jacobians.Should().BeInRange(1, work.AcceptedSteps / 3);
    }

    [Fact]
    public void A_smaller_tolerance_factor_takes_more_iterations()
    {
        static long Iterations(double factor) =>
            Hot(20)
                .Solve(0, 0.5, Catalog.Fixed("euler", 0.01) with { NewtonToleranceFactor = factor })
                .Statistics.NewtonIterations;

        Iterations(1e-4).Should().BeGreaterThan(Iterations(1));
    }

    [Fact]
    public void A_fixed_step_is_cut_when_the_iteration_fails()
    {
        // Backward Euler on u′ = u² has a solution only for steps up to 1/(4u).
        Solution1D solution = Lump(U * U, 1).Solve(0, 0.4, Catalog.Fixed("euler", 0.4) with { KeepLog = true });

        solution.Statistics.RejectedSteps.Should().Be(0);
        solution
            .Statistics.NonlinearFailures.Should()
            .BePositive()
            .And.Be(solution.Log.Count(record => record.Outcome == StepOutcome.NonlinearFailed));
        double expected = solution
            .Log.Where(record => record.Outcome == StepOutcome.Accepted)
            .Aggregate(1.0, (u, record) => 2 * u / (1 + Math.Sqrt(1 - (4 * record.StepSize * u))));
        solution.ValueAt(0, 0.4).Should().BeApproximately(expected, 1e-3);
    }

    [Fact]
    public void A_low_iteration_limit_cuts_more_steps()
    {
        static int Failures(int limit) =>
            Hot(10)
                .Solve(0, 0.1, Catalog.Fixed("euler", 0.05) with { NewtonIterationLimit = limit })
                .Statistics.NonlinearFailures;

        Failures(3).Should().BeGreaterThan(Failures(50));
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void A_linear_problem_takes_no_iteration(string scheme)
    {
        Diffusion1D linear = Lump(1, 0) with
        {
            Conductivity = Coefficient.Exp(Coefficient.OfSpace(x => x)),
            Reaction = 1,
        };

        Solution solution = linear.Solve(0, 1, Within(1e-3, scheme) with { KeepLog = true });

        solution.Statistics.NewtonIterations.Should().Be(0);
        solution.Statistics.Jacobians.Should().Be(0);
        solution.Log.ToString().Should().NotContainAny("Newton", "Jac", "NLfail");
    }

    [Theory]
    [InlineData("default")]
    [InlineData("bdf")]
    [InlineData("dg1")]
    [InlineData("cn")]
    public void Blow_up_is_named_with_its_place_and_time(string scheme)
    {
        // Without conduction, u = 1/(1/u₀ − t) at each node.
        Diffusion1D equation = Lump(U * U, 0) with { Conductivity = 0, Initial = x => 1 - Math.Abs(x - 0.75) };

        SolverException failure = equation
            .Invoking(e => e.Solve(0, 2, Within(1e-5, scheme)))
            .Should()
            .Throw<SolverException>()
            .Which;

        failure.Cause.Should().Be(FailureCause.BlowUp, failure.Message);
        failure.Message.Should().Contain("x = 0.75");
        failure.Time.Should().BeApproximately(1, 2e-3);
        failure
            .PartialSolution.Should()
            .BeOfType<Solution1D>()
            .Which.ValueAt(0.75, 0.5)
            .Should()
            .BeApproximately(2, 2e-3);
    }

    [Fact]
    public void A_conductivity_that_turns_negative_is_named()
    {
        Diffusion1D equation = Lump(1, 0) with { Conductivity = 1 - U };

        SolverException failure = equation.Invoking(e => e.Solve(0, 2)).Should().Throw<SolverException>().Which;

        failure.Message.Should().ContainAll("Conductivity", "x = ");
        failure.Time.Should().BeApproximately(1, 1e-3);
    }

    [Fact]
    public void A_capacity_that_runs_out_is_named_with_its_place()
    {
        // The enthalpy u − u²/2 cannot pass 1/2.
        Diffusion1D equation = Lump(1, 0) with { Capacity = 1 - U };

        SolverException failure = equation.Invoking(e => e.Solve(0, 2)).Should().Throw<SolverException>().Which;

        failure.Time.Should().BeApproximately(0.5, 1e-3);
        failure.Message.Should().Contain("x = ");
    }

    [Fact]
    public void A_coefficient_that_is_undefined_at_the_start_is_named() =>
        Lump(Coefficient.Log(U), -1)
            .Invoking(e => e.Solve(0, 1))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*Source*");

    [Fact]
    public void An_iterate_under_a_root_that_turns_negative_does_not_end_the_run()
    {
        // Newton's first iterate for u + 10√u = 1, from 1, is −2/3.
        int outside = 0;
        var root = Coefficient.OfSolution(u =>
        {
            outside += u < 0 ? 1 : 0;
            return Math.Sqrt(u);
        });

        Solution1D solution = Lump(0.1 - root, 1).Solve(0, 100, Catalog.Fixed("euler", 10));

        outside.Should().BePositive();
        solution.ValueAt(0, 100).Should().BeApproximately(0.01, 1e-6);
    }

    [Fact]
    public void A_root_may_start_from_zero_where_its_slope_is_infinite()
    {
        // u′ = 1 − √u reaches 1/4 at t = 2 ln 2 − 1.
        double end = (2 * Math.Log(2)) - 1;

        Lump(1 - Coefficient.Sqrt(U), 0)
            .Solve(0, end, Within(1e-6))
            .ValueAt(0, end)
            .Should()
            .BeApproximately(0.25, 2e-6);
    }

    [Fact]
    public void An_exception_from_a_lambda_is_kept()
    {
        Diffusion1D equation = Lump(Coefficient.OfSolution(u => u < 1 ? 1 : throw new FormatException()), 0);

        equation
            .Invoking(e => e.Solve(0, 2))
            .Should()
            .Throw<SolverException>()
            .Where(failure => failure.Cause == FailureCause.CallbackException)
            .WithInnerException<FormatException>();
    }
}
