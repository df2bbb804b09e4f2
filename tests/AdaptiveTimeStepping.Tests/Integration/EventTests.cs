using CsCheck;

namespace AdaptiveTimeStepping.Tests;

public class EventTests
{
    private static readonly LinearProblem Decay = Manufactured.Scalar(1, 1);

    // u = cos 2πt
    private static readonly LinearProblem Wave = Manufactured.Scalar(1, -1, t =>
        double.CosPi(2 * t) - (2 * Math.PI * double.SinPi(2 * t))
    );

    [Theory]
    [MemberData(nameof(Catalog.Methods), MemberType = typeof(Catalog))]
    public void Two_close_crossings_are_both_found_with_their_directions(string method) =>
        Gen.Double[2, 4.5]
            .Check(4, digits =>
            {
                double level = 1 - Math.Pow(10, -digits),
                    half = double.AcosPi(level) / 2;
                Solution solution = Wave.Solve(
                    0.5,
                    1.5,
                    Options(method, new SolverEvent((_, u) => u[0] - level)) with
                    {
                        RelativeTolerance = 1e-9,
                        OutputTimes = [1.5],
                    }
                );

                solution
                    .Events.Select(found => found.Direction)
                    .Should()
                    .Equal(EventDirection.Rising, EventDirection.Falling);
                solution
                    .Events.Select(found => found.Time)
                    .Should()
                    .Equal([1 - half, 1 + half], (a, b) => Math.Abs(a - b) < 0.02 * half);
            });

    [Fact]
    public void Crossings_within_one_long_step_are_found()
    {
        Solution solution = Decay.Solve(
            0,
            1,
            Catalog.Fixed("euler", 1) with
            {
                Events = [new((t, _) => (t - 0.31) * (t - 0.3101)), new((t, _) => Math.Cos(20 * t))],
            }
        );

        double[] expected =
        [
            .. Enumerable.Range(0, 6).Select(k => (k + 0.5) * Math.PI / 20).Concat([0.31, 0.3101]).Order(),
        ];
        solution.Events.Select(found => found.Time).Should().Equal(expected, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [MemberData(nameof(Catalog.Methods), MemberType = typeof(Catalog))]
    public void An_event_stops_the_run_in_its_direction_only(string method)
    {
        SolverEvent falling = new((_, u) => u[0] - 0.5) { Direction = EventDirection.Falling, Stops = true };
        Solution solution = Wave.Solve(0.5, 9, Options(method, falling) with { OutputTimes = [1, 2] });

        (solution.StopReason, solution.Events.Single().Event).Should().Be((StopReason.Event, falling));
        solution.End.Should().BeApproximately(7.0 / 6, 1e-4);
        solution.Times.Should().Equal(1, solution.End);
        solution.ComponentAt(0, solution.End).Should().BeApproximately(0.5, 1e-12);
    }

    [Theory]
    [MemberData(nameof(Catalog.Methods), MemberType = typeof(Catalog))]
    public void An_event_changes_the_state_each_time(string method)
    {
        Solution solution = Decay.Solve(
            0,
            3,
            Options(method, new SolverEvent((_, u) => u[0] - 0.5) { Change = (_, u) => u[0] = 1 })
        );

        solution
            .Events.Select(found => found.Time)
            .Should()
            .Equal(Enumerable.Range(1, 4).Select(k => k * Math.Log(2)), (a, b) => Math.Abs(a - b) < 2e-4);
        solution.ComponentAt(0, 1).Should().BeApproximately(2 / Math.E, 1e-4);
        solution.ComponentAt(0, solution.Events[0].Time).Should().BeApproximately(0.5, 1e-12);
    }

    [Theory]
    [MemberData(nameof(Catalog.Methods), MemberType = typeof(Catalog))]
    public void Events_switch_an_input_like_a_thermostat(string method)
    {
        double heater = 0;
        Solution solution = Manufactured
            .Scalar(1, 0.75, _ => heater)
            .Solve(
                0,
                4,
                Options(
                    method,
                    new SolverEvent((_, u) => u[0] - 0.25)
                    {
                        Direction = EventDirection.Falling,
                        Change = (_, _) => heater = 1,
                    },
                    new SolverEvent((_, u) => u[0] - 0.75)
                    {
                        Direction = EventDirection.Rising,
                        Change = (_, _) => heater = 0,
                    }
                )
            );

        solution
            .Events.Select(found => found.Time)
            .Should()
            .Equal(Enumerable.Range(1, 3).Select(k => k * Math.Log(3)), (a, b) => Math.Abs(a - b) < 2e-4);
    }

    [Theory]
    [MemberData(nameof(Catalog.Methods), MemberType = typeof(Catalog))]
    public void A_switch_without_a_dead_band_is_named(string method)
    {
        double heater = 0;
        SolverEvent chatter = new((_, u) => u[0] - 0.5) { Name = "relay", Change = (_, _) => heater = 1 - heater };

        SolverException failure = Manufactured
            .Scalar(1, 1, _ => heater)
            .Invoking(p => p.Solve(0, 9, Options(method, chatter)))
            .Should()
            .Throw<SolverException>()
            .Which;

        failure.Message.Should().Match("*'relay' keeps repeating*dead band*");
        failure.Time.Should().BeApproximately(Math.Log(2), 1e-3);
    }

    [Fact]
    public void A_dose_that_jumps_across_the_zero_is_an_occurrence()
    {
        Solution solution = Decay.Solve(
            0,
            1,
            new SolverOptions { Doses = [new Dose(0.5, [2])], Events = [new((_, u) => u[0] - 2) { Stops = true }] }
        );
        (solution.End, solution.Events.Single().Direction).Should().Be((0.5, EventDirection.Rising));
    }

    [Fact]
    public void A_condition_that_is_not_a_number_is_named() =>
        Decay
            .Invoking(p =>
                p.Solve(0, 1, Options("bdf", new SolverEvent((t, _) => Math.Sqrt(0.5 - t) + 1) { Name = "root" }))
            )
            .Should()
            .Throw<SolverException>()
            .WithMessage("*'root' is NaN*");

    [Theory]
    [MemberData(nameof(Catalog.Methods), MemberType = typeof(Catalog))]
    public void A_run_stops_when_the_change_to_come_is_within_the_tolerance(string method)
    {
        var options = new SolverOptions
        {
            Scheme = Catalog.Scheme(method),
            RelativeTolerance = 1e-5,
            StopAtSteadyState = true,
            OutputTimes = [],
        };
        Solution solution = Manufactured.Scalar(1, 0, _ => 1).Solve(0, 1e6, options);

        solution.StopReason.Should().Be(StopReason.SteadyState);
        solution.End.Should().BeInRange(10, 20);
        solution.ComponentAt(0, solution.End).Should().BeApproximately(1, 1e-5);
        Manufactured
            .Scalar(1, 1, t => t < 40 ? 1 : 2)
            .Solve(0, 100, options)
            .ComponentAt(0, Manufactured.Scalar(1, 1, t => t < 40 ? 1 : 2).Solve(0, 100, options).End)
            .Should()
            .BeApproximately(2, 2e-5);
    }

    private static SolverOptions Options(string method, params SolverEvent[] events) =>
        new()
        {
            Scheme = Catalog.Scheme(method),
            RelativeTolerance = 1e-7,
            Events = events,
        };
}
