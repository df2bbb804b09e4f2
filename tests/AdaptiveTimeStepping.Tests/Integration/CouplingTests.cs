namespace AdaptiveTimeStepping.Tests;

public class CouplingTests
{
    private static readonly LinearProblem Decay = Manufactured.Scalar(1, 1);

    [Theory]
    [InlineData("default")]
    [InlineData("euler")]
    [InlineData("dg1")]
    public void Changing_an_input_or_the_state_keeps_the_factorisation(string method)
    {
        double heater = 0,
            content = 0;
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 200))
        {
            Left = Boundary.Flux(_ => heater),
            Initial = x => x - 0.5,
        };
        using Stepper1D stepper = rod.CreateStepper(
            0,
            2,
            (method == "default" ? new SolverOptions() : Catalog.Fixed(method, 1.0 / 64)) with
            {
                OutputTimes = [],
            }
        );
        for (int k = 1; k <= 32; k++)
        {
            heater = k % 3;
            stepper.Restart();
            if (k % 5 == 0)
            {
                stepper.SetState([.. stepper.State.ToArray().Select(u => u + 1)]);
                content++;
            }

            stepper.AdvanceTo(k / 16.0);
            stepper.Content().Should().BeApproximately(content += heater / 16, 1e-9);
        }

        stepper.Solution.Statistics.Factorizations.Should().Be(1);
    }

    [Theory]
    [MemberData(nameof(Catalog.Methods), MemberType = typeof(Catalog))]
    public void Doses_add_up_and_a_split_run_gives_each_once(string method)
    {
        var options = new SolverOptions
        {
            Scheme = Catalog.Scheme(method),
            RelativeTolerance = 1e-8,
            Doses = [new(0.1 + 0.2, [2]), new(0, [1]), new(0.3, u => u[0] += 1), new(-1, [9]), new(1, [9])],
        };
        double exact = (2 * Math.Exp(-1)) + (3 * Math.Exp(-0.7));
        Solution first = Decay.Solve(0, 0.3, options),
            whole = Decay.Solve(0, 1, options);

        whole.ComponentAt(0, 1).Should().BeApproximately(exact, 1e-5);
        whole.ComponentAt(0, 0.3).Should().BeApproximately(2 * Math.Exp(-0.3), 1e-5);
        first.Continue(1).ComponentAt(0, 1).Should().BeApproximately(exact, 1e-5);
        first.End.Should().Be(0.3);
    }

    [Fact]
    public void A_solution_that_kept_no_state_at_its_end_can_be_continued()
    {
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 20)) { Reaction = 1, Initial = _ => 1 };
        rod.Solve(0, 1, new SolverOptions { OutputTimes = [0.5] })
            .Continue(2)
            .Continue(3)
            .ValueAt(0.3, 3)
            .Should()
            .BeApproximately(Math.Exp(-3), 1e-7);
    }

    [Theory]
    [InlineData("default")]
    [InlineData("bdf")]
    public void Streamed_outputs_arrive_in_order_and_are_not_kept(string method)
    {
        double[] times = [.. Enumerable.Range(0, 101).Select(k => k / 100.0)];
        List<(double Time, double Value)> seen = [];

        Solution solution = Decay.Solve(
            0,
            1,
            new SolverOptions
            {
                Scheme = Catalog.Scheme(method),
                OutputTimes = times,
                OnOutput = (t, u) => seen.Add((t, u[0])),
                MemoryLimit = 100,
            }
        );

        seen.Select(output => output.Time).Should().Equal(times);
        seen.Should().OnlyContain(output => Math.Abs(output.Value - Math.Exp(-output.Time)) < 1e-5);
        solution.Times.Should().Equal(1);
    }

    [Theory]
    [MemberData(nameof(Catalog.Methods), MemberType = typeof(Catalog))]
    public void An_undeclared_jump_late_in_a_run_is_found_and_crossed(string method)
    {
        const double Jump = 123456.789;
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 400))
        {
            Left = Boundary.Dirichlet(t => t < Jump ? 0 : 1),
            Right = Boundary.Dirichlet(0),
        };
        double exact =
            0.5
            - Enumerable
                .Range(1, 9)
                .Sum(k => 2 / (k * Math.PI) * double.SinPi(k / 2.0) * Math.Exp(-0.1 * Math.Pow(k * Math.PI, 2)));

        rod.Solve(0, Jump + 0.1, new SolverOptions { Scheme = Catalog.Scheme(method) })
            .ValueAt(0.5, Jump + 0.1)
            .Should()
            .BeApproximately(exact, 5e-5);
    }

    [Fact]
    public void An_undeclared_jump_in_general_data_is_found()
    {
        var problem = new LinearProblem(TimeOperator.General(1, t => new DiagonalOperator([t < 0.3 ? 1 : 1e9])), [1])
        {
            Source = RightHandSide.General(1, (t, f) => f[0] = t < 0.7 ? 0 : 1e9),
        };
        Solution solution = problem.Solve(0, 1);

        solution.Times.Should().Contain([0.3, 0.7]);
        solution.ComponentAt(0, 0.7 + 1e-9).Should().BeApproximately(1 - Math.Exp(-1), 1e-5);
    }

    [Fact]
    public void A_run_that_would_keep_too_much_says_so_early()
    {
        LinearProblem rod = new Rod(1000, Rod.Sine).Problem,
            driven =
                new(rod.Stiffness, rod.Initial)
                {
                    Source = RightHandSide.General(999, (t, f) => f[500] = 1e3 * Math.Sin(t)),
                };
        var options = new SolverOptions { MemoryLimit = 50 << 20 };

        rod.Invoking(p => p.Solve(0, 1, options with { Controller = new FixedStepController(1e-6) }))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*MemoryLimit is 50 MiB*OutputTimes*");
        SolverException failure = driven
            .Invoking(p => p.Solve(0, 1e5, options))
            .Should()
            .Throw<SolverException>()
            .Which;

        failure.Cause.Should().Be(FailureCause.MemoryLimit);
        failure.PartialSolution.Statistics.AcceptedSteps.Should().BeLessThan(2000);
    }

    [Fact]
    public void The_default_method_goes_up_to_a_fault_in_the_data_before_it_fails()
    {
        SolverException failure = Manufactured
            .Scalar(1, 1, t => t < 0.6 ? 0 : double.NaN)
            .Invoking(p => p.Solve(0, 1))
            .Should()
            .Throw<SolverException>()
            .Which;

        failure.Time.Should().BeInRange(0.599, 0.6);
        failure.PartialSolution.ComponentAt(0, 0.59).Should().BeApproximately(Math.Exp(-0.59), 1e-6);
    }
}
