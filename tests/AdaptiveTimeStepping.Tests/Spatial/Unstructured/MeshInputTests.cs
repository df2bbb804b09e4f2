namespace AdaptiveTimeStepping.Tests;

public class MeshInputTests
{
    private static readonly MeshDiffusion Plate = new(UnitMeshes.Of("triangle", 2));
    private static readonly MeshDiffusion Block = new(UnitMeshes.Of("hexahedron", 2));
    private static readonly Coefficient WestOnly = Coefficient.ByRegion(("west", 1));
    private static readonly Grid1D Axis = Grid1D.Uniform(0, 1, 4);

    private static readonly Dictionary<string, Func<object>> Faults = new()
    {
        ["*no boundary \"xo\". Its boundaries are \"all\", \"x0\", \"x1\", \"y0\", \"y1\"*"] = () =>
            Solve(Plate with { Boundaries = [("xo", Boundary.Flux(1))] }),
        ["*no boundary \"west\", which is a region*"] = () => Solve(Plate).BoundaryFlux("west", 1),
        ["*no region \"West\". Its regions are \"east\", \"west\"*"] = () =>
            Solve(Plate with { Source = Coefficient.ByRegion(("West", 1)) }),
        ["*no region \"north\"*"] = () => Solve(Plate).Mean(1, "north"),
        ["*no region \"south\"*"] = () => Solve(Plate with { Contacts = [new RegionContact("west", "south", 1)] }),
        ["Conductivity has no value for the region \"east\"*"] = () => Solve(Plate with { Conductivity = WestOnly }),
        ["Capacity has no value for the region \"east\"*"] = () =>
            Solve(Plate with { Capacity = 1 + (WestOnly * Coefficient.Solution) }),
        ["Initial has no value for the region \"east\"*"] = () => Solve(Plate with { Initial = WestOnly }),
        ["Boundaries[\"y0\"] has no value for the region \"east\"*"] = () =>
            Solve(Plate with { Boundaries = [("y0", Boundary.Dirichlet(WestOnly))] }),
        ["*\"west\" is given twice*"] = () => Coefficient.ByRegion(("west", 1), ("west", 2)),
        ["*\"x0\" twice*add them with +*"] = () =>
            Plate with
            {
                Boundaries = [("x0", Boundary.Flux(1)), ("x0", Boundary.Outflow)],
            },
        ["*x = 1.2, y = 0.5 is outside the mesh. The mesh spans x from 0 to 1*"] = () =>
            Solve(Plate).ValueAt(1.2, 0.5, 1),
        ["*x = NaN*is outside the mesh*"] = () => Block.Crossing(double.NaN, 0, 0, 1),
        ["*z = -1 is outside the mesh*"] = () => Block.Probes((0, 0, -1)),
        ["*is (x, y, z), but (x, y) was given*"] = () => Solve(Block).ValueAt(0.5, 0.5, 1),
        ["*is (x, y), but (x, y, z) was given*"] = () => Solve(Plate).ValueAt(0.5, 0.5, 0, 1),
        ["Degree must be from 1 to 2*"] = () => Plate with { Degree = 3 },
        ["Discretization must be FiniteElements or LumpedFiniteElements*"] = () =>
            Plate with
            {
                Discretization = Discretization.FiniteVolumes,
            },
        ["Discretization must be LumpedFiniteElements with a PhaseChange*"] = () =>
            Solve(
                Plate with
                {
                    Discretization = Discretization.FiniteElements,
                    PhaseChange = new PhaseChange(0, 1, 1),
                }
            ),
        ["Geometry must be Slab for a solid*"] = () => Solve(Block with { Geometry = Geometry.Cylinder }),
        ["Mesh must lie at x ≥ 0*"] = () =>
            Solve(new MeshDiffusion(UnitMeshes.Model("disc.msh")) { Geometry = Geometry.Cylinder }),
        ["VelocityZ must be 0*"] = () => Solve(Plate with { VelocityZ = 1 }),
        ["Conductivity must be finite and not negative, but is -1 at x = *"] = () =>
            Solve(Plate with { Conductivity = Coefficient.ByRegion(("west", 1), ("east", -1)) }),
        ["Initial must be finite*x = 0, y = 0*"] = () =>
            Solve(Plate with { Initial = Coefficient.OfSpace(x => 1 / x) }),
        ["Source must be finite*, t = 0. *"] = () =>
            Solve(Plate with { Source = Coefficient.Log(Coefficient.Solution - 1) }),
        ["Initial cannot depend on the solution*"] = () => Plate with { Initial = Coefficient.Solution },
        ["*is a function of (x, y, z)*"] = () =>
            Solve(Plate with { ConductivityX = Coefficient.OfSpace((_, _, z) => z) }),
        ["*depends on the gradient*"] = () =>
            Solve(Plate with { Boundaries = [("x0", Boundary.Flux(Coefficient.Gradient))] }),
        ["*needs one dimension*"] = () =>
            Solve(Plate with { Boundaries = [("x0", Boundary.Dirichlet(Coefficient.Solution / 2))] }),
        ["*\"x0\"] is periodic, but no other*"] = () =>
            Solve(Plate with { Boundaries = [("x0", Boundary.Periodic), ("y1", Boundary.Periodic)] }),
        ["*\"west\" and \"west\" lies nowhere*"] = () =>
            Solve(Plate with { Contacts = [new RegionContact("west", "west", 1)] }),
        ["*is the axis of the Cylinder*but is Dirichlet*"] = () =>
            Solve(Plate with { Geometry = Geometry.Cylinder, Boundaries = [("x0", Boundary.Dirichlet(1))] }),
        ["*the shift must be along the axis*"] = () =>
            Solve(
                new MeshDiffusion(
                    ElementMesh
                        .FromArrays(
                            [
                                [1, 0],
                                [2, 0],
                                [2, 1],
                                [1, 1],
                            ],
                            [
                                [0, 1, 2, 3],
                            ]
                        )
                        .WithBoundary("in", (r, _) => r < 1.5)
                        .WithBoundary("out", (r, _) => r > 1.5)
                )
                {
                    Geometry = Geometry.Cylinder,
                    Boundaries = [("in", Boundary.Periodic), ("out", Boundary.Periodic)],
                }
            ),
        ["*has no Capacity and is tied to no value*"] = () => Solve(Plate with { Capacity = 0, Source = 1 }),
        ["*in \"east\", has no Capacity*"] = () =>
            Solve(
                Plate with
                {
                    Capacity = Coefficient.ByRegion(("west", 1), ("east", 0)),
                    Conductivity = Coefficient.ByRegion(("west", 1), ("east", 0)),
                }
            ),
        ["Contacts must be empty if a velocity depends on the solution*"] = () =>
            Solve(Plate with { VelocityX = Coefficient.Solution, Contacts = [new RegionContact("west", "east", 1)] }),
        ["*lies where another does*"] = () =>
            Solve(
                Plate with
                {
                    Contacts = [new RegionContact("west", "east", 1), new RegionContact("east", "west", 2)],
                }
            ),
        ["Source is given for the regions \"west\", but only a mesh has regions*"] = () =>
            new Diffusion1D(Axis) { Source = WestOnly },
        ["A coefficient is given for the regions \"west\"*"] = () =>
            new Diffusion2D(Axis, Axis) { Source = WestOnly }.Solve(0, 1),
    };

