using System.Numerics;
using CsCheck;
using static AdaptiveTimeStepping.Tests.Body;

namespace AdaptiveTimeStepping.Tests;

public class PeriodicTests
{
    private const double Year = 365.25 * 86400;
    private static readonly Coefficient U = Coefficient.Solution;
    private static readonly Coefficient Wave = Coefficient.OfTime(t => Math.Cos(2 * Math.PI * t));

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Body))]
    public void A_slow_mode_has_its_mean_and_phase_on_every_domain(string kind)
    {
        foreach (Coefficient k in new[] { 0.001, Coefficient.OfSolution(_ => 0.001) })
        {
            Body body = Of(kind, 6, k, Zero, Zero, NodalSine(kind, 6) * (0.01 + Wave), 0);
            double rate = 0.001 * Rate(6);
            double exact =
                (0.01 / rate) + (Complex.Exp(new Complex(0, 0.6 * Math.PI)) / new Complex(rate, 2 * Math.PI)).Real;

            Solution cycle = body.Equation.SolvePeriodic(1);

            body.ValueAt(cycle, 0.5, 0.3).Should().BeApproximately(exact, 2e-6);
            cycle.MeetsTolerance.Should().BeTrue();
        }
    }

    [Fact]
    public void Forty_metres_of_ground_cost_less_than_ten_years()
    {
        const double Diffusivity = 1e-6;
        Func<double, double> surface = t => 10 + (12 * Math.Cos(2 * Math.PI * t / Year));
        var ground = new Diffusion1D(Grid1D.Uniform(0, 40, 2000))
        {
            Conductivity = 2,
            Capacity = 2 / Diffusivity,
            Left = Boundary.Dirichlet(surface),
            Right = Boundary.Flux(0.06),
        };

        Solution1D cycle = ground.SolvePeriodic(Year);

        double depth = Math.Sqrt(Diffusivity * Year / Math.PI);
        cycle
            .ValueAt(3, Year / 4)
            .Should()
            .BeApproximately(10.09 + (12 * Math.Exp(-3 / depth) * Math.Sin(3 / depth)), 1e-4);
        cycle.ValueAt(40, 0).Should().BeApproximately(11.2, 1e-4);
        cycle.Statistics.LinearSolves.Should().BeLessThan(10 * ground.Solve(0, Year).Statistics.LinearSolves);
    }

    [Fact]
    public void Repeated_doses_build_up_to_the_geometric_sum() =>
        Gen.Select(Gen.Double[-3, 1], Gen.Double[0, 0.9])
            .Sample(
                (exponent, when) =>
                {
                    double rate = Math.Pow(10, exponent);
                    var body = new Diffusion1D(Balance.Unit(5)) { Reaction = rate };
                    double exact = Math.Exp(-rate * (1 - when)) / (1 - Math.Exp(-rate));
                    body.SolvePeriodic(1, new SolverOptions { Doses = [body.Dose(when, x => 2 * x)] })
                        .Integral(1)
                        .Should()
                        .BeApproximately(exact, 2e-6 * (exact + 0.01));
                },
                seed: "0002tXP34JM1",
                iter: 20,
                threads: 1
            );

    [Fact]
    public void A_population_leaves_its_unstable_cycle()
    {
        // With u′ = r u − u², 1/u has the mean growth r, so the mean of u is that of r.
        Solution1D cycle = new Diffusion1D(Balance.Unit(4))
        {
            Source = U * (0.05 + Wave - U),
            Initial = _ => 1e-4,
        }.SolvePeriodic(1);

        Enumerable.Range(0, 32).Average(i => cycle.ValueAt(0.5, i / 32.0)).Should().BeApproximately(0.05, 1e-7);
    }

    [Theory]
    [InlineData("radiation")]
    [InlineData("freezing")]
    [InlineData("switched")]
    [InlineData("algebraic")]
    [InlineData("closed enthalpy")]
    [InlineData("closed drift")]
    [InlineData("closed bound")]
    public void It_is_where_a_long_run_ends(string kind)
    {
        var wall = new Diffusion1D(Balance.Unit(10)) { Left = Boundary.Robin(3, 0.2 + Wave), Conductivity = 0.5 };
        wall = kind switch
        {
            "radiation" => wall with
            {
                Capacity = 5,
                Conductivity = 5,
                Left = Boundary.Flux(500 * (1 + Wave)),
                Right = Boundary.Radiation(1, 3, TemperatureScale.Kelvin),
                Initial = _ => 20,
            },
            "closed enthalpy" => wall with { Left = Boundary.Flux(Wave), Capacity = 1 + U, Initial = x => 3 * x },
            "closed drift" => wall with
            {
                Left = Boundary.Insulated,
                Form = EquationForm.NonDivergence,
                Conductivity = 0.05,
                Velocity = 0.3 * Wave,
                Initial = x => x * x,
            },
            "closed bound" => wall with
            {
                Left = Boundary.Insulated,
                Source = Wave - 0.1,
                LowerBound = 0,
                Initial = _ => 2,
            },
            "freezing" => wall with { PhaseChange = new PhaseChange(0, 0, 1) },
            "switched" => wall with
            {
                Right = Boundary.Robin(
                    TimeSeries.Held(
                        [.. Enumerable.Range(0, 100).Select(i => (i / 2) + (i % 2 * 0.02))],
                        [.. Enumerable.Range(0, 100).Select(i => i % 2 == 0 ? 50.0 : 0)]
                    ),
                    1
                ),
            },
            _ => wall with { Capacity = Coefficient.Layered([0, 0.5, 1], [0, 1]) },
        };
        double settled = wall.Solve(0, 40.5, UnitMeshes.EndOnly(40.5, 1e-7)).ValueAt(0.8, 40.5);

        wall.SolvePeriodic(1).ValueAt(0.8, 0.5).Should().BeApproximately(settled, 1e-5 * (1 + settled));
    }

    [Fact]
    public void A_closed_body_keeps_its_content_or_has_no_cycle()
    {
        var body = new Diffusion1D(Balance.Unit(10))
        {
            Conductivity = 0.01,
            Left = Boundary.Flux(Wave),
            Initial = x => 6 * x,
        };

        Solution1D cycle = body.SolvePeriodic(1);

        cycle.Content(1).Should().BeApproximately(3, 1e-5);
        cycle.ValueAt(1, 0.4).Should().BeApproximately(3, 1e-4);
        (body with { Source = 0.01 })
            .Invoking(own => own.SolvePeriodic(1))
            .Should()
            .Throw<SolverException>()
            .WithMessage("*no settled cycle*content*");
        (body with { Reaction = -1 })
            .Invoking(own => own.SolvePeriodic(1))
            .Should()
            .Throw<SolverException>()
            .WithMessage("*no settled cycle*grows*");
    }

    [Fact]
    public void Jumps_count_toward_what_settles_and_a_dose_at_the_end_is_one_at_the_start()
    {
        var body = new Diffusion1D(Balance.Unit(10)) { Source = 1 };

        body.SolvePeriodic(1, Scaling(0.9)).ValueAt(0.5, 0.5).Should().BeApproximately(10, 2e-5);
        (body with { Reaction = -0.1 })
            .SolvePeriodic(1, Scaling(0.5))
            .ValueAt(0.5, 0.5)
            .Should()
            .BeApproximately(10 * (Math.Exp(0.1) - 1) / (1 - (Math.Exp(0.1) / 2)), 1e-5);
        (body with { Source = 0, Reaction = 1 })
            .SolvePeriodic(1, new SolverOptions { Doses = [body.Dose(1, _ => 1)] })
            .ValueAt(0.5, 1)
            .Should()
            .BeApproximately(1 / (Math.E - 1), 2e-6);
        HasNone(body with { Reaction = 0.1 }, Scaling(2));
        HasNone(body with { Reaction = 0.1 + (30 * Wave * Coefficient.OfSpace(x => Math.Cos(Math.PI * x))) }, null);
        HasNone(body with { Source = -2 * U / (1 + U) }, new SolverOptions { Doses = [body.Dose(0, _ => 2.1)] });

        SolverOptions Scaling(double factor) => new() { Doses = [body.Jump(0.5, (x, old) => factor * old(x))] };

        static void HasNone(Diffusion1D equation, SolverOptions options) =>
            equation
                .Invoking(own => own.SolvePeriodic(1, options))
                .Should()
                .Throw<SolverException>()
                .WithMessage("No settled cycle*");
    }

    [Fact]
    public void Outputs_and_events_are_those_of_the_settled_cycle_alone()
    {
        var body = new Diffusion1D(Balance.Unit(4))
        {
            Reaction = 0.1,
            Source = Wave,
            Initial = _ => 7,
        };
        List<double> times = [];

        Solution1D cycle = body.SolvePeriodic(
            1,
            new SolverOptions
            {
                OutputTimes = [2.5],
                OnOutput = (t, _) => times.Add(t),
                Events = [body.Crossing(0.5, 0)],
            },
            start: 2
        );

        times.Should().Equal(2.5);
        cycle.Events.Should().HaveCount(2);
        body.Invoking(own =>
                own.SolvePeriodic(1, new SolverOptions { Events = [body.Crossing(0.5, 0) with { Stops = true }] })
            )
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*event that Stops*");
    }
}
