using CsCheck;
using static System.Math;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Events, doses, the log and Continue on meshes that change. The sine decays as e^(−π²t).</summary>
public sealed class AdaptiveSteeringTests
{
    private const double Tolerance = 1e-4;
    private static readonly double HalfLife = Log(2) / (PI * PI);
    private static readonly Diffusion1D Sine = KnownSolutions.Equation(KnownSolutions.Sine);

    public static TheoryData<string> Methods => ["multilevel", "uniform"];

    // The tolerance allows an error of 0.17 at a point of this sphere, but no change of mesh moves a flat solution.
    [Theory]
    [MemberData(nameof(Methods))]
    public void A_flat_solution_has_no_dead_band(string method)
    {
        var bead = new Diffusion1D(Grid1D.Uniform(0, 0.01, 4))
        {
            Geometry = Geometry.Sphere,
            Source = Coefficient.OfTime(t => 0.1 * Cos(t)),
        };

        AdaptiveSolution1D solution = Solve(
            method,
            bead,
            20,
            new() { Events = [bead.Crossing(0, 0.01)], MaxStep = 0.2 }
        );

        // 0.1 sin t passes 0.01 twice in each of three periods, and once more at t = 6π + 0.1.
        solution.Events.Should().HaveCount(7);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_switch_that_chatters_is_named(string method)
    {
        double heating = 1;
        var slab = new Diffusion1D(Grid1D.Uniform(0, 1, 4)) { Source = Coefficient.OfTime(_ => heating) };
        SolverEvent relay = slab.Crossing(0.5, 1) with { Change = (_, _) => heating = -heating };

        Action solve = () => Solve(method, slab, 2, new() { Events = [relay] });

        solve.Should().Throw<SolverException>().Which.Cause.Should().Be(FailureCause.EventLoop);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_crossing_between_the_nodes_of_the_grid_stops_the_run(string method)
    {
        SolverEvent half = Sine.Crossing(0.37, Sin(0.37 * PI) / 2) with { Stops = true };

        AdaptiveSolution1D solution = Solve(method, Sine, 1, new() { Events = [half], OutputTimes = [0.01, 1] });

        solution.StopReason.Should().Be(StopReason.Event);
        solution.End.Should().BeApproximately(HalfLife, Tolerance);
        solution.Events.Should().Equal(new EventOccurrence(half, solution.End, EventDirection.Falling));
        solution.Times.Should().Equal(0.01, solution.End);
        solution.Steps[^1].Time.Should().Be(solution.End);
        solution.Steps.Sum(step => step.StepSize).Should().BeApproximately(solution.End, 1e-12);
        solution.ValueAt(0.37, solution.End).Should().BeApproximately(Sin(0.37 * PI) / 2, 1e-12);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_event_can_read_and_change_the_values_on_the_mesh(string method)
    {
        var refill = new SolverEvent((_, u) => u.ToArray().Max() - 0.5) { Change = (_, u) => Scale(u, 2) };

        AdaptiveSolution1D solution = Solve(method, Sine, 3.5 * HalfLife, new() { Events = [refill] });

        solution
            .Events.Select(occurrence => occurrence.Time)
            .Should()
            .Equal([HalfLife, 2 * HalfLife, 3 * HalfLife], (found, exact) => Abs(found - exact) < 3 * Tolerance);
        solution.ValueAt(0.5, solution.End).Should().BeApproximately(Sqrt(0.5), 20 * Tolerance);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_dose_narrower_than_the_grid_is_resolved(string method)
    {
        // Until it reaches the ends, the bell spreads as on the whole line.
        static double Bell(double x, double age) => Exp(-Pow(x - 0.41, 2) / (4e-4 + (4 * age))) / Sqrt(1 + (1e4 * age));
        static double Exact(double x, double t) => KnownSolutions.Sine(x, t) + (t > 0.01 ? Bell(x, t - 0.01) : 0);

        AdaptiveSolution1D solution = Solve(method, Sine, 0.012, new() { Doses = [Sine.Dose(0.01, x => Bell(x, 0))] });

        KnownSolutions.LargestError(solution, Exact).Should().BeInRange(Tolerance / 30, Tolerance);
        KnownSolutions.Error(solution, Exact, 0.01).Should().BeLessThan(Tolerance, "the dose comes after its time");
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Doses_at_the_start_are_given_in_their_order_and_can_set_off_an_event(string method)
    {
        Dose[] doses = [Sine.Dose(0, x => 2 * Sin(PI * x)), new Dose(0, u => Scale(u, 0.5)), Sine.Dose(0.1, _ => 9)];
        SolverEvent hot = Sine.Crossing(0.5, 1) with { Direction = EventDirection.Rising };
        var options = new AdaptiveOptions { Doses = [.. doses, Sine.Dose(0.05, x => Sin(PI * x))], Events = [hot] };

        AdaptiveSolution1D solution = Solve(method, Sine, 0.1, options);

        solution.ValueAt(0.5, 0).Should().BeApproximately(1, 2 * Tolerance);
        double exact = (1.5 * KnownSolutions.Sine(0.5, 0.1)) + KnownSolutions.Sine(0.5, 0.05);
        solution.ValueAt(0.5, 0.1).Should().BeApproximately(exact, 2 * Tolerance);
        solution.Events.Select(occurrence => occurrence.Time).Should().Equal(0.05);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_grid_with_no_unknown_still_makes_events_and_doses(string method)
    {
        Diffusion1D cell = Sine with { Grid = Grid1D.Uniform(0, 1, 1) };
        var options = new AdaptiveOptions
        {
            Doses = [cell.Dose(0, x => Sin(PI * x))],
            Events = [cell.Crossing(0.5, 0.5)],
        };

        AdaptiveSolution1D solution = Solve(method, cell, 1, options);

        solution.Events.Should().ContainSingle().Which.Time.Should().BeApproximately(2 * HalfLife, Tolerance);
    }

    // The reference is the default method on a fixed grid of 400 cells.
    [Theory]
    [MemberData(nameof(Methods))]
    public void A_thermostat_switches_as_on_a_fine_fixed_grid(string method)
    {
        Solution1D reference = Thermostat(400, (rod, events) => rod.Solve(0, 3, new() { Events = events }));
        Solution1D adapted = Thermostat(2, (rod, events) => Solve(method, rod, 3, new() { Events = events }));

        reference.Events.Should().HaveCountGreaterThan(3);
        adapted.Events.Should().Equal(reference.Events, (found, fine) => Abs(found.Time - fine.Time) < 10 * Tolerance);
        double beforeFirst = reference.Events[0].Time - 0.01;
        adapted.BoundaryFlux(Side.Left, beforeFirst).Should().Be(2);
        adapted.BoundaryFlux(Side.Left, beforeFirst + 0.02).Should().Be(0);
    }

    // Every point of the sine only falls, so each level is crossed once, however the mesh changes around it.
    [Fact]
    public void A_change_of_mesh_does_not_repeat_an_event() =>
        Seeded.Check(
            Gen.Select(Gen.Double[0.05, 0.95], Gen.Double[0.02, 0.9], Gen.Double[-3, -1.5], Gen.Bool),
            150,
            sample =>
            {
                (double x, double share, double digits, bool isUniform) = sample;
                SolverEvent crossing = Sine.Crossing(x, share * Sin(PI * x)) with { Change = (_, _) => { } };
                var options = new AdaptiveOptions { Events = [crossing] };

                AdaptiveSolution1D solution = Solve(
                    isUniform ? "uniform" : "multilevel",
                    Sine,
                    1,
                    options,
                    Pow(10, digits)
                );

                solution.Events.Should().ContainSingle().Which.Direction.Should().Be(EventDirection.Falling);
            }
        );

    [Theory]
    [MemberData(nameof(Methods))]
    public void Continue_goes_on_from_the_last_mesh(string method)
    {
        Diffusion1D hat = KnownSolutions.Equation(KnownSolutions.Hat);
        AdaptiveSolution1D first = Solve(method, hat, 1e-5, new() { OutputTimes = [1e-5] });

        AdaptiveSolution1D second = first.Continue(0.01);
        AdaptiveSolution1D third = second.Continue(0.2, new SolverOptions { MaxStep = 0.01 });

        second.Times.Should().Equal(0.01);
        third.Start.Should().Be(0.01);
        third.NodesAt(0.01).Should().Contain(second.NodesAt(0.01));
        third.ValueAt(0.43, 0.01).Should().BeApproximately(second.ValueAt(0.43, 0.01), 1e-12);
        third.Steps.Should().OnlyContain(step => step.StepSize <= 0.01 + 1e-9);
        KnownSolutions.LargestError(third, KnownSolutions.Hat).Should().BeInRange(Tolerance / 30, Tolerance);
        first.End.Should().Be(1e-5);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_run_that_an_event_or_a_limit_ended_can_be_continued(string method)
    {
        SolverEvent half = Sine.Crossing(0.3, Sin(0.3 * PI) / 2) with { Stops = true };
        AdaptiveSolution1D stopped = Solve(method, Sine, 1, new() { Events = [half] });
        Solution failed = Assert
            .Throws<SolverException>(() => Solve(method, Sine, 1, new() { StepLimit = 4 }))
            .PartialSolution;

        foreach (Solution1D rest in (Solution1D[])[stopped.Continue(0.2), (Solution1D)failed.Continue(0.2, new())])
        {
            rest.StopReason.Should().Be(StopReason.ReachedEnd);
            rest.ValueAt(0.5, 0.2).Should().BeApproximately(KnownSolutions.Sine(0.5, 0.2), 2 * Tolerance);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_log_can_be_kept_beside_output_times(string method)
    {
        var options = new AdaptiveOptions { OutputTimes = [0.1] };

        AdaptiveSolution1D solution = Solve(method, Sine, 0.1, options with { KeepLog = true });

        Solve(method, Sine, 0.1, options).Log.Should().BeEmpty();
        solution.Log.Should().HaveCount(solution.Statistics.AcceptedSteps + solution.Statistics.RejectedSteps);
        solution
            .Log.Where(record => record.Outcome == StepOutcome.Accepted)
            .Select(record => record.Time)
            .Should()
            .Equal(solution.Steps.Select(step => step.Time));
    }

    [Fact]
    public void A_run_with_a_callback_is_not_repeated_and_says_that_it_missed_the_tolerance()
    {
        (Diffusion1D equation, Func<double, double, double> exact, double end) = AdaptiveVariants.Make(
            "growth",
            cells: 2,
            p: 0.5
        );
        int calls = 0;

        AdaptiveSolution1D once = equation.SolveAdaptive(0, end, 2e-3, new() { Doses = [new Dose(0, _ => calls++)] });

        calls.Should().Be(1);
        once.End.Should().Be(end);
        once.MeetsTolerance.Should().BeFalse();
        KnownSolutions.LargestError(once, exact).Should().BeLessThan(2e-3 * once.GlobalErrorEstimate.Value);
        equation.SolveAdaptive(0, end, 2e-3).MeetsTolerance.Should().BeTrue();
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void What_has_no_meaning_on_a_changing_mesh_is_refused_by_name(string method)
    {
        var plate = new Diffusion2D(Sine.Grid, Sine.Grid);
        var longer = new Diffusion1D(Grid1D.Uniform(0, 2, 4));
        Action Solving(AdaptiveOptions options) => () => Solve(method, Sine, 0.1, options);

        Solving(new() { Doses = [new Dose(0.05, [1, 2, 3])] })
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("Doses*Diffusion1D.Dose*");
        Solving(new() { Events = [plate.Crossing(0.5, 0.5, 1)] })
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("Events*Diffusion1D.Crossing*");
        Solving(new() { Events = [longer.Crossing(1.5, 1)] })
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("Events");
        Solve(method, Sine, 0.1, null)
            .Invoking(solution => solution.Continue(1, new() { Scheme = new Bdf(), RelativeTolerance = 1e-3 }))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*RelativeTolerance, Scheme*");
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_dose_that_is_not_finite_ends_the_run_and_loses_nothing(string method)
    {
        Dose[] doses =
        [
            new Dose(0.05, u => u[1] = double.NaN),
            Sine.Dose(0.05, x => Abs(x - 0.1) < 0.01 ? double.NaN : 0),
        ];
        foreach (Dose dose in doses)
        {
            SolverException failure = Assert.Throws<SolverException>(() =>
                Solve(method, Sine, 0.1, new() { Doses = [dose] })
            );

            failure.Cause.Should().Be(FailureCause.InvalidData);
            failure.Message.Should().Contain("dose");
            ((Solution1D)failure.PartialSolution)
                .ValueAt(0.5, 0.05)
                .Should()
                .BeApproximately(KnownSolutions.Sine(0.5, 0.05), 2 * Tolerance);
        }
    }

    private static AdaptiveSolution1D Solve(
        string method,
        Diffusion1D equation,
        double end,
        AdaptiveOptions options,
        double tolerance = Tolerance
    ) =>
        method == "uniform"
            ? equation.SolveErikssonJohnson(0, end, tolerance, options)
            : equation.SolveAdaptive(0, end, tolerance, options);

    private static void Scale(Span<double> values, double factor)
    {
        foreach (ref double value in values)
        {
            value *= factor;
        }
    }

    private static Solution1D Thermostat(int cells, Func<Diffusion1D, SolverEvent[], Solution1D> solve)
    {
        double power = 2;
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, cells))
        {
            Left = Boundary.Flux(_ => power),
            Right = Boundary.Robin(2, 0),
        };
        SolverEvent off = rod.Crossing(0.7, 0.8) with
        {
            Direction = EventDirection.Rising,
            Change = (_, _) => power = 0,
        };
        SolverEvent on = rod.Crossing(0.7, 0.6) with
        {
            Direction = EventDirection.Falling,
            Change = (_, _) => power = 2,
        };
        return solve(rod, [off, on]);
    }
}
