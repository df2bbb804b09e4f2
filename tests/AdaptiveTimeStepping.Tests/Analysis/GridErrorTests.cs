using static AdaptiveTimeStepping.Tests.Body;

namespace AdaptiveTimeStepping.Tests;

public class GridErrorTests
{
    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(Body))]
    public void A_decaying_mode_is_extrapolated_on_every_domain(string kind)
    {
        Body body = Of(kind, 6, 1, Zero, Zero, 0, Sine);
        double exact = Math.Exp(-0.1 * Math.PI * Math.PI);

        GridError error = body.Equation.EstimateGridError(0, 0.1, solution => body.ValueAt(solution, 0.5, 0.1));

        error.Order.Should().BeApproximately(2, 0.02);
        error.Value.Should().BeApproximately(exact, 0.01 * error.Uncertainty);
        error.Error.Should().BeApproximately(Math.Exp(-0.1 * Rate(6)) - exact, 1e-5);
        error.IsReliable.Should().BeTrue();
    }

    [Fact]
    public void A_singular_source_lowers_the_order_which_a_fourth_grid_confirms()
    {
        // −u″ = √x has u = 4 (x − x^2.5) / 15, whose integral against the grid's weights has the order 1.5.
        Diffusion1D rod = Rod(32) with { Source = Coefficient.OfSpace(Math.Sqrt), Left = Boundary.Insulated };

        GridError three = rod.EstimateGridError(own => own.SolveSteady().ValueAt(0));
        GridError four = rod.EstimateGridError(own => own.SolveSteady().ValueAt(0), grids: 4);

        three.Warning.Should().Match("*order is 1.5* and not 2*cannot be trusted*");
        four.IsReliable.Should().BeTrue();
        four.Value.Should().BeApproximately(4.0 / 15, four.Uncertainty);
    }

    [Fact]
    public void What_the_order_cannot_bear_out_is_not_trusted()
    {
        Diffusion1D rod = Rod(10) with { Right = Boundary.Dirichlet(1) };
        var byEuler = new SolverOptions { Scheme = new BackwardEuler(), Controller = new FixedStepController(0.01) };

        Steady(rod with { Conductivity = Coefficient.Layered([0, 0.51, 1], [1, 0.01]) })
            .Warning.Should()
            .Contain("jumps between two nodes, at x = 0.51");
        Steady(rod).Warning.Should().Contain("same value");
        Steady(rod).Value.Should().BeApproximately(0.3, 1e-14);
        rod.EstimateGridError(own => Math.Cos(own.Grid.Cells)).Warning.Should().Contain("do not converge");
        rod.EstimateGridError(0, 0.1, solution => solution.ValueAt(0.5, 0.1), byEuler)
            .Warning.Should()
            .Contain("error in time");

        static GridError Steady(Diffusion1D equation) =>
            equation.EstimateGridError(own => own.SolveSteady().ValueAt(0.3));
    }

    [Fact]
    public void What_belongs_to_one_grid_is_refused()
    {
        Diffusion1D rod = Rod(4);

        (rod with { InitialValues = new double[5] })
            .Invoking(own => own.EstimateGridError(_ => 1))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("InitialValues*");
        rod.Invoking(own =>
                own.EstimateGridError(
                    0,
                    1,
                    solution => solution.End,
                    new SolverOptions { Doses = [rod.Dose(0.5, x => x)] }
                )
            )
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*Doses*");
    }
}
