using static AdaptiveTimeStepping.Tests.NonlinearCases;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Solutions at the edge of a law's domain, and starts from which Newton's method has far to go.</summary>
public class DomainEdgeTests
{
    [Fact]
    public void A_root_in_one_field_leaves_the_negative_values_of_another_alone()
    {
        // The second obeys u′ = −u(1 + u²), so u² / (1 + u²) = e⁻²ᵗ / 2.
        Coefficient readsRoot = 1e-30 * Coefficient.Sqrt(Coefficient.Field(0));
        var system = new CoupledDiffusion1D(Lump(-Coefficient.Sqrt(U), 1), Lump(readsRoot - (U * (1 + (U * U))), -1));

        system.Solve(0, 15).Field(1).ValueAt(0, 15).Should().BeApproximately(-Math.Exp(-15) / Math.Sqrt(2), 2e-8);
    }

    [Theory]
    [InlineData(1e-9, 1e-6)]
    [InlineData(1e-6, 1e-3)]
    public void A_step_does_not_jump_the_pole_of_a_saturating_rate(double constant, double tolerance) =>
        Lump(-U / (constant + U), 1)
            .Solve(0, 2, Within(tolerance))
            .ValueAt(0, 2)
            .Should()
            .BeApproximately(0, tolerance);

    [Fact]
    public void A_quotient_whose_numerator_vanishes_too_may_be_crossed() =>
        Lump((U - 0.7371) / (U - 0.7371), 0).Solve(0, 2).ValueAt(0, 2).Should().BeApproximately(2, 1e-6);

    [Fact]
    public void A_capacity_with_a_root_conserves_what_enters_a_body_that_starts_at_zero()
    {
        var column = new Diffusion1D(Grid1D.Uniform(0, 1, 10))
        {
            Capacity = 1 + (0.7 * Coefficient.Pow(U + 1e-12, -0.3)),
            Left = Boundary.Flux(2),
        };

        column
            .Solve(0, 0.1, new SolverOptions { RelativeTolerance = 1e-4 })
            .Content(0.1)
            .Should()
            .BeApproximately(0.2, 2e-5);
    }

    [Fact]
    public void The_content_balances_although_the_capacity_has_a_pole_at_zero()
    {
        Solution1D solution = (Lump(100, 300) with { Capacity = 1 + (1e5 / (U * U)) }).Solve(0, 1);

        (solution.Content(1) - solution.Content(0)).Should().BeApproximately(100, 1e-3);
    }

    [Fact]
    public void An_outflow_lets_an_extra_flux_leave()
    {
        Diffusion1D channel = Lump(0, 1) with
        {
            Conductivity = 0.01,
            Flux = U * U / 2,
            Left = Boundary.Dirichlet(1),
            Right = Boundary.Outflow,
        };

        Solution1D solution = channel.Solve(0, 1);

        solution.ValueAt(1, 1).Should().BeApproximately(1, 1e-6);
        solution.BoundaryFlux(Side.Right, 1).Should().BeApproximately(-0.5, 1e-6);
    }

    [Fact]
    public void An_end_finds_the_root_of_its_condition_from_afar() =>
        (Lump(0, 0) with { Left = Boundary.Dirichlet(U - ((U * U * U) + U - 2)) })
            .Solve(0, 0.1)
            .ValueAt(0, 0.1)
            .Should()
            .BeApproximately(1, 1e-6);

    [Fact]
    public void A_nearly_degenerate_elliptic_equation_is_solved_from_zero()
    {
        // (|u′| + ε) |u′| = |x|, and u(0) is the integral of that slope.
        const double Floor = 0.01;
        var film = new Diffusion1D(Grid1D.Uniform(-1, 1, 200))
        {
            Capacity = 0,
            Conductivity = Coefficient.Abs(Coefficient.Gradient) + Floor,
            Source = 1,
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
        };
        double exact = ((Math.Pow((Floor * Floor) + 4, 1.5) - Math.Pow(Floor, 3)) / 12) - (Floor / 2);

        film.Solve(0, 1).ValueAt(0, 1).Should().BeApproximately(exact, 2e-4);
    }

    [Fact]
    public void A_first_step_that_is_many_decades_too_long_is_cut_until_it_fits()
    {
        // Late in Robertson's reactions y₀′ = −3 · 10⁷ (4 · 10⁻⁶ y₀)².
        var reactions = new NonlinearProblem(
            (_, y, f) =>
            {
                f[0] = (-0.04 * y[0]) + (1e4 * y[1] * y[2]);
                f[2] = 3e7 * y[1] * y[1];
                f[1] = -f[0] - f[2];
            },
            [1, 0, 0]
        )
        {
            Fields = [0, 1, 2],
        };

        reactions.Solve(0, 1e11).ComponentAt(0, 1e11).Should().BeApproximately(1 / (4.8e-4 * 1e11), 1e-8);
    }

    [Theory]
    [InlineData(150, 1e-6)]
    [InlineData(600, 1e-6)]
    public void A_disturbance_of_an_unstable_state_grows_although_it_is_below_the_tolerance(double rate, double seed)
    {
        Coefficient excess = U - 1;
        double halfway = -Math.Log(seed) / rate;
        double exact = 1 + (1 / Math.Sqrt(2 - (seed * seed)));

        Solution1D solution = Lump(rate * excess * (1 - (excess * excess)), 1 + seed).Solve(0, 1, Within(1e-3));

        solution.ValueAt(0.5, halfway).Should().BeApproximately(exact, 3e-3);
    }
}
