using static System.Math;
using static AdaptiveTimeStepping.Tests.HardCase;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Long runs whose data or events repeat, and runs that are steered on the way.</summary>
public class ScheduleTests
{
    private static readonly Diffusion1D Lump = new(Grid1D.Uniform(0, 1, 4));

    [Theory]
    [InlineData(30, false)]
    [InlineData(365, false)]
    [InlineData(365, true)]
    [InlineData(1500, true)]
    public void An_undeclared_daily_schedule_loses_no_day(int days, bool isSeparable)
    {
        foreach (
            (Func<double, double> power, double daily) in new (Func<double, double>, double)[]
            {
                (t => t % 24 is >= 9 and < 17 ? 1 : 0, 8),
                (t => Max(0, -double.CosPi(t / 12)), 24 / PI),
            }
        )
        {
            Diffusion1D heated = Lump with
            {
                Source = isSeparable ? Coefficient.OfTime(power) : Coefficient.OfSpaceTime((_, t) => power(t)),
            };

            heated
                .Solve(0, 24 * days, new SolverOptions { RelativeTolerance = 1e-5, OutputTimes = [24 * days] })
                .Integral(24 * days)
                .Should()
                .BeApproximately(daily * days, 1e-5 * daily * days);
        }
    }

    [Theory]
    [InlineData(30, 0.5)]
    [InlineData(365, 1)]
    public void A_brief_daily_pulse_is_remembered(int days, double hours)
    {
        double On(double t) => t % 24 >= 8 && t % 24 < 8 + hours ? 1 / (days * hours) : 0;
        double Final(Diffusion1D body) =>
            (body with { Initial = _ => 1 })
                .Solve(0, 24 * days, new SolverOptions { OutputTimes = [24 * days] })
                .Integral(24 * days);

        Final(Lump with { Left = Boundary.Flux(On) }).Should().BeApproximately(2, 2e-6);
        Final(Lump with { Source = Coefficient.OfSpaceTime((_, t) => On(t)) }).Should().BeApproximately(2, 2e-6);
        Final(Lump with { Reaction = Coefficient.OfTime(On) }).Should().BeApproximately(1 / E, 1e-6);
    }

    [Fact]
    public void A_schedule_is_taken_up_again_after_a_season_off() =>
        (
            Lump with
            {
                Source = Coefficient.OfSpaceTime((_, t) => t % 24 is >= 8 and < 11 && t / 24 is < 90 or >= 270 ? 1 : 0),
            }
        )
            .Solve(0, 8760, new SolverOptions { OutputTimes = [8760] })
            .Integral(8760)
            .Should()
            .BeApproximately(555, 555e-6);

    [Fact]
    public void A_failing_output_callback_leaves_the_state_of_the_time_reported()
    {
        var options = new SolverOptions
        {
            OutputTimes = [0.1, 0.2, 0.3],
            OnOutput = (t, _) => ArgumentOutOfRangeException.ThrowIfGreaterThan(t, 0.25),
        };

        var partial = (Solution1D)
            Warm.Invoking(w => w.Solve(0, 0.3, options)).Should().Throw<SolverException>().Which.PartialSolution;

        partial.Times.Should().Equal(0.3);
        partial.ValueAt(0.5, 0.3).ShouldBe(Exp(-0.3 * Rate), "default");
    }

    [Theory]
    [MemberData(nameof(Catalog.Methods), MemberType = typeof(Catalog))]
    public void A_lull_is_not_a_steady_state(string method)
    {
        SolverOptions options = With(method) with
        {
            StopAtSteadyState = true,
            RelativeTolerance = 1e-4,
            OutputTimes = [],
            MaxStep = 5,
        };

        (Warm with { Left = Boundary.Dirichlet(t => Max(0, -double.SinPi(t / 12))) })
            .Solve(0, 168, options)
            .End.Should()
            .BeGreaterThan(167);
        (Warm with { Source = Coefficient.OfSpaceTime((_, t) => 8 * Exp(-Pow((t - 500) / 20, 2))) })
            .Solve(0, 1000, options)
            .End.Should()
            .BeInRange(550, 650);
    }

    [Theory]
    [MemberData(nameof(Catalog.Methods), MemberType = typeof(Catalog))]
    public void Every_period_of_an_event_is_found(string method)
    {
        Lump.Solve(0, 365, With(method) with { Events = [new SolverEvent((t, _) => double.SinPi(2 * t) - 0.5)] })
            .Events.Should()
            .HaveCount(730);
        Warm.Solve(0, 256, With(method) with { Events = [new SolverEvent((t, _) => double.CosPi(2 * t))] })
            .Events.Should()
            .HaveCount(512);
    }

    [Theory]
    [MemberData(nameof(Catalog.Methods), MemberType = typeof(Catalog))]
    public void A_condition_need_not_be_defined_past_its_stop(string method) =>
        (Lump with { Initial = _ => 1, Source = -1 })
            .Solve(0, 10, With(method) with { Events = [new SolverEvent((_, u) => Sqrt(u[0]) - 0.5) { Stops = true }] })
            .End.Should()
            .BeApproximately(0.75, 1e-9);

    [Fact]
    public void A_search_that_fails_keeps_the_events_before_and_ends_the_solution_there()
    {
        var options = new SolverOptions
        {
            Events = [new SolverEvent((t, _) => t < 50 ? Sin(t + 0.1) : throw new FormatException())],
        };

        Solution partial = Lump.Invoking(l => l.Solve(0, 100, options))
            .Should()
            .Throw<SolverException>()
            .Which.PartialSolution;

        partial.End.Should().BeInRange(49.9, 50);
        partial.Events.Should().HaveCount(15);
    }

