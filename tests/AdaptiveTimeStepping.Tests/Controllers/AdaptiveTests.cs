namespace AdaptiveTimeStepping.Tests;

public class AdaptiveTests
{
    // The interpolant must meet the tolerance too, and its error is of the order of its degree + 1.
    [Theory]
    [InlineData("euler", 2)]
    [InlineData("cn", 2)]
    [InlineData("dg1", 3)]
    public void Step_doubling_takes_the_steps_that_the_local_order_predicts(string scheme, int localOrder)
    {
        double Steps(double tolerance) =>
            Manufactured
                .Problem(TimeDependence.Separable)
                .Solve(
                    0,
                    5,
                    new SolverOptions
                    {
                        Scheme = Catalog.Scheme(scheme),
                        RelativeTolerance = tolerance,
                        AbsoluteTolerance = tolerance,
                    }
                )
                .Statistics.AcceptedSteps;
        double coarse = Math.Pow(1e-2, localOrder),
            range = Math.Pow(20, localOrder);

        // The dead band lets a step be up to a fifth too short, so the tolerances lie far apart.
        (Math.Log(range) / Math.Log(Steps(coarse / range) / Steps(coarse))).Should().BeApproximately(localOrder, 0.2);
    }

    [Theory]
    [InlineData("euler")]
    [InlineData("cn")]
    [InlineData("dg1")]
    public void Step_doubling_keeps_the_true_local_error_near_the_tolerance(string scheme)
    {
        const double Tolerance = 1e-6;
        Solution solution = Manufactured
            .Scalar(1, 1)
            .Solve(
                0,
                3,
                new SolverOptions
                {
                    Scheme = Catalog.Scheme(scheme),
                    RelativeTolerance = 1e-14,
                    AbsoluteTolerance = Tolerance,
                }
            );

        double worst = solution
            .Times.Zip(solution.Times.Skip(1), (from, to) =>
                Enumerable
                    .Range(1, 16)
                    .Max(j =>
                        Math.Abs(
                            solution.ComponentAt(0, from + (j * (to - from) / 16))
                                - (solution.ComponentAt(0, from) * Math.Exp(-j * (to - from) / 16))
                        )
                    )
            )
            .Max();

        worst.Should().BeInRange(Tolerance / 10, Tolerance);
    }

    [Theory]
    [MemberData(nameof(Catalog.Names), MemberType = typeof(Catalog))]
    public void On_rough_data_the_error_is_at_most_the_sum_of_the_local_tolerances(string scheme)
    {
        const double Tolerance = 1e-6;
        var rod = new Rod(200, Rod.Box);
        Solution solution = rod.Problem.Solve(
            0,
            0.1,
            new SolverOptions
            {
                Scheme = Catalog.Scheme(scheme),
                RelativeTolerance = Tolerance,
                AbsoluteTolerance = Tolerance,
            }
        );

        foreach (double t in new[] { 1e-6, 1e-4, 0.0123, 0.1 })
        {
            rod.Error(solution, t).Should().BeLessThan(2 * Tolerance * solution.Times.Count(time => time <= t));
        }

        solution.Statistics.RejectedSteps.Should().BeLessThan(solution.Statistics.AcceptedSteps / 4);
    }

    [Fact]
    public void Bdf_reaches_a_tight_tolerance_in_few_steps_and_fewer_factorisations()
    {
        var rod = new Rod(1000, Rod.Box);
        Solution solution = rod.Problem.Solve(
            0,
            0.1,
            new SolverOptions
            {
                Scheme = new Bdf(),
                RelativeTolerance = 1e-8,
                AbsoluteTolerance = 1e-8,
            }
        );

        rod.Error(solution, 0.05).Should().BeLessThan(1e-7);
        solution.Statistics.AcceptedSteps.Should().BeLessThan(600);
        solution.Statistics.Factorizations.Should().BeLessThan(solution.Statistics.AcceptedSteps / 5);
        solution
            .Statistics.LinearSolves.Should()
            .Be(solution.Statistics.AcceptedSteps + solution.Statistics.RejectedSteps);
    }

    [Fact]
    public void The_default_method_does_not_ring()
    {
        Solution solution = new Rod(1000, _ => 50).Problem.Solve(0, 0.01);

        solution.ComponentAt(9, 0.01).Should().BeApproximately(2.81860, 1e-3);
        foreach (double t in new[] { 1e-7, 1e-5, 1e-3, 0.01 })
        {
            solution.StateAt(t).Should().OnlyContain(u => u > 0 && u < 50.005);
        }
    }

    [Theory]
    [InlineData("euler")]
    [InlineData("dg1")]
    [InlineData("bdf")]
    public void A_run_from_rest_finds_its_own_scale(string scheme)
    {
        Solution solution = Manufactured
            .Scalar(1, 0, t => 1e-12 * t)
            .Solve(0, 1, new SolverOptions { Scheme = Catalog.Scheme(scheme) });
        (solution.ComponentAt(0, 1) * 1e12).Should().BeApproximately(Math.Exp(-1), scheme == "euler" ? 1e-3 : 1e-5);
    }

    [Fact]
    public void Bdf_starts_from_rest_under_a_ramp_at_a_tight_tolerance()
    {
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 10_000))
        {
            Left = Boundary.Dirichlet(t => t),
            Right = Boundary.Dirichlet(0),
        };

        // Once the transient has gone, u = t (1 − x) − x (1 − x)(2 − x)/6.
        rod.Solve(
                0,
                3,
                new SolverOptions
                {
                    Scheme = new Bdf(),
                    RelativeTolerance = 1e-9,
                    OutputTimes = [3],
                }
            )
            .ValueAt(0.5, 3)
            .Should()
            .BeApproximately(1.5 - 0.0625, 1e-8);
    }

    [Fact]
    public void Pairings_that_cannot_work_are_refused_with_one_that_can()
    {
        LinearProblem problem = Manufactured.Scalar(1, 1);
        problem
            .Invoking(p =>
                p.Solve(0, 1, new SolverOptions { Scheme = new CrankNicolson(), Controller = new BdfController() })
            )
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*no error estimate*BdfController with Bdf*");
        problem
            .Invoking(p =>
                p.Solve(0, 1, new SolverOptions { Scheme = new Bdf(), Controller = new StepDoublingController() })
            )
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*not a one-step scheme*BackwardEuler*");
    }
}
