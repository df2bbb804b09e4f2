using static AdaptiveTimeStepping.Tests.NonlinearCases;

namespace AdaptiveTimeStepping.Tests;

public class BoundsTests
{
    // u″ = 8 off the obstacle 0, with u = 1/4 at the ends: u = 4 (1/4 − x)² up to x = 1/4, and likewise on the right.
    private static double Sag(double x) => 4 * Math.Pow(Math.Max(Math.Abs(x - 0.5) - 0.25, 0), 2);

    [Theory]
    [InlineData("default")]
    [InlineData("bdf")]
    [InlineData("euler")]
    [InlineData("cn")]
    [InlineData("alpha")]
    [InlineData("zolotarev")]
    public void A_string_settles_on_an_obstacle(string scheme)
    {
        Solution1D solution = Loaded(1, 20).Solve(0, 2, Within(1e-5, scheme));

        LargestError(solution, 2, Sag).Should().BeLessThan(2e-5);
        solution.Times.Min(t => solution.ValuesAt(t).Min()).Should().BeGreaterThanOrEqualTo(-1e-14);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void One_long_step_solves_the_obstacle_problem_where_clipping_would_not(int sign)
    {
        Solution1D solution = Loaded(sign, 20).Solve(0, 1e9, TightSteps("euler", 1e9));

        solution.Statistics.AcceptedSteps.Should().Be(1);
        LargestError(solution, 1e9, x => sign * Sag(x)).Should().BeLessThan(1e-8);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Free_boundaries_are_found_between_the_nodes(int sign) =>
        Loaded(sign, 45)
            .Solve(0, 2, Within(1e-5))
            .FreeBoundariesAt(2)
            .Should()
            .Equal([0.25, 0.75], (a, b) => Math.Abs(a - b) < 0.25 / 45);

    [Fact]
    public void The_flux_at_a_held_end_is_that_of_the_free_part() =>
        Loaded(1, 20).Solve(0, 2, Within(1e-6)).BoundaryFlux(Side.Left, 2).Should().BeApproximately(2, 1e-4);

    [Fact]
    public void A_moving_bound_carries_the_solution_and_leaves_it_behind()
    {
        // u = sin t until the bound falls faster than 1/2, at t = 2π/3.
        Diffusion1D lump = Lump(-0.5, 0) with { LowerBound = Coefficient.OfTime(Math.Sin) };
        const double Parting = 2 * Math.PI / 3;

        Solution1D solution = lump.Solve(0, 3, Within(1e-6));

        solution.ValueAt(0.5, 1).Should().BeApproximately(Math.Sin(1), 2e-6);
        double error = Math.Abs(solution.ValueAt(0.5, 3) - (Math.Sin(Parting) - (0.5 * (3 - Parting))));
        error.Should().BeLessThan(solution.MeetsTolerance == true ? 2e-6 : 1e-4);
    }

    [Fact]
    public void A_solution_between_two_bounds_rests_on_each_in_turn()
    {
        Diffusion1D lump = Lump(Coefficient.OfTime(Math.Cos), 0) with { LowerBound = -0.5, UpperBound = 0.5 };

        Solution1D solution = lump.Solve(0, 6, Within(1e-6));

        solution.ValueAt(0, 1).Should().BeApproximately(0.5, 1e-12);
        solution.ValueAt(0, 2.5).Should().BeApproximately(Math.Sin(2.5) - 0.5, 1e-5);
        solution.ValueAt(0, 4).Should().BeApproximately(-0.5, 1e-12);
        solution.ValueAt(0, 6).Should().BeApproximately(Math.Sin(6) + 0.5, 1e-5);
    }

    [Fact]
    public void A_bound_may_be_infinite_in_places()
    {
        Diffusion1D equation = Loaded(1, 20) with
        {
            LowerBound = Coefficient.OfSpace(x => Math.Abs(x - 0.5) < 0.4 ? 0 : double.NegativeInfinity),
        };

        LargestError(equation.Solve(0, 2, Within(1e-5)), 2, Sag).Should().BeLessThan(2e-5);
    }

    [Fact]
    public void A_membrane_settles_on_a_round_obstacle()
    {
        // Δu = 2 outside the radius 1/2, where u and its gradient vanish.
        static double Membrane(double x, double y)
        {
            double square = Math.Max(4 * ((x * x) + (y * y)), 1);
            return (square - 1 - Math.Log(square)) / 8;
        }

        var held = Boundary.Dirichlet(Coefficient.OfSpace(Membrane));
        var quarter = new Diffusion2D(Unit(16), Unit(16))
        {
            Source = -2,
            LowerBound = 0,
            Right = held,
            Top = held,
        };

        Solution2D solution = quarter.Solve(0, 5, Within(1e-4));

        Unit(16)
            .Nodes.Max(x => Unit(16).Nodes.Max(y => Math.Abs(solution.ValueAt(x, y, 5) - Membrane(x, y))))
            .Should()
            .BeLessThan(1e-3);
        solution.ValueAt(0.25, 0.25, 5).Should().BeApproximately(0, 1e-14);
    }

    /// <summary>The problem of <see cref="Sag"/>, or for a sign of −1 its mirror image under an upper bound.</summary>
    private static Diffusion1D Loaded(int sign, int cells) =>
        new(Unit(cells))
        {
            Source = -8 * sign,
            Left = Boundary.Dirichlet(0.25 * sign),
            Right = Boundary.Dirichlet(0.25 * sign),
            Initial = _ => 0.25 * sign,
            LowerBound = sign > 0 ? Coefficient.Constant(0) : null,
            UpperBound = sign < 0 ? Coefficient.Constant(0) : null,
        };
}
