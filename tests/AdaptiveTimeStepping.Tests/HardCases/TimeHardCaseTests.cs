using static System.Math;
using static AdaptiveTimeStepping.Tests.HardCase;

namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// Faults of the clock and of data that jump, for every method. Answers are those of the three-point scheme.
/// </summary>
public class TimeHardCaseTests
{
    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void A_short_pulse_that_is_declared_is_delivered(string method)
    {
        foreach ((double from, double width) in new[] { (0.5, 1e-3), (0.55, 1e-9), (0, 1e-5) })
        {
            double to = from + width;
            double end = from + 0.1;
            double exact = -double.ExpM1(-Rate * (to - from)) / (Rate * width) * Exp(-Rate * (end - to));

            (Cold with { Source = SineTimes(t => t >= from && t <= to ? 1 / width : 0) })
                .Solve(0, end, With(method) with { Breakpoints = [from, to] })
                .ValueAt(0.5, end)
                .ShouldBe(exact, method);
            (Cold with { Source = SineTimes(TimeSeries.Held([-1, from, to], [0, 1 / width, 0])) })
                .Solve(0, end, With(method) with { OutputTimes = [end] })
                .ValueAt(0.5, end)
                .ShouldBe(exact, method);
            (Cold with { Source = Coefficient.OfSpaceTime((x, t) => t > from && t < to ? Rod.Sine(x) / width : 0) })
                .Solve(0, end, With(method) with { Breakpoints = [to, from] })
                .ValueAt(0.5, end)
                .ShouldBe(exact, method);
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void The_side_on_which_a_jump_is_written_does_not_matter(string method)
    {
        foreach (double jump in new[] { 0.5, 1.0 / 3 })
        {
            Solution1D Solve(Func<double, bool> isOn) =>
                (Cold with { Source = SineTimes(t => isOn(t) ? 1 : 0) }).Solve(
                    0,
                    0.6,
                    With(method) with
                    {
                        Breakpoints = [jump],
                    }
                );
            (Solution1D open, Solution1D closed) = (Solve(t => t < jump), Solve(t => t <= jump));

            open.Times.Should().Equal(closed.Times);
            open.ValueAt(0.5, 0.6).Should().Be(closed.ValueAt(0.5, 0.6));
            open.ValueAt(0.5, 0.6).ShouldBe((1 - Exp(-Rate * jump)) / Rate * Exp(-Rate * (0.6 - jump)), method);
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void A_jump_that_is_not_declared_is_crossed(string method)
    {
        foreach (
            (Diffusion1D rod, double jump) in new[]
            {
                (Cold, 0.437),
                (Warm, 0.437),
                (Warm, 0.3),
                (Warm, 0.51),
                (Warm, 0.5999),
            }
        )
        {
            double exact = (rod == Warm ? Exp(-Rate * 0.6) : 0) + ((1 - Exp(-Rate * (0.6 - jump))) / Rate);

            (rod with { Source = SineTimes(t => t < jump ? 0 : 1) })
                .Solve(0, 0.6, With(method))
                .ValueAt(0.5, 0.6)
                .ShouldBe(exact, method);
            (rod with { Source = Coefficient.OfSpaceTime((x, t) => t < jump ? 0 : Rod.Sine(x)) })
                .Solve(0, 0.6, With(method))
                .ValueAt(0.5, 0.6)
                .ShouldBe(exact, method);
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void A_dose_into_a_body_at_rest_decays(string method)
    {
        foreach ((double time, double amount) in new[] { (0.5, 1), (0, 1e-9), (0.59, 1e9) })
        {
            Solution1D solution = Cold.Solve(
                0,
                0.6,
                With(method) with
                {
                    Doses = [Cold.Dose(time, x => amount * Rod.Sine(x))],
                }
            );

            solution.ValueAt(0.5, 0.6).ShouldBe(amount * Exp(-Rate * (0.6 - time)), method);
            solution.ValueAt(0.5, time).Should().Be(0);
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void Stops_that_are_nearly_equal_do_no_harm(string method)
    {
        foreach (
            double[] stops in new double[][]
            {
                [0.3, 0.1 + 0.2],
                [0.3, 0.3],
                [0.3 - 1e-15, 0.3, 0.3 + 1e-14],
                [1e-300, 0.3, BitDecrement(0.4)],
            }
        )
        {
            Warm.Solve(0, 0.4, With(method) with { Breakpoints = stops })
                .ValueAt(0.5, 0.3)
                .ShouldBe(Exp(-0.3 * Rate), method);
            Warm.Solve(0, 0.4, With(method) with { OutputTimes = stops, Stepping = SteppingMode.Strict })
                .ValueAt(0.5, 0.3)
                .ShouldBe(Exp(-0.3 * Rate), method);
            Warm.Solve(0, 0.3, With(method) with { Breakpoints = stops, OutputTimes = [0.1 + 0.2] })
                .ValueAt(0.5, 0.3)
                .ShouldBe(Exp(-0.3 * Rate), method);
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void A_last_output_that_rounding_moves_is_kept(string method)
    {
        foreach (
            (double end, double spacing, int count) in new[]
            {
                (0.3, 0.1, 3),
                (0.21, 0.07, 3),
                (0.09, 0.03, 3),
                (0.35, 0.01, 35),
            }
        )
        {
            Solution1D solution = Warm.Solve(
                0,
                end,
                With(method) with
                {
                    OutputTimes = [.. Enumerable.Range(0, count + 1).Select(k => k * spacing)],
                }
            );

            solution.Times.Should().HaveCount(count + 1);
            solution.ValueAt(0.5, count * spacing).Should().Be(solution.ValueAt(0.5, end));
            solution.ValueAt(0.5, end).ShouldBe(Exp(-end * Rate), method);
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void A_late_start_resolves_steps_below_the_spacing_of_its_times(string method)
    {
        Diffusion1D rod = Cold with
        {
            Grid = Grid1D.Uniform(0, 1, 1000),
            Initial = x => Rod.Sine(x) + Rod.Sine(500 * x),
        };
        foreach (double start in new[] { 1.7e9, -4e12 })
        {
            rod.Solve(start, start + 0.125, With(method))
                .ValueAt(0.5, start + 0.125)
                .ShouldBe(Exp(-0.125 * RateOf(1, 1000)), method);
            rod.Solve(start, start + 0.125, With(method) with { OutputTimes = [start + 0.125] })
                .ValueAt(0.5, start + 0.125)
                .ShouldBe(Exp(-0.125 * RateOf(1, 1000)), method);
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void Units_do_not_matter(string method)
    {
        foreach (
            (double tau, double scale) in new[]
            {
                (1e-15, 1e-12),
                (1e-15, 1e12),
                (1e9, 1e-12),
                (1e9, 1e12),
                (1e-30, 1e100),
                (1e20, -1e-100),
            }
        )
        {
            (Cold with { Conductivity = 1 / (Rate * tau), Initial = x => scale * Rod.Sine(x) })
                .Solve(0, tau, With(method))
                .ValueAt(0.5, tau)
                .ShouldBe(scale / E, method);
            (Cold with { Capacity = Rate * tau, Source = SineTimes(_ => scale * Rate) })
                .Solve(0, tau, With(method))
                .ValueAt(0.5, tau)
                .ShouldBe(scale * (1 - (1 / E)), method);
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void An_empty_span_gives_the_initial_state(string method)
    {
        foreach (
            Solution1D solution in new[]
            {
                Warm.Solve(0, 0, With(method)),
                Warm.Solve(1e9, 1e9, With(method) with { OutputTimes = [1e9], Breakpoints = [1e9] }),
            }
        )
        {
            (solution.ValueAt(0.5, solution.Start), solution.Statistics.AcceptedSteps, solution.Times.Count)
                .Should()
                .Be((1, 0, 1));
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void Data_are_not_read_outside_the_span(string method)
    {
        foreach ((double start, double end) in new[] { (0, 1e-4), (0.1, 0.3), (-1e-13, 0), (1e6, 1e6 + 1e-3) })
        {
            double Zero(double t) =>
                t >= start && t <= end ? 0 : throw new InvalidOperationException($"{t} is outside the span.");
            Diffusion1D[] rods =
            [
                Warm with
                {
                    Source = SineTimes(Zero),
                    Left = Boundary.Dirichlet(Zero),
                },
                Warm with
                {
                    Source = Coefficient.OfSpaceTime((_, t) => Zero(t)),
                    Reaction = Coefficient.OfTime(Zero),
                },
            ];

            rods.Should()
                .AllSatisfy(rod =>
                    rod.Solve(start, end, With(method)).ValueAt(0.5, end).ShouldBe(Exp(-Rate * (end - start)), method)
                );
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void An_event_that_grazes_its_level_is_found_twice(string method)
    {
        Diffusion1D rod = Cold with
        {
            Source = SineTimes(t => (Rate * double.CosPi(2 * t)) - (2 * PI * double.SinPi(2 * t))),
            Initial = x => -Rod.Sine(x),
        };
        foreach (double level in new[] { 0.999, 1 - (3 * Accuracy(method)) })
        {
            double half = Acos(level) / (2 * PI);
            double slack = Accuracy(method) / (2 * PI * double.SinPi(2 * half));

            IReadOnlyList<EventOccurrence> found = rod.Solve(
                0.5,
                1.5,
                With(method) with
                {
                    Events = [rod.Crossing(0.5, level)],
                    OutputTimes = [1.5],
                }
            ).Events;

            found.Select(crossing => crossing.Direction).Should().Equal(EventDirection.Rising, EventDirection.Falling);
            found
                .Select(crossing => crossing.Time)
                .Should()
                .Equal([1 - half, 1 + half], (time, exact) => Abs(time - exact) < slack);
        }
    }

    [Theory]
    [MemberData(nameof(Catalog.AllMethods), MemberType = typeof(Catalog))]
    public void A_changing_capacity_multiplies_the_derivative(string method)
    {
        foreach (
            Coefficient capacity in new[] { 1 + Coefficient.OfTime(t => t), Coefficient.OfSpaceTime((_, t) => 1 + t) }
        )
        {
            Func<Solution1D> solve = () => (Warm with { Capacity = capacity }).Solve(0, 0.1, With(method));
            if (method == "laguerre")
            {
                solve.Should().Throw<ArgumentException>().WithMessage("*constant*");
            }
            else
            {
                solve().ValueAt(0.5, 0.1).ShouldBe(Pow(1.1, -Rate), method);
            }
        }
    }
}
