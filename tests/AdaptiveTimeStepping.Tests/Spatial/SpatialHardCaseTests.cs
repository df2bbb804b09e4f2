using static System.Math;

namespace AdaptiveTimeStepping.Tests;

public class SpatialHardCaseTests
{
    private static readonly Diffusion1D Rod = new(Grid1D.Uniform(0, 1, 50))
    {
        Left = Boundary.Dirichlet(0),
        Right = Boundary.Dirichlet(1),
    };

    [Fact]
    public void The_heated_wall_matches_its_series() =>
        new Diffusion1D(Grid1D.Uniform(0, 0.1, 400))
        {
            Capacity = 7200 * 440.5,
            Conductivity = 35,
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(t => 100 * Sin(PI * t / 40)),
        }
            .Solve(0, 32)
            .ValueAt(0.08, 32)
            .Should()
            .BeApproximately(36.603116, 2e-3);

    [Fact]
    public void Layers_share_one_flux()
    {
        Solution1D solution = (Rod with { Conductivity = Coefficient.Layered([0, 0.5, 1], [1, 100]) }).Solve(0, 100);
        solution.ValueAt(0.5, 100).Should().BeApproximately(100.0 / 101, 1e-7);
        solution.GradientAt(0.5, 100, Side.Left).Should().BeApproximately(200.0 / 101, 1e-6);
        solution.GradientAt(0.5, 100, Side.Right).Should().BeApproximately(2.0 / 101, 1e-6);
        solution.BoundaryFlux(Side.Right, 100).Should().BeApproximately(200.0 / 101, 1e-6);
    }

    [Theory]
    [InlineData(TimeDependence.Constant)]
    [InlineData(TimeDependence.Separable)]
    [InlineData(TimeDependence.General)]
    public void A_contact_makes_a_jump(TimeDependence structure)
    {
        Coefficient[] ones = [1, Coefficient.OfTime(_ => 1), Coefficient.OfSpaceTime((_, _) => 1)];
        Solution1D solution = (
            Rod with
            {
                Conductivity = ones[(int)structure],
                Contacts = [new Contact(0.5, 1)],
            }
        ).Solve(0, 100);
        solution.ValueAt(0.5, 100, Side.Left).Should().BeApproximately(0.25, 1e-7);
        solution.ValueAt(0.5, 100).Should().BeApproximately(0.75, 1e-7);
        solution.GradientAt(0.499, 100).Should().BeApproximately(0.5, 1e-6);
        solution.NodesAt(100).Should().HaveCount(52);
    }

    [Fact]
    public void Contacts_in_a_pipe_add_their_resistances()
    {
        Diffusion1D pipe = Rod with
        {
            Grid = Grid1D.Uniform(1, 2, 200),
            Geometry = Geometry.Cylinder,
            Contacts = [new Contact(1.7, 4), new Contact(1.1, 2)],
        };
        pipe.Solve(0, 100)
            .BoundaryFlux(Side.Left, 100)
            .Should()
            .BeApproximately(-1 / (Log(2) + (1 / (1.7 * 4)) + (1 / (1.1 * 2))), 1e-5);
    }

    [Fact]
    public void Pure_flow_leaves_through_an_outflow_boundary()
    {
        Solution1D solution = (Rod with { Velocity = -2, Conductivity = 0, Left = Boundary.Outflow }).Solve(0, 20);
        solution.ValueAt(0, 20).Should().BeApproximately(1, 1e-6);
        solution.BoundaryFlux(Side.Left, 20).Should().BeApproximately(-2, 1e-5);
        solution.BoundaryFlux(Side.Right, 20).Should().BeApproximately(2, 1e-5);
    }

    [Fact]
    public void Without_capacity_the_solution_follows_the_boundary() =>
        (Rod with { Capacity = 0, Right = Boundary.Dirichlet(t => 1 + t) })
            .Solve(0, 1)
            .ValueAt(0.5, 0.3)
            .Should()
            .BeApproximately(0.65, 1e-6);

    [Fact]
    public void The_coarsest_grids_work()
    {
        (Rod with { Grid = Grid1D.Uniform(0, 1, 2) }).Solve(0, 50).ValueAt(0.5, 50).Should().BeApproximately(0.5, 1e-6);
        Solution1D single = (Rod with { Grid = Grid1D.Uniform(0, 1, 1), Right = Boundary.Flux(3) }).Solve(0, 50);
        single.GradientAt(0.2, 50).Should().BeApproximately(3, 1e-5);
        single.BoundaryFlux(Side.Left, 50).Should().BeApproximately(-3, 1e-5);
    }
}
