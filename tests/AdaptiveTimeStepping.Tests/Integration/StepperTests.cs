using CsCheck;

namespace AdaptiveTimeStepping.Tests;

public class StepperTests
{
    private static readonly LinearProblem Decay = Manufactured.Scalar(1, 1);

    [Theory]
    [MemberData(nameof(Catalog.Names), MemberType = typeof(Catalog))]
    public void Output_times_and_the_stepper_read_the_same_interpolant_as_the_dense_solution(string scheme)
    {
        LinearProblem problem = Manufactured.Problem(
            scheme == "laguerre" ? TimeDependence.Constant : TimeDependence.Separable
        );
        var options = new SolverOptions { Scheme = Catalog.Scheme(scheme), RelativeTolerance = 1e-4 };
        double[] times = [0.77, 0, 0.123, 1],
            between = new double[3];
        Solution dense = problem.Solve(0, 1, options),
            sparse = problem.Solve(0, 1, options with { OutputTimes = times });
        using var stepper = new Stepper(problem, 0, 1, options);
        while (stepper.Time < 0.77 && stepper.Step()) { }

        stepper.Interpolate(0.77, between);

        sparse.Times.Should().Equal(0, 0.123, 0.77, 1);
        times.Max(t => Manufactured.Distance(dense.StateAt(t), sparse.StateAt(t))).Should().BeLessThan(1e-13);
        between.Should().Equal(sparse.StateAt(0.77));
        sparse
            .Invoking(s => s.StateAt(0.5))
            .Should()
            .Throw<ArgumentOutOfRangeException>()
            .WithMessage("*0.5*OutputTimes*nearest is 0.77*");
    }

    [Fact]
    public void Fixed_steps_are_counted_exactly_and_land_on_the_end() =>
        Gen.Select(Gen.Double[1e-3, 1e3], Gen.Int[1, 500])
            .Check(50, sample =>
            {
                (double end, int steps) = sample;
                Solution solution = Decay.Solve(0, end, Catalog.Fixed("euler", end / steps));
                (solution.Statistics.AcceptedSteps, solution.Statistics.Factorizations, solution.End)
                    .Should()
                    .Be((steps, 1, end));
            });

    [Fact]
    public void Steps_stop_at_breakpoints_and_respect_the_largest_step() =>
        Gen.Select(Gen.Double[-1, 2].Array[0, 6], Gen.Double[0.01, 1])
            .Check(40, sample =>
            {
                (double[] breakpoints, double maxStep) = sample;
                Solution solution = Decay.Solve(
                    0,
                    1,
                    new SolverOptions { Breakpoints = breakpoints, MaxStep = maxStep }
                );

                breakpoints
                    .Where(t => t is > 0 and < 1 && !solution.Times.Any(time => Math.Abs(time - t) < 1e-14))
                    .Should()
                    .BeEmpty();
                solution
                    .Times.Zip(solution.Times.Skip(1), (a, b) => b - a)
                    .Max()
                    .Should()
                    .BeLessThanOrEqualTo(maxStep * (1 + 1e-8));
                solution.ComponentAt(0, 1).Should().BeApproximately(Math.Exp(-1), 1e-5);
            });

    [Fact]
    public void AdvanceTo_lands_exactly()
    {
        using var stepper = new Stepper(Decay, 1, 2);
        foreach (double time in new[] { 1, 1.1, 1.1, 1.7, 2 })
        {
            stepper.IsFinished.Should().BeFalse();
            stepper.AdvanceTo(time);
            stepper.Time.Should().Be(time);
            stepper.State[0].Should().BeApproximately(Math.Exp(1 - time), 1e-5);
        }

        (stepper.IsFinished, stepper.Step()).Should().Be((true, false));
    }

    [Fact]
    public void Progress_rises_to_one()
    {
        var reports = new Reports();
        Decay.Solve(0, 1, Catalog.Fixed("euler", 1e-4) with { Progress = reports });

        reports
            .Select(report => report.Fraction)
            .Should()
            .BeInAscendingOrder()
            .And.HaveCountLessThanOrEqualTo(1001)
            .And.HaveCountGreaterThan(500);
        reports[^1].Should().Be(new SolverProgress(1, 1, 10_000));
    }

    [Fact]
    public void An_algebraic_unknown_starts_consistent_and_stays_so()
    {
        var problem = new LinearProblem(new TridiagonalOperator([-1], [1, 1], [0]), [1, 7])
        {
            Mass = new DiagonalOperator([1, 0]),
        };
        Solution solution = problem.Solve(0, 1);

        solution.ComponentAt(1, 0).Should().BeApproximately(1, 1e-14);
        solution.ComponentAt(1, 0.37).Should().BeApproximately(Math.Exp(-0.37), 1e-5);
        problem
            .Invoking(p => p.Solve(0, 1, new SolverOptions { Scheme = new CrankNicolson() }))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*singular mass*");
    }

    private sealed class Reports : List<SolverProgress>, IProgress<SolverProgress>
    {
        public void Report(SolverProgress value) => Add(value);
    }
}
