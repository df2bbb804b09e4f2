using static AdaptiveTimeStepping.Tests.NonlinearCases;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Nonlinear problems with events, doses, steppers and the other ways to run a problem.</summary>
public class NonlinearSteeringTests
{
    private static readonly SolverOptions Options = Within(1e-7);

    // u = t up to 1, where it stays until t = 3; then u = t − 2.
    private static readonly Diffusion1D Melting = Lump(1, 0) with { PhaseChange = new PhaseChange(1, 1, 2) };

    [Theory]
    [InlineData("default")]
    [InlineData("bdf")]
    [InlineData("dg2")]
    public void A_crossing_is_found(string scheme)
    {
        Solution solution = Decay().Solve(0, 5, Within(1e-8, scheme) with { Events = [Decay().Crossing(0.3, 0.25)] });

        solution.Events.Should().ContainSingle().Which.Time.Should().BeApproximately(3, 1e-5);
    }

    [Theory]
    [InlineData(0.5, 0.5)]
    [InlineData(1.5, 3.5)]
    public void A_crossing_with_a_phase_change_watches_the_temperature(double level, double time) =>
        Melting
            .Solve(0, 5, Options with { Events = [Melting.Crossing(0.3, level)] })
            .Events.Should()
            .ContainSingle()
            .Which.Time.Should()
            .BeApproximately(time, 1e-5);

    [Fact]
    public void A_dose_restarts_the_decay()
    {
        Solution1D solution = Decay().Solve(0, 2, Options with { Doses = [Decay().Dose(1, _ => 1.5)] });

        solution.ValueAt(0.5, 1).Should().BeApproximately(0.5, 2e-7);
        solution.ValueAt(0.5, 2).Should().BeApproximately(2.0 / 3, 2e-7);
    }

    [Fact]
    public void A_dose_adds_to_u_where_the_capacity_depends_on_u()
    {
        Diffusion1D lump = Lump(0, 1) with { Capacity = 1 + U };

        lump.Solve(0, 2, Options with { Doses = [lump.Dose(1, _ => 2)] })
            .ValueAt(0.5, 2)
            .Should()
            .BeApproximately(3, 1e-6);
    }

    [Fact]
    public void A_dose_in_a_liquid_adds_no_latent_heat() =>
        Melting
            .Solve(0, 5, Options with { Doses = [Melting.Dose(4, _ => 1.5)] })
            .ValueAt(0.5, 5)
            .Should()
            .BeApproximately(4.5, 1e-5);

    [Fact]
    public void A_dose_is_not_shaped_by_a_bound()
    {
        Diffusion1D lump = Lump(0, 3) with { LowerBound = 1 };

        lump.Solve(0, 2, Options with { Doses = [lump.Dose(1, _ => -0.5)] })
            .ValueAt(0.5, 2)
            .Should()
            .BeApproximately(2.5, 1e-6);
    }

    [Fact]
    public void Probes_give_the_temperature_of_a_melting_body()
    {
        Solution1D solution = Melting.Solve(0, 5, Options with { Outputs = Melting.Probes(0.3), OutputTimes = [2, 5] });

        solution.ValueAt(0.3, 2).Should().BeApproximately(1, 1e-6);
        solution.OutputsAt(2)[0].Should().BeApproximately(1, 1e-6);
        solution.OutputsAt(5)[0].Should().BeApproximately(3, 1e-6);
    }

    [Fact]
    public void A_stepper_goes_on_from_a_state_that_is_set()
    {
        using Stepper1D stepper = Decay().CreateStepper(0, 3, Options);

        stepper.AdvanceTo(1);
        stepper.ValueAt(0.5).Should().BeApproximately(0.5, 2e-7);
        stepper.SetState([2, 2, 2, 2, 2]);
        stepper.AdvanceTo(3);

        stepper.ValueAt(0.5).Should().BeApproximately(0.4, 2e-7);
    }

    [Fact]
    public void A_stepper_reads_a_melting_body()
    {
        using Stepper1D stepper = Melting.CreateStepper(0, 5, Options);

        stepper.AdvanceTo(2);

        stepper.ValueAt(0.5).Should().BeApproximately(1, 1e-6);
        stepper.Integral().Should().BeApproximately(1, 1e-6);
        stepper.Content().Should().BeApproximately(2, 1e-6);
    }

    [Fact]
    public void A_run_is_continued() =>
        Decay().Solve(0, 1, Options).Continue(3).ValueAt(0.5, 3).Should().BeApproximately(0.25, 3e-7);

    [Fact]
    public void A_run_that_is_continued_remembers_how_much_has_melted() =>
        Melting.Solve(0, 2, Options).Continue(5).ValueAt(0.5, 5).Should().BeApproximately(3, 1e-6);