    [Fact]
    public void Results_keep_the_boundary_values_that_held_before_a_switch()
    {
        double level = 1;
        var options = new SolverOptions
        {
            Events = [new SolverEvent((t, _) => t - 3) { Change = (_, _) => level = 0 }],
        };
        Solution1D rod = (
            Cold with
            {
                Left = Boundary.Dirichlet(_ => level),
                Right = Boundary.Flux(_ => -level),
            }
        ).Solve(0, 3.5, options with { Doses = [new Dose(0, u => u.Fill(0.5))] });
        level = 1;
        Solution2D plate = new Diffusion2D(Lump.Grid, Lump.Grid)
        {
            Left = Boundary.Dirichlet(_ => level),
            Right = Boundary.Dirichlet(0),
            Top = Boundary.Flux(t => 1e-9 * t * level),
        }.Solve(0, 4, options);

        (rod.ValueAt(0, 2.9), rod.BoundaryFlux(Side.Right, 2.9), rod.ValueAt(0, 3.1)).Should().Be((1, -1, 0));
        level = 1;
        Diffusion1D held = Cold with { Left = Boundary.Dirichlet(_ => level) };
        held.Solve(0, 4, options with { Outputs = held.Probes(0) }).OutputsAt(2.9).Should().Equal(1);
        plate.ValueAt(0.1, 0.5, 2.9).Should().BeApproximately(0.9, 1e-5);
        plate
            .Invoking(p => p.BoundaryFlux(Face.Top, 2.9))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*switched*stepper*");
    }

    [Fact]
    public void Probes_of_another_equation_are_refused()
    {
        Warm.Invoking(w => w.Solve(0, 1, new SolverOptions { Events = [Lump.Crossing(0.5, 0.5)] }))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("Events were made for 5 unknowns*99*");
        Warm.Invoking(w => w.Solve(0, 1, new SolverOptions { Outputs = Lump.Probes(0.5) }))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("Outputs were made for 5 unknowns*99*");
    }

    [Theory]
    [MemberData(nameof(Catalog.Methods), MemberType = typeof(Catalog))]
    public void An_output_that_rounding_puts_past_a_dose_is_the_state_before_it(string method)
    {
        double[] times = [.. Enumerable.Range(0, 11).Select(k => k * 0.1)];
        SolverOptions options = With(method) with
        {
            Doses = [.. new[] { 0.2, 0.3, 0.5, 0.7 }.Select(t => Lump.Dose(t, _ => 1))],
        };
        foreach (
            Solution1D solution in new[] { null, times }.Select(outputs =>
                Lump.Solve(0, 1, options with { OutputTimes = outputs })
            )
        )
        {
            times.Select(t => Round(solution.Integral(t), 9)).Should().Equal(0, 0, 0, 1, 2, 2, 3, 3, 4, 4, 4);
        }
    }

    [Fact]
    public void A_continued_run_inherits_signs_and_errors_but_no_cancellation()
    {
        var options = new SolverOptions { Events = [new SolverEvent((t, _) => t - 1)] };
        Solution cancelled = Warm.Invoking(w =>
                w.Solve(0, 1, options with { CancellationToken = new CancellationToken(true) })
            )
            .Should()
            .Throw<SolverCanceledException>()
            .Which.PartialSolution;
        Solution1D unstable = (Cold with { Reaction = -30, Initial = x => Rod.Sine(2 * x) }).Solve(0, 2);

        cancelled.Continue(1).Continue(2).Events.Should().ContainSingle().Which.Time.Should().BeApproximately(1, 1e-12);
        (unstable.MeetsTolerance, unstable.Continue(2.01).MeetsTolerance).Should().Be((false, false));
    }

    [Fact]
    public void A_coupling_loop_may_overshoot_the_end()
    {
        using Stepper1D stepper = Warm.CreateStepper(0, 0.25);
        int rounds = 1;
        while (stepper.AdvanceTo(stepper.Time + 0.1))
        {
            rounds++;
        }

        (rounds, stepper.Time).Should().Be((3, 0.25));
    }

    [Fact]
    public void A_source_that_a_late_clock_blurs_is_reported()
    {
        const double Start = 1.7e9;
        Diffusion1D heated = Lump with { Source = Coefficient.OfTime(t => Cos(t - Start)) };
        Solution1D Solve(double tolerance) =>
            heated.Solve(
                Start,
                Start + 60,
                new SolverOptions
                {
                    RelativeTolerance = tolerance,
                    AbsoluteTolerance = tolerance,
                    OutputTimes = [Start + 60],
                }
            );

        Solve(1e-10).MeetsTolerance.Should().BeFalse();
        Solve(1e-5).MeetsTolerance.Should().BeTrue();
        Solve(1e-5).Integral(Start + 60).Should().BeApproximately(Sin(60), 1e-5);
    }

    [Theory]
    [MemberData(nameof(Catalog.Methods), MemberType = typeof(Catalog))]
    public void A_flux_with_a_pole_at_the_start_is_integrated_or_refused(string method)
    {
        Func<double> heat = () =>
            (Lump with { Left = Boundary.Flux(t => 1 / Sqrt(t)) }).Solve(0, 1, With(method)).Integral(1);
        if (method is "cn" or "laguerre" or "alpha")
        {
            heat.Should().Throw<ArgumentException>().WithMessage("*unbounded at the start*");
        }
        else
        {
            heat().ShouldBe(2, method);
        }
    }
}
