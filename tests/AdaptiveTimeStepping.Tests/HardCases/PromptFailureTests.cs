using static AdaptiveTimeStepping.Tests.HardCase;

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// Each kind of failure names its cause and time, and leaves a solution that is right as far as it goes.
/// </summary>
public class PromptFailureTests
{
    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void Faulty_data_end_the_run_just_before_the_fault(string method)
    {
        Check(
            Warm with
            {
                Source = SineTimes(t => t < 0.2 ? 0 : double.NaN),
            },
            With(method),
            FailureCause.InvalidData,
            "*NaN*"
        );
        Check(
            Warm with
            {
                Left = Boundary.Dirichlet(t => t < 0.2 ? 0 : throw new FormatException("No such row.")),
            },
            With(method),
            FailureCause.CallbackException,
            "*FormatException: No such row*"
        );

        void Check(Diffusion1D rod, SolverOptions options, FailureCause cause, string message)
        {
            SolverException failure = Failure(rod, options);

            failure.Cause.Should().Be(cause);
            failure.Message.Should().Match(message).And.Match("*stopped at t = 0.*");
            failure.Time.Should().BeInRange(0.15, 0.21);
            ((Solution1D)failure.PartialSolution).ValueAt(0.5, 0.1).ShouldBe(Math.Exp(-0.1 * Rate), method);
        }
    }

    [Fact]
    public void An_early_fault_that_a_look_ahead_meets_leaves_the_solution_before_it()
    {
        SolverException stepped = Failure(
            Warm with
            {
                Reaction = Coefficient.OfTime(t => t < 0.02 ? 1 : double.NaN),
            },
            With("default")
        );
        SolverException fromRest = Failure(
            Cold with
            {
                Source = SineTimes(t => t < 0.005 ? 1 : double.NaN),
            },
            With("default")
        );

        ((Solution1D)stepped.PartialSolution).ValueAt(0.5, 0.015).ShouldBe(Math.Exp(-0.015 * (Rate + 1)), "default");
        ((Solution1D)fromRest.PartialSolution)
            .ValueAt(0.5, 0.004)
            .ShouldBe((1 - Math.Exp(-0.004 * Rate)) / Rate, "default");
    }

    [Theory]
    [MemberData(nameof(Catalog.Methods), MemberType = typeof(Catalog))]
    public void Growth_ends_where_the_doubles_do(string method)
    {
        SolverException failure = Failure(
            Warm with
            {
                Reaction = -2000,
            },
            With(method) with
            {
                RelativeTolerance = 1e-4,
                OutputTimes = [1],
            }
        );

        failure.Cause.Should().Be(FailureCause.BlowUp);
        failure.Time.Should().BeApproximately(Math.Log(double.MaxValue) / (2000 - Rate), 0.01);
    }

    [Theory]
    [InlineData("default")]
    [InlineData("bdf")]
    [InlineData("dg1")]
    public void A_pole_and_a_vanishing_capacity_are_told_apart(string method)
    {
        SolverException pole = Failure(
            Warm with
            {
                Reaction = Coefficient.OfTime(t => -2 / (Math.Abs(0.6 - t) + 1e-300)),
            },
            With(method)
        );
        SolverException singular = Failure(
            new Diffusion1D(Warm.Grid) { Capacity = Coefficient.OfTime(t => t < 0.6 ? 1 : 0), Source = 1 },
            With(method)
        );

        (pole.Cause, singular.Cause).Should().Be((FailureCause.StepUnderflow, FailureCause.SingularMatrix));
        new[] { pole.Time, singular.Time }.Should().OnlyContain(time => Math.Abs(time - 0.6) < 1e-6);
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void The_step_limit_and_cancellation_end_a_long_run(string method)
    {
        using var source = new CancellationTokenSource();
        int calls = 0;
        double Hum(double t)
        {
            if (++calls == 5000)
            {
                source.Cancel();
            }

            return 1e4 * Math.Sin(1e5 * t);
        }

        Diffusion1D rod = Warm with { Source = SineTimes(Hum) };

        rod.Invoking(r => r.Solve(0, 1, With(method) with { CancellationToken = source.Token }))
            .Should()
            .Throw<SolverCanceledException>();
        calls.Should().BeLessThan(10_000);
        Failure(rod, With(method) with { StepLimit = 20 })
            .Message.Should()
            .Match("*limit of 20 steps*Raise StepLimit*");
    }

    private static SolverException Failure(Diffusion1D rod, SolverOptions options) =>
        rod.Invoking(r => r.Solve(0, 1, options)).Should().Throw<SolverException>().Which;
}