    [Theory]
    [InlineData("series")]
    [InlineData("function of time")]
    [InlineData("lambda")]
    public void A_jump_in_time_within_a_nonlinear_coefficient_is_met(string form)
    {
        // 1/u grows by the integral of the rate.
        static double Rate(double t) => t < 0.7 ? 1 : 5;
        Coefficient loss = form switch
        {
            "series" => Coefficient.OfTime(TimeSeries.Held([0, 0.7], [1, 5])) * U * U,
            "function of time" => Coefficient.OfTime(Rate) * U * U,
            _ => Coefficient.OfSolution((_, t, u) => Rate(t) * u * u),
        };

        Solution1D solution = Lump(-loss, 1).Solve(0, 2, Options);

        solution.ValueAt(0.5, 2).Should().BeApproximately(1 / 8.2, 2e-7);
        solution.MeetsTolerance.Should().BeTrue();
    }

    [Fact]
    public void A_short_pulse_in_a_series_is_not_stepped_over()
    {
        var rate = Coefficient.OfTime(TimeSeries.Held([0, 0.7, 0.7001], [0, 1e4, 0]));

        Lump(-rate * U * U, 1).Solve(0, 100, Options).ValueAt(0.5, 100).Should().BeApproximately(0.5, 2e-7);
    }

    [Fact]
    public void Threads_that_share_an_equation_get_what_one_thread_gets()
    {
        Diffusion1D shared = Hot(10) with
        {
            Capacity = Coefficient.OfSolution(u => 1 + (u * u)),
            PhaseChange = new PhaseChange(0.2, 0.6, 0.5),
        };
        double[] ends = [.. Enumerable.Range(1, 8).Select(i => 0.01 * i)];
        double Run(double end) => shared.Solve(0, end, Within(1e-4)).ValueAt(0.2, end);

        IReadOnlyList<SweepResult<double>> results = Sweep.Run(ends, (end, _) => Run(end), maxThreads: 4);

        results.Select(result => result.Value).Should().Equal(ends.Select(Run));
    }

    [Fact]
    public void A_run_stops_at_the_stable_steady_state_and_not_near_the_unstable_one()
    {
        Solution1D solution = Lump(U * (1 - U), 1e-4).Solve(0, 1000, Within(1e-6) with { StopAtSteadyState = true });

        solution.StopReason.Should().Be(StopReason.SteadyState);
        solution.ValueAt(0.5, solution.End).Should().BeApproximately(1, 4e-6);
    }

    [Fact]
    public void A_solution_that_falls_toward_a_bound_is_steady_only_once_it_rests_on_it()
    {
        Diffusion1D lump = Lump(-1, 1) with { LowerBound = 0 };

        Solution1D solution = lump.Solve(0, 100, new SolverOptions { StopAtSteadyState = true });

        solution.StopReason.Should().Be(StopReason.SteadyState);
        solution.ValueAt(0.5, solution.End).Should().BeApproximately(0, 1e-5);
    }

    [Fact]
    public void A_solution_that_a_rising_bound_carries_is_not_steady()
    {
        Diffusion1D lump = Lump(-1, 0) with { LowerBound = Coefficient.OfTime(t => t) };

        lump.Solve(0, 10, Options with { StopAtSteadyState = true }).StopReason.Should().Be(StopReason.ReachedEnd);
    }

    [Fact]
    public void A_melting_body_is_not_steady_though_its_temperature_stands_still() =>
        Melting.Solve(0, 5, Options with { StopAtSteadyState = true }).StopReason.Should().Be(StopReason.ReachedEnd);

    [Theory]
    [InlineData("tridiagonal")]
    [InlineData("banded")]
    [InlineData("sparse")]
    [InlineData("biconjugate")]
    [InlineData("conjugate")]
    public void A_named_linear_solver_finds_the_steady_wall(string name)
    {
        // Conjugate gradients need a symmetric Jacobian, so there only the boundary is nonlinear.
        bool isSymmetric = name == "conjugate";
        LinearSolver solver = name switch
        {
            "tridiagonal" => new TridiagonalSolver(),
            "banded" => new BandedSolver(),
            "sparse" => new SparseDirectSolver(),
            "biconjugate" => new BiconjugateGradientSolver(),
            _ => new ConjugateGradientSolver(),
        };
        var wall = new Diffusion1D(Unit(10))
        {
            Conductivity = isSymmetric ? 1.5 : 1 + U,
            Left = Boundary.Dirichlet(1),
            Right = Boundary.Flux(-1.5 * Coefficient.Exp(U)),
        };

        Solution1D solution = wall.Solve(0, 20, Within(1e-5) with { LinearSolver = solver });

        LargestError(solution, 20, x => isSymmetric ? 1 - x : Math.Sqrt(4 - (3 * x)) - 1).Should().BeLessThan(2e-5);
    }
}