    public static TheoryData<string> Messages => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void Bad_input_is_refused_by_name(string message) =>
        Faults[message].Should().Throw<ArgumentException>().WithMessage(message);

    [Fact]
    public void Data_on_a_boundary_need_only_the_regions_behind_it()
    {
        MeshDiffusion heated = Plate with { Boundaries = [("x0", Boundary.Robin(WestOnly, 7 * WestOnly))] };

        heated.Solve(0, 50).Mean(50).Should().BeApproximately(7, 1e-5);
    }

    [Fact]
    public void An_insulated_part_of_a_larger_boundary_is_an_exception_to_it()
    {
        Solve(Plate with { Boundaries = [("all", Boundary.Flux(1)), ("x0", Boundary.Insulated)] })
            .Content(1)
            .Should()
            .BeApproximately(3, 1e-6);
        Solve(Plate with { Boundaries = [("all", Boundary.Insulated), ("x0", Boundary.Flux(1))] })
            .Content(1)
            .Should()
            .BeApproximately(1, 1e-6);
    }

    [Fact]
    public void So_is_a_periodic_pair_but_not_a_flux_of_zero()
    {
        (string, Boundary) heated = ("all", Boundary.Flux(1));

        Solve(Plate with { Boundaries = [heated, ("x0", Boundary.Periodic), ("x1", Boundary.Periodic)] })
            .Content(1)
            .Should()
            .BeApproximately(2, 1e-6);
        Solve(Plate with { Boundaries = [heated, ("x0", Boundary.Flux(0))] })
            .Content(1)
            .Should()
            .BeApproximately(4, 1e-6);
    }

    [Fact]
    public void A_condition_on_the_whole_outline_of_a_cylinder_leaves_its_axis_free()
    {
        Coefficient paraboloid = Coefficient.OfSpace(r => 1 - (r * r));
        MeshDiffusion wire = Plate with
        {
            Degree = 2,
            Geometry = Geometry.Cylinder,
            Source = 4,
            Boundaries =
            [
                ("all", Boundary.Dirichlet(paraboloid - Coefficient.OfSpace((r, z) => r < 0.01 ? z * (1 - z) : 0))),
            ],
        };

        wire.Solve(0, 10).ValueAt(0, 0.5, 10).Should().BeApproximately(1, 1e-3);
    }

    private static MeshSolution Solve(MeshDiffusion equation) => equation.Solve(0, 1);
}
