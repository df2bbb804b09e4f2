using static AdaptiveTimeStepping.Tests.NonlinearCases;

namespace AdaptiveTimeStepping.Tests;

public class EnthalpyTests
{
    private static readonly Dictionary<string, Diffusion1D> Bodies = new()
    {
        ["smooth"] = new(Unit(8)) { Capacity = 1 + (U * U), Conductivity = 1 + U },
        ["lambda"] = new(Unit(8)) { Capacity = Coefficient.OfSolution(u => 2 + Math.Sin(3 * u)) },
        ["table"] = new(Unit(8)) { Capacity = Coefficient.Table(U, [0.2, 0.3, 0.4], [1, 9, 1]) },
        ["layers"] = new(Unit(8)) { Capacity = Coefficient.Layered([0, 0.5, 1], [1, 3]) * Coefficient.Exp(U) },
        ["sharp"] = new(Unit(8)) { PhaseChange = new PhaseChange(0.3, 0.3, 2) },
        ["range"] = new(Unit(8)) { PhaseChange = new PhaseChange(0.2, 0.5, 2), Capacity = 1 + U },
        ["one layer melts"] = new(Unit(8))
        {
            PhaseChange = new PhaseChange(0.3, 0.3, Coefficient.Layered([0, 0.5, 1], [2, 0])),
        },
    };

    public static TheoryData<string> BodyNames => [.. Bodies.Keys];

    [Theory]
    [MemberData(nameof(BodyNames))]
    public void The_content_grows_by_the_heat_let_in(string body)
    {
        Diffusion1D equation = Bodies[body] with { Left = Boundary.Flux(t => 4 * t) };

        Solution1D solution = equation.Solve(0, 1, Within(1e-5));

        (solution.Content(0.6) - solution.Content(0)).Should().BeApproximately(0.72, 3e-5);
        (solution.Content(1) - solution.Content(0)).Should().BeApproximately(2, 3e-5);
    }

    [Theory]
    [InlineData("euler")]
    [InlineData("cn")]
    [InlineData("bdf2")]
    [InlineData("dg1")]
    [InlineData("alpha")]
    [InlineData("zolotarev")]
    public void Long_fixed_steps_conserve_heat_in_every_body(string scheme)
    {
        foreach ((string name, Diffusion1D body) in Bodies)
        {
            Solution1D solution = (body with { Left = Boundary.Flux(2) }).Solve(0, 1, TightSteps(scheme, 0.25));

            solution.Content(1).Should().BeApproximately(2, 1e-8, "2 entered \"{0}\"", name);
        }
    }

