namespace AdaptiveTimeStepping.Tests;

/// <summary>Contacts, and other things that happen where regions meet.</summary>
public class MeshInterfaceTests
{
    private static readonly RegionContact[] Gap = [new("west", "east", 2)];

    // Two squares side by side, under a cover. Element 5 marks the side between the squares.
    private const string Covered = """
        $MeshFormat
        2.2 0 8
        $EndMeshFormat
        $PhysicalNames
        4
        2 1 "west"
        2 2 "east"
        2 3 "cover"
        1 4 "between"
        $EndPhysicalNames
        $Nodes
        9
        1 0 0 0
        2 1 0 0
        3 2 0 0
        4 0 1 0
        5 1 1 0
        6 2 1 0
        7 0 2 0
        8 1 2 0
        9 2 2 0
        $EndNodes
        $Elements
        5
        1 3 2 1 1 1 2 5 4
        2 3 2 2 2 2 3 6 5
        3 3 2 3 3 4 5 8 7
        4 3 2 3 3 5 6 9 8
        5 1 2 4 4 2 5
        $EndElements

        """;

    private static ElementMesh CoveredMesh =>
        ElementMesh
            .ReadFrom(new MemoryStream(System.Text.Encoding.ASCII.GetBytes(Covered)))
            .Refined()
            .Refined()
            .WithBoundary("left", (x, _) => x < 1e-9)
            .WithBoundary("right", (x, _) => x > 2 - 1e-9)
            .WithBoundary("bottom", (_, y) => y < 1e-9)
            .WithBoundary("top", (_, y) => y > 2 - 1e-9);

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    public void A_flow_crosses_a_contact_as_on_a_line(int degree, bool isNonlinear)
    {
        Coefficient conductivity = isNonlinear ? Coefficient.Of(Coefficient.Solution, _ => 1) : 1;
        var line = new Diffusion1D(Grid1D.Uniform(0, 1, 100))
        {
            Velocity = 2,
            Contacts = [new Contact(0.5, 2)],
            Left = Boundary.Dirichlet(300),
            Right = Boundary.Dirichlet(301),
        };
        var plate = new MeshDiffusion(UnitMeshes.Of("triangle", 12 / degree))
        {
            Degree = degree,
            Conductivity = conductivity,
            VelocityX = 2,
            Initial = 300,
            Contacts = Gap,
            Boundaries = [("x0", line.Left), ("x1", line.Right)],
        };

        plate
            .Solve(0, 10, UnitMeshes.EndOnly(10))
            .ValueAt(0.6, 0.5, 10)
            .Should()
            .BeApproximately(line.Solve(0, 10, UnitMeshes.EndOnly(10)).ValueAt(0.6, 10), 3e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void An_insulator_that_touches_both_sides_does_not_bridge_a_contact(int degree)
    {
        var wall = new MeshDiffusion(CoveredMesh)
        {
            Degree = degree,
            Capacity = 0,
            Conductivity = Coefficient.ByRegion(("west", 1), ("east", 1), ("cover", 1e-9)),
            Contacts = [new RegionContact("west", "east", 0.01)],
            Boundaries = [("left", Boundary.Dirichlet(1)), ("right", Boundary.Dirichlet(0))],
        };

        wall.Solve(0, 1).BoundaryFlux("left", 1).Should().BeApproximately(1.0 / 102, 1e-7);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Elements_of_different_shapes_and_orientations_fit_together(int degree)
    {
        double[][] nodes =
        [
            [0, 0, 0],
            [1, 0, 0],
            [1, 1, 0],
            [0, 1, 0],
            [0, 0, 1],
            [1, 0, 1],
            [1, 1, 1],
            [0, 1, 1],
            [2, 0.4, 0],
            [2, 0.4, 1],
            [1.3, 0.5, 2],
        ];
        ElementMesh mesh = ElementMesh
            .FromArrays(
                nodes,
                [
                    [0, 1, 2, 3, 4, 5, 6, 7],
                    [1, 2, 8, 5, 6, 9],
                    [5, 9, 6, 10],
                ]
            )
            .Refined()
            .WithBoundary("all", (_, _) => true);
        Coefficient harmonic = Coefficient.OfSpace((x, y, z) => x - (2 * z) + ((degree - 1) * x * y));
        MeshSolution steady = new MeshDiffusion(mesh)
        {
            Degree = degree,
            Boundaries = [("all", Boundary.Dirichlet(harmonic))],
        }.Solve(0, 9, UnitMeshes.EndOnly(9, 1e-10));

        steady
            .ValuesAt(9)
            .Should()
            .Equal(steady.Nodes, (u, at) => Math.Abs(u - harmonic.ValueAt(at.X, at.Y, at.Z, 0)) < 1e-8);
    }

    [Fact]
    public void A_flow_past_the_end_of_a_contact_keeps_a_uniform_value()
    {
        var channel = new MeshDiffusion(CoveredMesh)
        {
            VelocityY = 3,
            Initial = 7,
            Contacts = Gap,
            Boundaries = [("bottom", Boundary.Dirichlet(7)), ("top", Boundary.Outflow)],
        };

        channel.Solve(0, 1).ValuesAt(1).Should().OnlyContain(u => Math.Abs(u - 7) < 1e-5);
    }

    [Fact]
    public void A_contact_lies_on_a_periodic_seam_too()
    {
        // Each layer exchanges through two contacts of 0.001, so their difference decays at the rate 0.004.
        var laminate = new MeshDiffusion(CoveredMesh)
        {
            Conductivity = Coefficient.ByRegion(("west", 100), ("east", 100), ("cover", 0)),
            Capacity = Coefficient.ByRegion(("west", 1), ("east", 1), ("cover", 1e-9)),
            Initial = Coefficient.ByRegion(("west", 1), ("east", 0), ("cover", 0)),
            Contacts = [new RegionContact("west", "east", 0.001)],
            Boundaries = [("left", Boundary.Periodic), ("right", Boundary.Periodic)],
        };
        MeshSolution solution = laminate.Solve(0, 100);

        (solution.Mean(100, "west") - solution.Mean(100, "east")).Should().BeApproximately(Math.Exp(-0.4), 1e-4);
    }

    [Fact]
    public void A_surface_inside_takes_a_flux_or_a_value_but_not_on_a_contact()
    {
        var heated = new MeshDiffusion(CoveredMesh) { Boundaries = [("between", Boundary.Flux(3))] };
        static void Refuses(MeshDiffusion equation, string message) =>
            equation.Invoking(e => e.Solve(0, 1)).Should().Throw<ArgumentException>().WithMessage(message);

        heated.Solve(0, 1).Content(1).Should().BeApproximately(3, 1e-6);
        (heated with { Boundaries = [("between", Boundary.Dirichlet(5))] })
            .Solve(0, 99)
            .Mean(99)
            .Should()
            .BeApproximately(5, 1e-5);
        Refuses(heated with { Contacts = Gap }, "*lies on a contact*");
        Refuses(heated with { Boundaries = [("between", Boundary.Outflow)] }, "*lies inside the mesh*");
    }

    [Theory]
    [InlineData("west", "east")]
    [InlineData("east", "west")]
    public void A_node_between_regions_meets_the_bounds_of_both(string higher, string lower)
    {
        var plate = new MeshDiffusion(UnitMeshes.Of("triangle", 4))
        {
            Initial = 2,
            Source = -10,
            LowerBound = Coefficient.ByRegion((higher, 1), (lower, 0)),
        };

        plate.Solve(0, 1).Minimum(1, higher).Value.Should().BeApproximately(1, 1e-9);
    }
}
