namespace AdaptiveTimeStepping.Tests;

public class GridContactTests
{
    [Theory]
    [InlineData(5, false)]
    [InlineData(double.PositiveInfinity, false)]
    [InlineData(double.PositiveInfinity, true)]
    public void Values_and_fluxes_with_a_tensor_have_the_second_order(double conductance, bool isLaw)
    {
        // With w = exp(x + y + 3t), u is w above y = ½ and s w below, where the material is 1 / s of that above. The
        // flux 1.5 w then runs down through the contact, whose gap is so (s − 2) w = −1.5 w / conductance.
        double s = 2 - (1.5 / conductance);
        Coefficient material = Coefficient.OfSpace((_, y) => y < 0.5 ? 1 / s : 1);
        Coefficient wave = Coefficient.OfSpace((x, y) => Math.Exp(x + y)) * Coefficient.OfTime(t => Math.Exp(3 * t));
        Contact contact = isLaw
            ? new(0.5, conductance) { PartitionLaw = 2 * Coefficient.Solution }
            : new(0.5, conductance) { Partition = 2 };
        Convergence.ShouldHaveOrder(2, 16, cells => LargestError(Solve(cells)));
        Convergence.ShouldHaveOrder(2, 16, cells =>
            Math.Abs(Solve(cells).BoundaryFlux(Face.Top, 0.2) - (1.5 * (Math.E - 1) * Math.Exp(1.6)))
        );

        double LargestError(Solution2D solution) =>
            solution.X.Nodes.Max(x => Math.Abs(solution.ValueAt(x, 0.25, 0.2) - (s * wave.ValueAt(x, 0.25, 0.2))));

        Solution2D Solve(int cells) =>
            new Diffusion2D(Balance.Stretched(cells), Balance.Unit(cells))
            {
                Capacity = material,
                Conductivity = material,
                ConductivityXY = 0.5 * material,
                ContactsY = [contact],
                Left = Boundary.Flux(-1.5 * wave),
                Right = Boundary.Flux(1.5 * wave),
                Bottom = Boundary.Dirichlet(s * wave),
                Top = Boundary.Dirichlet(wave),
                Initial = (x, y) => Math.Exp(x + y) / material.ValueAt(x, y, 0),
            }.Solve(0, 0.2, UnitMeshes.EndOnly(0.2));
    }

    [Fact]
    public void A_lagged_pipe_with_a_flow_along_it_agrees_with_the_line()
    {
        var radii = Grid1D.Uniform(1, 2, 10);
        Contact[] contacts = [new(1.3, 4) { Partition = 1.5 }, new(1.7, double.PositiveInfinity) { Partition = 0.2 }];
        Solution1D line = new Diffusion1D(radii)
        {
            Geometry = Geometry.Cylinder,
            Velocity = 0.5,
            Contacts = contacts,
            Left = Boundary.Dirichlet(1),
            Right = Boundary.Robin(2, 0),
        }.Solve(0, 0.5, Balance.Tight);
        Solution2D pipe = new Diffusion2D(radii, Balance.Unit(3))
        {
            Geometry = Geometry.Cylinder,
            VelocityX = 0.5,
            VelocityY = 3,
            ContactsX = contacts,
            Left = Boundary.Dirichlet(1),
            Right = Boundary.Robin(2, 0),
            Bottom = Boundary.Periodic,
            Top = Boundary.Periodic,
        }.Solve(0, 0.5, Balance.Tight);

        pipe.ValuesAt(0.5)[..13].Should().Equal(line.ValuesAt(0.5), (one, other) => Math.Abs(one - other) < 1e-7);
        pipe.GradientAt(1.7, 0.4, 0.5).X.Should().BeApproximately(line.GradientAt(1.7, 0.5), 1e-6);
        Balance.ShouldClose(pipe, 0.2, pipe.Inflow(0.2));
    }

