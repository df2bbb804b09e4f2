using CsCheck;
using static AdaptiveTimeStepping.Tests.Body;

namespace AdaptiveTimeStepping.Tests;

public class SteadyTests
{
    private static readonly Coefficient U = Coefficient.Solution;

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Body))]
    public void A_parabola_is_one_factorisation_on_every_domain(string kind)
    {
        Body body = Of(kind, 8, 2, Zero, Boundary.Dirichlet(1), 8, 0);

        Steady<Solution> steady = body.Equation.SolveSteady();

        body.ValueAt(steady.Solution, 0.5, 0).Should().BeApproximately(1, 1e-9);
        steady.Solution.Statistics.Factorizations.Should().Be(1);
        (steady.IsStable, steady.IsUnique, steady.Solution.MeetsTolerance).Should().Be((true, true, true));
        body.ValueAt(steady.Continue(1), 0.5, 0.01).Should().BeApproximately(1, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Body))]
    public void A_conductivity_in_u_follows_Kirchhoff_with_its_sensitivity(string kind)
    {
        // u + β u² / 2 is linear in x.
        var beta = new Parameter("β", 2);
        Body body = Of(kind, 8, 1 + (beta * U), Zero, Boundary.Dirichlet(1), 0, 0);

        Steady<Solution> steady = body.Equation.SolveSteady(new SolverOptions { Sensitivities = [beta] });

        double u = (Math.Sqrt(5) - 1) / 2;
        body.ValueAt(steady.Solution, 0.5, 0).Should().BeApproximately(u, 1e-7);
        steady
            .Sensitivity(beta)
            .Of(moved => body.ValueAt(moved.Solution, 0.5, 0))
            .Should()
            .BeApproximately((0.25 - (u * u / 2)) / (1 + (2 * u)), 1e-7);
    }

    [Fact]
    public void Nafems_T2_radiates_at_927_kelvin()
    {
        var slab = new Diffusion1D(Grid1D.Uniform(0, 0.1, 10))
        {
            Conductivity = 55.6,
            Left = Boundary.Dirichlet(1000),
            Right = Boundary.Radiation(0.98 * 5.67 / 5.670374419, 300, TemperatureScale.Kelvin),
        };

        Steady<Solution1D> steady = slab.SolveSteady();

        steady.ValueAt(0.1).Should().BeApproximately(927.0076, 1e-4);
        steady.BoundaryFlux(Side.Left).Should().BeApproximately(-steady.BoundaryFlux(Side.Right), 0.05);
        steady.Solution.Statistics.AcceptedSteps.Should().Be(0);
    }

    [Fact]
    public void Nafems_T4_has_18_25_degrees_and_is_written_and_drawn()
    {
        var plate = new Diffusion2D(Grid1D.Uniform(0, 0.6, 120), Grid1D.Uniform(0, 1, 200))
        {
            Conductivity = 52,
            Bottom = Boundary.Dirichlet(100),
            Right = Boundary.Robin(750, 0),
            Top = Boundary.Robin(750, 0),
        };
        using var text = new StringWriter();

        Steady<Solution2D> steady = plate.SolveSteady();
        steady.WriteCsv(text);

        steady.ValueAt(0.6, 0.2).Should().BeApproximately(18.25, 0.005);
        new[] { Face.Bottom, Face.Right, Face.Top }
            .Sum(face => steady.BoundaryFlux(face))
            .Should()
            .BeApproximately(0, 0.01);
        text.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries).Should().HaveCount(1 + (121 * 201));
        steady.PlotHeatMap().ToSvg().Should().Contain("Steady state");
    }

    [Fact]
    public void Resistances_in_series_add_up() =>
        Gen.Select(Gen.Double[-4, 4], Gen.Double[-4, 4], Gen.Double[-4, 4], Gen.Bool)
            .Sample(
                (a, b, c, hasCapacity) =>
                {
                    (double k, double contact, double transfer) = (Math.Pow(10, a), Math.Pow(10, b), Math.Pow(10, c));
                    var wall = new Diffusion1D(Balance.Unit(50))
                    {
                        Capacity = hasCapacity ? 1 : 0,
                        Conductivity = k,
                        Contacts = [new(0.5, contact)],
                        Left = Boundary.Robin(transfer, 1),
                        Right = Zero,
                    };
                    double flux = 1 / ((1 / k) + (1 / contact) + (1 / transfer));
                    wall.SolveSteady().BoundaryFlux(Side.Right).Should().BeApproximately(-flux, 1e-6 * flux);
                },
                seed: "0002tXP34JM1",
                iter: 50,
                threads: 1
            );

    [Fact]
    public void Bratu_has_its_lower_branch_to_second_order_and_none_beyond_the_fold()
    {
        Convergence.ShouldHaveOrder(2, 16, cells =>
            Math.Abs(Bratu(1, cells).SolveSteady().ValueAt(0.5) - 0.1405392144)
        );
        Bratu(3.6, 20)
            .Invoking(rod => rod.SolveSteady())
            .Should()
            .Throw<SolverException>()
            .WithMessage("No steady state*")
            .Which.Cause.Should()
            .Be(FailureCause.NoUniqueSteadyState);

        static Diffusion1D Bratu(double lambda, int cells) => Rod(cells) with { Source = lambda * Coefficient.Exp(U) };
    }

    [Theory]
    [InlineData(0.01, 1, true, false)]
    [InlineData(0.6, 1, true, null)]
    [InlineData(0, 0, false, null)]
    public void The_state_is_the_one_that_the_initial_values_lead_to(
        double initial,
        double expected,
        bool isStable,
        bool? isUnique
    )
    {
        Steady<Solution1D> steady = new Diffusion1D(Balance.Unit(10))
        {
            Source = U * (1 - U),
            Initial = _ => initial,
        }.SolveSteady();

        steady.ValueAt(0.3).Should().BeApproximately(expected, 1e-7);
        (steady.IsStable, steady.IsUnique).Should().Be((isStable, isUnique));
    }

    [Fact]
    public void An_obstacle_a_front_and_a_vanishing_conductivity_are_solved()
    {
        // The string leaves the floor at x = ½.
        (Rod(20) with { Left = Boundary.Dirichlet(0.25), Right = Boundary.Insulated, Source = -2, LowerBound = 0 })
            .SolveSteady()
            .ValueAt(0.25)
            .Should()
            .BeApproximately(0.0625, 1e-8);
        (
            Rod(20) with
            {
                Left = Boundary.Dirichlet(3),
                Right = Boundary.Dirichlet(-7),
                PhaseChange = new PhaseChange(0, 0, 10),
            }
        )
            .SolveSteady()
            .ValueAt(0.6)
            .Should()
            .BeApproximately(-3, 1e-6);
        (Rod(20) with { Conductivity = U, Right = Boundary.Dirichlet(1), Capacity = 0 })
            .SolveSteady()
            .ValueAt(0.25)
            .Should()
            .BeApproximately(0.5, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Body))]
    public void A_closed_body_has_none_or_many(string kind)
    {
        foreach (Coefficient conductivity in new[] { 1, 1 + (U * U) })
        {
            Says(
                Of(kind, 6, conductivity, Boundary.Flux(2), Boundary.Insulated, 0, 1).Equation,
                "*no steady state*at the rate 2 *"
            );
            Says(
                Of(kind, 6, conductivity, Boundary.Flux(2), Boundary.Insulated, -2, Sine).Equation,
                "*many steady states*"
            );
        }
    }

    [Fact]
    public void Fields_that_conserve_a_weighted_sum_have_many()
    {
        var field = new Diffusion1D(Balance.Unit(7)) { Initial = x => x };
        Coefficient rate = (Coefficient.Field(0) * Coefficient.Field(0)) - (3 * Coefficient.Field(1));

        Says(
            new CoupledDiffusion1D(field with { Reaction = 2 }, field with { Reaction = 3 })
            {
                Couplings = [Coupling.Reaction(0, 1, -6), Coupling.Reaction(1, 0, -1)],
            },
            "*many*"
        );
        Says(new CoupledDiffusion1D(field with { Source = -2 * rate }, field with { Source = rate }), "*many*");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(10)]
    [InlineData(3000)]
    public void Radiation_alone_settles_from_any_start(double initial)
    {
        Steady<Solution1D> steady = new Diffusion1D(Grid1D.Uniform(0, 0.1, 20))
        {
            Capacity = 3e6,
            Conductivity = 50,
            Left = Boundary.Flux(1e3),
            Right = Boundary.Radiation(0.9, 3, TemperatureScale.Kelvin),
            Initial = _ => initial,
        }.SolveSteady();

        steady.ValueAt(0.1).Should().BeApproximately(Math.Pow((1e3 / (0.9 * 5.670374419e-8)) + 81, 0.25), 1e-4);
        steady.IsUnique.Should().BeNull();
    }

    [Fact]
    public void A_Jacobian_that_is_singular_at_the_start_misleads_nothing()
    {
        var body = new Diffusion1D(Balance.Unit(20));

        (body with { Source = 1 - (U * U) }).SolveSteady().ValueAt(0.5).Should().BeApproximately(1, 1e-6);
        (body with { Source = 1e25 - (1e-15 * U * U) }).SolveSteady().ValueAt(0.5).Should().BeApproximately(1e20, 1e14);
        (body with { Source = 1, Right = Boundary.Flux(-5 * Coefficient.Max(U - 20, 0)) })
            .SolveSteady()
            .ValueAt(1)
            .Should()
            .BeApproximately(20.2, 1e-5);
        (Rod(20) with { Conductivity = U, Source = 1 }).SolveSteady().ValueAt(0.5).Should().BeApproximately(0.5, 1e-6);
        (body with { Left = Zero, Initial = _ => 1, PhaseChange = new PhaseChange(0, 0, 1) })
            .SolveSteady()
            .ValueAt(1)
            .Should()
            .BeApproximately(0, 1e-7);
    }

    [Fact]
    public void A_root_beyond_a_pole_is_not_taken()
    {
        var film = new Diffusion1D(Balance.Unit(40))
        {
            Source = Coefficient.OfSolution(c => -100 * c / (0.01 + c)),
            Left = Boundary.Dirichlet(1),
            Initial = _ => 1,
        };

        film.SolveSteady().ValueAt(0.05).Should().BeApproximately(film.Solve(0, 10).ValueAt(0.05, 10), 1e-5);
    }

    [Fact]
    public void Growth_makes_it_unstable()
    {
        var field = new Diffusion1D(Balance.Unit(10)) { Reaction = -1, Source = 1 };

        (Rod(10) with { Reaction = -12, Source = 1 }).SolveSteady().IsStable.Should().BeFalse();
        new CoupledDiffusion1D(field, field)
        {
            Couplings = [Coupling.Reaction(0, 1, 100), Coupling.Reaction(1, 0, -100)],
        }
            .SolveSteady()
            .IsStable.Should()
            .BeFalse();
    }

    [Fact]
    public void Data_that_change_need_a_time_and_go_on_changing()
    {
        Diffusion1D rod = Rod(10) with { Right = Boundary.Dirichlet(t => t), Source = Coefficient.OfSpace(x => x) };

        rod.Invoking(own => own.SolveSteady()).Should().Throw<ArgumentException>().WithMessage("*change with time*");
        rod.SolveSteady(time: 4).ValueAt(0.5).Should().BeApproximately(2.0625, 1e-9);
        rod.SolveSteady(time: 4).Continue(9).ValueAt(0.5, 9).Should().BeApproximately(4.5, 1e-5);
        (Rod(10) with { Source = Coefficient.OfSolution((_, _, _) => 8) })
            .SolveSteady()
            .ValueAt(0.5)
            .Should()
            .BeApproximately(1, 1e-7);
    }

    private static void Says(ISolvable<Solution> equation, string message) =>
        equation.Invoking(own => own.SolveSteady()).Should().Throw<SolverException>().WithMessage(message);
}
