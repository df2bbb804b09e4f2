using CsCheck;

namespace AdaptiveTimeStepping.Tests;

// The step counts come from an independent computation of Vabishchevich's (3.10), by banded solves and again in the
// sine basis.
public class ForwardBackwardTests
{
    [Theory]
    [InlineData("sine", 0.1, 228)]
    [InlineData("hat", 0.1, 546)]
    [InlineData("one", 0.1, 2127)]
    [InlineData("sine", 1, 80)]
    [InlineData("sine", 1 / 2.0, 110)]
    [InlineData("sine", 1 / 4.0, 123)]
    [InlineData("sine", 1 / 8.0, 195)]
    [InlineData("sine", 1 / 16.0, 312)]
    [InlineData("sine", 1 / 32.0, 552)]
    [InlineData("sine", 1 / 64.0, 997)]
    [InlineData("sine", 1 / 128.0, 1916)]
    [InlineData("sine", 1 / 256.0, 3717)]
    public void The_model_problem_takes_the_computed_steps_with_one_solve_each(string data, double tolerance, int steps)
    {
        SolverStatistics work = Switched(data).Solve(0, 0.1, Options(tolerance)).Statistics;
        ((double)work.AcceptedSteps).Should().BeApproximately(steps, 0.02 * steps);
        (work.Scheme, work.RejectedSteps, work.LinearSolves).Should().Be(("BackwardEuler", 0, work.AcceptedSteps));
    }

    [Theory]
    [InlineData(0.1, 150)]
    [InlineData(0.01, 1354)]
    public void The_periodic_source_takes_the_computed_steps(double tolerance, int steps)
    {
        Diffusion1D rod = Model(Rod.Sine, 0, Coefficient.OfTime(t => double.CosPi(40 * t)));
        ((double)rod.Solve(0, 0.1, Options(tolerance)).Statistics.AcceptedSteps)
            .Should()
            .BeApproximately(steps, 0.02 * steps);
    }

    [Fact]
    public void Incompatible_data_hold_the_least_step_until_0_000856() =>
        Switched("one")
            .Solve(0, 0.1, Options(0.1))
            .ForwardBackwardTerms()
            .First(step => step.StepSize > 1e-6)
            .Time.Should()
            .BeApproximately(0.000856, 1e-15);

    [Fact]
    public void The_terms_are_those_of_the_text_for_a_changing_mass()
    {
        var problem = new LinearProblem(TimeOperator.Scaled(t => 2 + (5 * t), new DiagonalOperator([1])), [1])
        {
            Mass = TimeOperator.Scaled(t => 3 + t, new DiagonalOperator([1])),
            Source = RightHandSide.Scaled(Math.Cos, [1]),
        };
        Solution solution = problem.Solve(0, 1, Options(0.01));
        IReadOnlyList<StepTerms> terms = solution.ForwardBackwardTerms();
        (StepTerms last, StepTerms step) = (terms[39], terms[40]);
        double t = step.Time,
            ahead = t + (1.5 * last.StepSize),
            y = solution.ComponentAt(0, t);
        static double A(double t) => (2 + (5 * t)) / (3 + t);
        static double F(double t) => Math.Cos(t) / (3 + t);

        terms.Count.Should().Be(solution.Statistics.AcceptedSteps);
        step.OperatorChange.Should().BeApproximately(Math.Abs((A(ahead) - A(t)) * y) / 1.5, 1e-13);
        step.SourceChange.Should().BeApproximately(Math.Abs(F(ahead) - F(t)) / 1.5, 1e-13);
        step.SolutionChange.Should()
            .BeApproximately(Math.Abs(A(ahead) * (y - solution.ComponentAt(0, last.Time))), 1e-13);
    }

    [Theory]
    [InlineData("euler", 4)]
    [InlineData("cn", 2)]
    public void Step_doubling_acts_as_a_larger_tolerance(string scheme, double factor) =>
        Switched("sine")
            .Solve(0, 0.1, Options(0.1, scheme, ExplicitEstimate.StepDoubling))
            .Times.Should()
            .Equal(Switched("sine").Solve(0, 0.1, Options(factor * 0.1, scheme)).Times);

    [Theory]
    [InlineData("euler", TimeDependence.Constant, 1)]
    [InlineData("euler", TimeDependence.General, 1)]
    [InlineData("cn", TimeDependence.Constant, 2)]
    [InlineData("cn", TimeDependence.Separable, 2)]
    public void The_error_follows_the_tolerance_at_the_work_of_the_order(
        string scheme,
        TimeDependence dependence,
        int order
    )
    {
        Solution Solve(int n) => Manufactured.Problem(dependence).Solve(0, 1, Options(1.0 / n, scheme));
        int coarse = order == 1 ? 100 : 100_000;
        Manufactured.Error(Solve(coarse), 1).Should().BeLessThan(1.0 / coarse);
        Convergence.ShouldHaveOrder(1, coarse, n => Manufactured.Error(Solve(n), 1));
        Convergence.ShouldHaveOrder(1.0 / order, coarse, n => 1.0 / Solve(n).Statistics.AcceptedSteps);
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(1, 2)]
    public void The_round_trip_misses_by_one_order_less_when_the_data_change(double drift, int order) =>
        Convergence.ShouldHaveOrder(order, 100, n =>
        {
            var options = new SolverOptions
            {
                Controller = new ForwardBackwardController(1, 1.0 / n, 1.5)
                {
                    Estimate = ExplicitEstimate.SecondOrderRoundTrip,
                },
            };
            return Manufactured
                .Scalar(1, 1, t => drift * t)
                .Solve(0, 1, options)
                .ForwardBackwardTerms()[2]
                .SolutionChange;
        });

