using MathNet.Numerics;

namespace AdaptiveTimeStepping.Tests;

public class MeshKnownAnswerTests
{
    private static readonly Coefficient U = Coefficient.Solution;

    [Theory]
    [InlineData(1, 2, 1e-4)]
    [InlineData(2, 2, 2e-6)]
    public void The_disc_with_x_on_its_rim(int degree, int refinements, double tolerance)
    {
        var disc = new MeshDiffusion(Refined("disc-fine.msh", refinements))
        {
            Degree = degree,
            Boundaries = [("rim", Boundary.Dirichlet(Coefficient.OfSpace(x => x)))],
        };

        disc.Solve(0, 0.1125, UnitMeshes.EndOnly(0.1125))
            .ValueAt(0.5, 0, 0.1125)
            .Should()
            .BeApproximately(0.356216, tolerance);
    }

    [Fact]
    public void Curved_sides_keep_the_third_order()
    {
        // The first zero of J₀ gives the slowest mode of a disc that is held at 0.
        const double Root = 2.404825557695773;
        static double Mode(double x, double y) => SpecialFunctions.BesselJ(0, Root * double.Hypot(x, y));

        Convergence.ShouldHaveOrder(3, 1, halves =>
        {
            var disc = new MeshDiffusion(UnitMeshes.Model(halves == 1 ? "disc.msh" : "disc-fine.msh"))
            {
                Degree = 2,
                Initial = Coefficient.OfSpace(Mode),
                Boundaries = [("rim", Boundary.Dirichlet(0))],
            };
            MeshSolution solution = disc.Solve(0, 0.1, UnitMeshes.EndOnly(0.1));
            IEnumerable<double> errors =
                from i in Enumerable.Range(0, 2001)
                let radius = Math.Sqrt(i / 2000.0)
                let at = (X: radius * Math.Cos(2.4 * i), Y: radius * Math.Sin(2.4 * i))
                select solution.ValueAt(at.X, at.Y, 0.1) - (Math.Exp(-0.1 * Root * Root) * Mode(at.X, at.Y));
            return Math.Sqrt(errors.Average(error => error * error));
        });
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 1)]
    public void NAFEMS_T4(int degree, int refinements)
    {
        var plate = new MeshDiffusion(Refined("nafems-t4.msh", refinements))
        {
            Degree = degree,
            Conductivity = 52,
            Boundaries = [("held", Boundary.Dirichlet(100)), ("cooled", Boundary.Robin(750, 0))],
        };

        plate.Solve(0, 1, UnitMeshes.EndOnly(1)).ValueAt(0.6, 0.2, 1).Should().BeApproximately(18.25, 0.01);
    }

    // The standard allows 1% in the heat flow and 0.005 K.
    [Fact]
    public void ISO_10211_case_4()
    {
        var quarter = new MeshDiffusion(Refined("iso-10211-4.msh", 1).Scaled(0.001))
        {
            Degree = 2,
            Conductivity = Coefficient.ByRegion(("insulation", 0.1), ("bar", 50)),
            Boundaries = [("inside", Boundary.Robin(10, 1)), ("outside", Boundary.Robin(10, 0))],
        };
        MeshSolution steady = quarter.Solve(0, 10, UnitMeshes.EndOnly(10));

        (4 * steady.BoundaryFlux("inside", 10)).Should().BeApproximately(0.540, 0.001);
        (4 * steady.BoundaryFlux("outside", 10)).Should().BeApproximately(-0.540, 0.001);
        steady.ValueAt(0, 0, 0, 10).Should().BeApproximately(0.805, 0.002);
    }

    [Theory]
    [MemberData(nameof(UnitMeshes.ShapesAndDegrees), MemberType = typeof(UnitMeshes))]
    public void Two_materials_and_a_contact_are_resistances_in_series(string shape, int degree)
    {
        // ½ / 2 + 1 / 4 + ½ / 1 = 1, so the flux is 1.
        var wall = new MeshDiffusion(UnitMeshes.Of(shape, 4))
        {
            Degree = degree,
            Conductivity = Coefficient.ByRegion(("west", 2), ("east", 1)),
            Contacts = [new RegionContact("east", "west", 4)],
            Boundaries = [("x0", Boundary.Dirichlet(1)), ("x1", Boundary.Dirichlet(0))],
        };
        MeshSolution steady = wall.Solve(0, 20, UnitMeshes.EndOnly(20, 1e-10));

        steady.At(0.49, 0.3, 0.6, 20).Should().BeApproximately(0.755, 1e-8);
        steady.At(0.51, 0.3, 0.6, 20).Should().BeApproximately(0.49, 1e-8);
        steady.BoundaryFlux("x0", 20).Should().BeApproximately(1, 1e-8);
        steady.Minimum(20, "west").Value.Should().BeApproximately(0.75, 1e-8);
        steady.Maximum(20, "east").Value.Should().BeApproximately(0.5, 1e-8);
        steady.Mean(20, "east").Should().BeApproximately(0.25, 1e-8);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void NAFEMS_T2_radiates(int degree)
    {
        var bar = new MeshDiffusion(UnitMeshes.Of("prism", 2).Scaled(0.1))
        {
            Degree = degree,
            Conductivity = 55.6,
            Initial = 1000,
            Boundaries =
            [
                ("x0", Boundary.Dirichlet(1000)),
                ("x1", Boundary.Radiation(0.98 * 5.67 / 5.670374419, 300, TemperatureScale.Kelvin)),
            ],
        };

        bar.Solve(0, 1, UnitMeshes.EndOnly(1)).ValueAt(0.1, 0.03, 0.04, 1).Should().BeApproximately(927.0076, 1e-3);
    }

    [Fact]
    public void The_column_in_a_fire()
    {
        Boundary flames = Boundary.Robin(10, 1000) + Boundary.Radiation(0.8, 1000, TemperatureScale.Celsius);
        var quarter = new MeshDiffusion(UnitMeshes.Of("quadrilateral", 12).Scaled(0.1))
        {
            Degree = 2,
            Capacity = 2.4e6,
            Conductivity = Coefficient.Table(U, [0, 200, 1000], [1.5, 0.7, 0.5]),
            Boundaries = [("x1", flames), ("y1", flames)],
        };
        MeshSolution solution = quarter.Solve(0, 10800, new SolverOptions { RelativeTolerance = 1e-4 });

        solution.ValueAt(0, 0, 3600).Should().BeApproximately(134.6, 0.3);
        solution.ValueAt(0, 0, 10800).Should().BeApproximately(560.8, 0.3);
    }

    [Theory]
    [InlineData("triangle", 1, 20)]
    [InlineData("quadrilateral", 2, 8)]
    public void The_Stefan_problem_melts(string shape, int degree, int cells)
    {
        var ice = new MeshDiffusion(UnitMeshes.Of(shape, cells, warp: 0))
        {
            Degree = degree,
            PhaseChange = new PhaseChange(0, 0, latentHeat: 1),
            Boundaries = [("x0", Boundary.Dirichlet(1))],
        };
        MeshSolution solution = ice.Solve(0, 0.25, UnitMeshes.EndOnly(0.25, 1e-3));

        solution.ValueAt(0.3, 0.5, 0.25).Should().BeApproximately(0.469494, 0.015);
        solution.LiquidFractionsAt(0.25).Average().Should().BeApproximately(0.620063, 0.02);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_membrane_rests_on_an_obstacle(int degree)
    {
        // u″ = 32 where u > 0, with u(0) = 1, leaves the obstacle at x = ¼: u = 16 (¼ − x)².
        var membrane = new MeshDiffusion(UnitMeshes.Of("quadrilateral", 16, warp: 0))
        {
            Degree = degree,
            Source = -32,
            LowerBound = 0,
            Boundaries = [("x0", Boundary.Dirichlet(1))],
        };
        MeshSolution steady = membrane.Solve(0, 1, UnitMeshes.EndOnly(1, 1e-5));

        steady.ValueAt(0.125, 0.4, 1).Should().BeApproximately(0.25, 1e-4);
        steady.ValueAt(0.6, 0.4, 1).Should().BeApproximately(0, 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_law_of_one_material_need_not_hold_in_another(int degree)
    {
        // The flux 100 needs u = 50 at the interface, and ∫ (u / 75) du = 50 over the west: u² = 50² + 7500.
        Coefficient fragile = Coefficient.OfSolution(u => u < 60 ? 1 : double.NaN);
        var wall = new MeshDiffusion(UnitMeshes.Of("quadrilateral", 8, warp: 0))
        {
            Degree = degree,
            Initial = 10,
            Conductivity = Coefficient.ByRegion(("west", U / 75), ("east", fragile)),
            Capacity = Coefficient.ByRegion(("west", 1), ("east", fragile)),
            Boundaries = [("x0", Boundary.Flux(100)), ("x1", Boundary.Dirichlet(0))],
        };

        wall.Solve(0, 30, UnitMeshes.EndOnly(30, 1e-5)).ValueAt(0, 0.5, 30).Should().BeApproximately(100, 0.01);
    }

    [Fact]
    public void Parts_that_start_at_different_values_keep_their_heat()
    {
        var blocks = new MeshDiffusion(UnitMeshes.Of("tetrahedron", 4))
        {
            Capacity = Coefficient.ByRegion(("west", 3), ("east", 1)),
            Initial = Coefficient.ByRegion(("west", 100), ("east", 20)),
        };

        blocks.Solve(0, 20).ValueAt(0.9, 0.1, 0.2, 20).Should().BeApproximately(80, 1e-4);
    }

    private static ElementMesh Refined(string model, int times) =>
        times == 0 ? UnitMeshes.Model(model) : Refined(model, times - 1).Refined();
}