    [Theory]
    [InlineData("euler")]
    [InlineData("cn")]
    [InlineData("dg1")]
    public void One_long_step_does_not_miss_a_narrow_peak_in_a_table(string scheme)
    {
        // The peak holds 1, and 3 enters.
        Diffusion1D lump = Lump(3, 0) with { Capacity = Coefficient.Table(U, [0.499, 0.5, 0.501], [1, 1001, 1]) };

        lump.Solve(0, 1, TightSteps(scheme, 1)).ValueAt(0.5, 1).Should().BeApproximately(2, 1e-8);
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-3)]
    public void One_long_step_does_not_miss_a_narrow_bell(double width)
    {
        Coefficient bell = Coefficient.Exp(-Coefficient.Pow((U - 0.7) / width, 2)) / (width * Math.Sqrt(Math.PI));
        Diffusion1D lump = Lump(3, 0) with { Capacity = 1 + bell };

        lump.Solve(0, 1, TightSteps("euler", 1)).ValueAt(0.5, 1).Should().BeApproximately(2, 1e-8);
    }

    [Fact]
    public void A_narrow_peak_that_changes_with_time_is_met_or_flagged()
    {
        // The factor cancels, so the peak holds 1, and 3 enters.
        var factor = Coefficient.OfTime(t => 1 + t);
        Coefficient peak = Coefficient.Table(U, [0.49, 0.5, 0.51], [1, 101, 1]);

        Solution1D solution = (Lump(3 * factor, 0) with { Capacity = factor * peak }).Solve(0, 1, Within(1e-6));

        (Math.Abs(solution.ValueAt(0.5, 1) - 2) < 3e-6 || solution.MeetsTolerance == false)
            .Should()
            .BeTrue("u is 2, and {0} was found", solution.ValueAt(0.5, 1));
    }

    [Theory]
    [InlineData(1e-3, false)]
    [InlineData(1e-4, false)]
    [InlineData(1e-5, false)]
    [InlineData(1e-4, true)]
    [InlineData(1e-5, true)]
    public void The_default_method_crosses_a_narrow_tent(double width, bool isTable)
    {
        Coefficient capacity = isTable
            ? Coefficient.Table(U, [0.737 - width, 0.737, 0.737 + width], [1, 1 + (1 / width), 1])
            : 1 + (Coefficient.Max(0, 1 - (Coefficient.Abs(U - 0.737) / width)) / width);

        (Lump(3, 0) with { Capacity = capacity }).Solve(0, 1).ValueAt(0.5, 1).Should().BeApproximately(2, 3e-6);
    }

    [Fact]
    public void The_content_is_the_integral_of_the_capacity_from_zero()
    {
        Diffusion1D lump = Lump(0, 2) with { Capacity = Bodies["layers"].Capacity };

        lump.Solve(0, 1).Content(1).Should().BeApproximately(2 * (Math.Exp(2) - 1), 1e-9);
    }

    [Theory]
    [InlineData(1, 0.5, 0.5, 0)]
    [InlineData(1, 2, 1, 0.5)]
    [InlineData(1, 4, 2, 1)]
    [InlineData(2, 2.5, 1.5, 0.5)]
    [InlineData(2, 5, 3, 1)]
    public void A_heated_lump_takes_up_its_latent_heat(double liquidus, double t, double value, double fraction)
    {
        Diffusion1D lump = Lump(1, 0) with { PhaseChange = new PhaseChange(1, liquidus, 2) };

        Solution1D solution = lump.Solve(0, 5, Within(1e-7));

        solution.ValueAt(0.4, t).Should().BeApproximately(value, 1e-6);
        solution.LiquidFractionsAt(t).Should().HaveCount(5).And.OnlyContain(f => Math.Abs(f - fraction) < 1e-6);
    }

    [Fact]
    public void A_liquid_freezes_as_a_solid_melts()
    {
        Diffusion1D liquid = Stefan(20) with { Left = Boundary.Dirichlet(-1), Initial = _ => 1e-9 };

        Solution1D solution = liquid.Solve(0, 0.25, Within(1e-4));

        solution.FrontsAt(0.25).Should().ContainSingle().Which.Should().BeApproximately(StefanRoot, 5e-3);
        solution.ValueAt(0.3, 0.25).Should().BeApproximately(-0.469494, 1e-2);
    }

    [Fact]
    public void A_melting_plate_keeps_the_heat_let_in()
    {
        var plate = new Diffusion2D(Unit(4), Grid1D.Uniform(0, 2, 4))
        {
            Capacity = 1 + U,
            PhaseChange = new PhaseChange(0.2, 0.2, 1),
            Left = Boundary.Flux(1),
            Bottom = Boundary.Flux(t => 2 * t),
        };

        Solution2D solution = plate.Solve(0, 0.5, Within(1e-4));

        solution.Content(0.5).Should().BeApproximately(1.25, 2e-4);
        solution.LiquidFractionsAt(0.5).Should().Contain(0).And.Contain(1);
    }

    [Theory]
    [InlineData("smooth")]
    [InlineData("layers")]
    public void The_fluxes_of_a_line_account_for_the_change_of_content_to_second_order(string body) =>
        // As on a linear problem, the flux through a held end is extrapolated from the nearest cells.
        Convergence.ShouldHaveOrder(2, 16, n =>
        {
            Solution1D solution = (
                Bodies[body] with
                {
                    Grid = Unit(n),
                    Left = Boundary.Dirichlet(t => 2 * t),
                    Right = Boundary.Flux(0.5 - Coefficient.Pow(U, 4)),
                }
            ).Solve(0, 0.2, Within(1e-8));

            double right = solution.BoundaryFlux(Side.Right, 0.17);
            right.Should().BeApproximately(0.5 - Math.Pow(solution.ValueAt(1, 0.17), 4), 1e-7);
            return Math.Abs(solution.BoundaryFlux(Side.Left, 0.17) + right - Slope(solution.Content, 0.17));
        });

    [Theory]
    [InlineData("smooth")]
    [InlineData("layers")]
    [InlineData("range")]
    public void The_fluxes_of_a_plate_add_up_to_the_change_of_content(string body)
    {
        Solution2D solution = new Diffusion2D(Unit(8), Unit(2))
        {
            Capacity = Bodies[body].Capacity,
            Conductivity = Bodies[body].Conductivity,
            PhaseChange = Bodies[body].PhaseChange,
            Left = Boundary.Dirichlet(t => 2 * t),
            Top = Boundary.Flux(0.5 - Coefficient.Pow(U, 4)),
        }.Solve(0, 0.2, Within(1e-7));

        double inflow = solution.BoundaryFlux(Face.Left, 0.17) + solution.BoundaryFlux(Face.Top, 0.17);

        inflow.Should().BeApproximately(Slope(solution.Content, 0.17), 1e-3);
    }

    [Fact]
    public void The_steady_flux_through_a_plate_is_the_integral_of_its_conductivity()
    {
        var plate = new Diffusion2D(Unit(6), Grid1D.Uniform(0, 2, 3))
        {
            Conductivity = 1 + U,
            Left = Boundary.Dirichlet(1),
            Right = Boundary.Flux(-1.5 * Coefficient.Exp(U)),
        };

        Solution2D solution = plate.Solve(0, 20, Within(1e-6));

        solution.BoundaryFlux(Face.Left, 20).Should().BeApproximately(3, 1e-5);
        solution.BoundaryFlux(Face.Right, 20).Should().BeApproximately(-3, 1e-5);
        solution.BoundaryFlux(Face.Top, 20).Should().Be(0);
    }

    [Theory]
    [InlineData("default")]
    [InlineData("cn")]
    [InlineData("dg1")]
    public void A_capacity_that_depends_on_time_multiplies_the_rate(string scheme)
    {
        // (1 + t) eᵘ u′ = 1.
        Diffusion1D lump = Lump(1, 0) with { Capacity = Coefficient.OfTime(t => 1 + t) * Coefficient.Exp(U) };

        lump.Solve(0, 2, Within(1e-8, scheme)).ValueAt(0, 2).Should().BeApproximately(Math.Log(1 + Math.Log(3)), 1e-5);
    }

    [Theory]
    [InlineData("default")]
    [InlineData("cn")]
    [InlineData("dg1")]
    public void A_capacity_that_depends_on_another_field_multiplies_the_rate(string scheme)
    {
        // v = 1/(1 + t), and v u′ = 1.
        var system = new CoupledDiffusion1D(Lump(1, 0) with { Capacity = Coefficient.Field(1) }, Decay());

        system.Solve(0, 2, Within(1e-8, scheme)).Field(0).ValueAt(0, 2).Should().BeApproximately(4, 1e-4);
    }

    [Fact]
    public void A_body_at_rest_far_below_its_melting_point_follows_a_slow_start()
    {
        var wall = new Diffusion1D(Grid1D.Uniform(0, 1, 20))
        {
            Capacity = 0.3,
            Left = Boundary.Dirichlet(t => 50 * Math.Pow(Math.Sin(Math.PI * t), 8)),
        };

        (wall with { PhaseChange = new PhaseChange(60, 70, 1) })
            .Solve(0, 1)
            .ValueAt(0.5, 1)
            .Should()
            .BeApproximately(wall.Solve(0, 1).ValueAt(0.5, 1), 1e-5);
    }

    [Fact]
    public void Sharp_melting_passes_its_kinks_at_a_very_tight_tolerance()
    {
        var ice = new Diffusion1D(Grid1D.Uniform(0, 0.1, 20))
        {
            Capacity = 2e6,
            Conductivity = 2.0001,
            Left = Boundary.Dirichlet(30),
            Initial = _ => -5,
            PhaseChange = new PhaseChange(0, 0, 1.6e8),
        };

        ice.Solve(0, 600, new SolverOptions { RelativeTolerance = 1e-11 })
            .ValueAt(0.01, 600)
            .Should()
            .BeApproximately(ice.Solve(0, 600).ValueAt(0.01, 600), 3e-5);
    }
}