    [Theory]
    [InlineData("sine", 100, ExplicitEstimate.ForwardBackward)]
    [InlineData("sine", 1000, ExplicitEstimate.ForwardBackward)]
    [InlineData("hat", 1000, ExplicitEstimate.ForwardBackward)]
    [InlineData("one", 1000, ExplicitEstimate.ForwardBackward)]
    [InlineData("sine", 100, ExplicitEstimate.SecondOrderRoundTrip)]
    [InlineData("hat", 100, ExplicitEstimate.SecondOrderRoundTrip)]
    public void Crank_Nicolson_is_usable_on_stiff_problems(string data, int cells, ExplicitEstimate estimate)
    {
        var rod = new Rod(cells, Initial(data));
        Solution solution = rod.Problem.Solve(0, 0.1, Options(0.01, "cn", estimate) with { OutputTimes = [0.1] });
        rod.Error(solution, 0.1).Should().BeLessThan(0.01 * 0.1);
        solution.Statistics.AcceptedSteps.Should().BeLessThan(data == "sine" ? 100 : 5000);
        solution.Statistics.LinearSolves.Should().Be(solution.Statistics.AcceptedSteps);
    }

    [Theory]
    [InlineData("euler")]
    [InlineData("cn")]
    public void A_sliver_before_a_stop_costs_no_more_than_itself(string scheme)
    {
        LinearProblem problem = new Rod(100, Rod.Sine).Problem;
        Solution free = problem.Solve(0, 0.1, Options(0.05, scheme));
        Gen.Select(Gen.Int[3, free.Times.Count - 2], Gen.Double[3, 16])
            .Check(20, stop =>
            {
                using var stepper = new Stepper(problem, 0, 0.1, Options(0.05, scheme));
                stepper.AdvanceTo(free.Times[stop.Item1] + Math.Pow(10, -stop.Item2));
                stepper.AdvanceTo(0.1);
                stepper
                    .Solution.Statistics.AcceptedSteps.Should()
                    .BeLessThanOrEqualTo(free.Statistics.AcceptedSteps + 2);
            });
    }

    [Theory]
    [InlineData("euler")]
    [InlineData("cn")]
    public void A_state_at_rest_is_woken_by_a_jump_whether_declared_or_not(string scheme)
    {
        LinearProblem problem = Manufactured.Scalar(1, 0, t => t > 0.5 ? 1 : 0);
        problem.Solve(0, 1, Options(1e-3, scheme)).ComponentAt(0, 1).Should().BeApproximately(1 - Math.Exp(-0.5), 1e-3);
        problem
            .Solve(0, 1, Options(1e-3, scheme) with { Breakpoints = [0.5] })
            .ComponentAt(0, 1)
            .Should()
            .BeApproximately(1 - Math.Exp(-0.5), 1e-3);
    }

    [Theory]
    [InlineData(0, 1, 2, "tolerance")]
    [InlineData(1, double.NaN, 2, "minStep")]
    [InlineData(1, 1, 1, "maxGrowth")]
    public void Bad_settings_are_named(double tolerance, double minStep, double maxGrowth, string name) =>
        FluentActions
            .Invoking(() => new ForwardBackwardController(tolerance, minStep, maxGrowth))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName(name);

    [Fact]
    public void What_cannot_work_is_refused()
    {
        LinearProblem plain = Manufactured.Scalar(1, 1),
            algebraic = new(new DiagonalOperator([1, 1]), [1, 0]) { Mass = new DiagonalOperator([1, 0]) };
        plain
            .Invoking(p => p.Solve(0, 1, Options(1, "dg1")))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*BackwardEuler or CrankNicolson*");
        plain
            .Invoking(p => p.Solve(0, 1, Options(1, "euler", ExplicitEstimate.SecondOrderRoundTrip)))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*with CrankNicolson*");
        algebraic
            .Invoking(p => p.Solve(0, 1, Options(1)))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*singular mass*");
        plain.Invoking(p => p.Solve(0, 1).ForwardBackwardTerms()).Should().Throw<InvalidOperationException>();
    }

    private static SolverOptions Options(double tolerance, string scheme = null, ExplicitEstimate estimate = default) =>
        new()
        {
            Scheme = scheme is null ? null : Catalog.Scheme(scheme),
            Controller = new ForwardBackwardController(tolerance, 1e-6, 1.5) { Estimate = estimate },
        };

    private static Func<double, double> Initial(string data) =>
        data switch
        {
            "sine" => Rod.Sine,
            "hat" => Rod.Hat,
            _ => _ => 1,
        };

    private static Diffusion1D Switched(string data) =>
        Model(
            Initial(data),
            Coefficient.OfTime(t => t <= 0.075 ? 100 * t : 0),
            Coefficient.OfTime(t => t <= 0.05 ? 0 : 10 * Math.Exp(0.05 - t))
        );

    private static Diffusion1D Model(Func<double, double> initial, Coefficient reaction, Coefficient source) =>
        new(Grid1D.Uniform(0, 1, 100))
        {
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
            Initial = initial,
            Reaction = reaction,
            Source = source,
        };
}