    [Fact]
    public void Contacts_that_cross_in_a_box_settle_to_the_product_of_their_ratios()
    {
        Contact[] twice = [new(0.5, double.PositiveInfinity) { Partition = 2 }];
        var box = new Diffusion3D(Balance.Unit(4), Balance.Unit(2), Balance.Unit(4))
        {
            ContactsX = twice,
            ContactsZ = twice,
            Initial = (x, _, _) => x < 0.5 ? 4.5 : 0,
        };
        Solution3D solution = box.Solve(0, 10);

        solution.Content(10).Should().BeApproximately(2.25, 1e-6);
        solution.ValueAt(0.1, 0.5, 0.1, 10).Should().BeApproximately(4, 1e-5);
        solution.ValueAt(0.9, 0.5, 0.9, 10).Should().BeApproximately(1, 1e-5);
    }

    [Fact]
    public void Held_faces_that_a_contact_meets_close_the_balance_and_the_result_can_be_written_and_drawn()
    {
        Diffusion2D plate = new Diffusion2D(Balance.Unit(6), Balance.Unit(6))
        {
            ContactsX = [new Contact(0.5, 3)],
            Conductivity = 1 + Coefficient.Solution,
            Bottom = Boundary.Dirichlet(Coefficient.OfSpace(x => x)),
        };
        Solution2D solution = plate.Solve(0, 0.3, Balance.Tight);
        using var text = new StringWriter();
        solution.WriteCsv(text, [0.3]);

        Balance.ShouldClose(solution, 0.2, solution.Inflow(0.2));
        text.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries).Should().HaveCount(1 + (8 * 7));
        solution.PlotHeatMap(0.3).Should().NotBeNull();
    }

    [Fact]
    public void The_gradient_on_both_sides_of_a_contact_is_that_of_resistances_in_series()
    {
        Solution2D solution = new Diffusion2D(Balance.Unit(10), Balance.Unit(4))
        {
            ContactsX = [new Contact(0.5, 2)],
            Left = Boundary.Dirichlet(1),
            Right = Boundary.Dirichlet(0),
        }.Solve(0, 20, Balance.Tight);

        solution.GradientAt(0.49, 0.3, 20).X.Should().BeApproximately(-2.0 / 3, 1e-6);
        solution.GradientAt(0.51, 0.3, 20).X.Should().BeApproximately(-2.0 / 3, 1e-6);
    }

    [Fact]
    public void Starts_jumps_and_held_values_are_read_on_each_side_of_a_contact()
    {
        Contact[] closed = [new(0.5, 0)];
        Coefficient step = Coefficient.OfSpace(x => x < 0.5 ? 20 : 2);
        var line = new Diffusion1D(Balance.Unit(10)) { Contacts = closed, Initial = x => step.ValueAt(x, 0) };
        var plate = new Diffusion2D(Balance.Unit(10), Balance.Unit(4))
        {
            ContactsX = closed,
            Initial = (x, _) => step.ValueAt(x, 0),
        };
        var mesh = new MeshDiffusion(UnitMeshes.Of("triangle", 4))
        {
            Contacts = [new RegionContact("west", "east", 0)],
            Initial = step,
        };
        Solution1D first = line.Solve(0, 1);

        (line with { Initial = x => first.ValueAt(x, 1) }).Solve(0, 1).Content(1).Should().BeApproximately(11, 1e-6);
        plate
            .Solve(
                0,
                1,
                new SolverOptions { Doses = [plate.Jump(0.5, (x, y, old) => old(x, 1 - y) + (x < 0.5 ? 1 : 0))] }
            )
            .Content(1)
            .Should()
            .BeApproximately(11.5, 1e-6);
        mesh.Solve(
                0,
                1,
                new SolverOptions { Doses = [mesh.Jump(0.5, (x, y, old) => old(x, 1 - y) + (x < 0.5 ? 1 : 0))] }
            )
            .Content(1)
            .Should()
            .BeApproximately(11.5, 1e-6);
        (plate with { Bottom = Boundary.Dirichlet(step) })
            .Solve(0, 1)
            .ValueAt(0.45, 0.1, 1)
            .Should()
            .BeApproximately(20, 1e-6);
    }
}
