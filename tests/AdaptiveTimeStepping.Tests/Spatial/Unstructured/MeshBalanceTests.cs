using CsCheck;
using MathNet.Numerics.Integration;

namespace AdaptiveTimeStepping.Tests;

/// <summary>The fluxes through all boundaries and the source add up to the change in content.</summary>
public class MeshBalanceTests
{
    private static readonly Coefficient U = Coefficient.Solution;
    private static readonly string[] Shapes = ["triangle", "quadrilateral", "tetrahedron", "prism", "hexahedron"];

    private static readonly Boundary[] Conditions =
    [
        Boundary.Insulated,
        Boundary.Outflow,
        Boundary.Dirichlet(1.5),
        Boundary.Dirichlet(t => 1 + t),
        Boundary.Dirichlet(Coefficient.OfSpaceTime((x, y, t) => 1 + (x * y * t))),
        Boundary.Flux(Coefficient.OfSpace((x, y) => x + y)),
        Boundary.Robin(t => 2 + t, 3),
        Boundary.Robin(U * U, Coefficient.OfSpace((x, y) => 2 + (x * y))) + Boundary.Flux(0.3),
    ];

    private static readonly Func<MeshDiffusion, MeshDiffusion>[] Terms =
    [
        equation => equation,
        equation => equation with { VelocityX = 0.5, VelocityY = Coefficient.OfSpace(x => -8 * x) },
        equation => equation with { VelocityX = Coefficient.OfTime(t => 1 + t) },
        equation =>
            equation with
            {
                Conductivity = Coefficient.ByRegion(("west", Coefficient.OfTime(t => 1 + t)), ("east", 2)),
            },
        equation => equation with { Conductivity = 1 + (U * U), VelocityY = 0.3 * U },
        equation => equation with { Capacity = 1 + (U * U) },
        equation => equation with { Capacity = Coefficient.ByRegion(("west", 1 + (U * U)), ("east", 2)) },
        equation => equation with { Contacts = [new RegionContact("west", "east", 3)] },
        equation =>
            equation with
            {
                Contacts = [new RegionContact("west", "east", 3)],
                VelocityX = Coefficient.OfTime(t => t - 2),
            },
        equation => equation with { Discretization = Discretization.LumpedFiniteElements },
        equation => equation with { Discretization = Discretization.FiniteElements },
    ];

    [Fact]
    public void Random_problems_balance() =>
        Gen.Select(
                Gen.Int[0, Shapes.Length - 1],
                Gen.Int[1, 2],
                Gen.Int[0, Terms.Length - 1],
                Gen.Int[0, Conditions.Length - 1].Array[4],
                Gen.Int[0, 3]
            )
            .Check(80, drawn =>
            {
                (int shape, int degree, int term, int[] conditions, int variant) = drawn;
                ElementMesh mesh = UnitMeshes.Of(Shapes[shape], 2);
                string[] faces = ["x0", "x1", "y0", "y1"];
                bool isCylinder = variant == 0 && mesh.Dimensions == 2;
                bool isPeriodic = variant == 1;

                // The axis of a cylinder is insulated.
                conditions[0] = isCylinder ? 0 : conditions[0];
                var equation = new MeshDiffusion(mesh)
                {
                    Degree = degree,
                    Geometry = isCylinder ? Geometry.Cylinder : Geometry.Slab,
                    Capacity = Coefficient.OfSpace(x => 1 + x),
                    Source = Coefficient.ByRegion(("east", 2)),
                    Initial = 1,
                    Boundaries =
                    [
                        .. faces.Select(
                            (face, i) => (face, isPeriodic && i >= 2 ? Boundary.Periodic : Conditions[conditions[i]])
                        ),
                    ],
                };
                MeshSolution solution = Terms[term]
                    (equation)
                    .Solve(0, 0.2, new SolverOptions { RelativeTolerance = 1e-8 });

                double source = isCylinder ? 0.75 : 1;
                double gained = GaussLegendreRule.Integrate(
                    t => source + faces.Sum(face => solution.BoundaryFlux(face, t)),
                    0.1,
                    0.2,
                    6
                );
                gained.Should().BeApproximately(solution.Content(0.2) - solution.Content(0.1), 2e-6);
                solution
                    .BoundaryFlux("all", 0.2)
                    .Should()
                    .BeApproximately(faces.Sum(face => solution.BoundaryFlux(face, 0.2)), 1e-9);
            });

    [Theory]
    [MemberData(nameof(UnitMeshes.ShapesAndDegrees), MemberType = typeof(UnitMeshes))]
    public void Held_boundaries_that_meet_each_get_their_own_flux(string shape, int degree)
    {
        ElementMesh mesh = UnitMeshes.Of(shape, 4);
        Coefficient plane = mesh.InSpace((x, y, _) => x - (3 * y));
        var equation = new MeshDiffusion(mesh)
        {
            Degree = degree,
            Conductivity = 2,
            Initial = plane,
            Boundaries = [("all", Boundary.Dirichlet(plane))],
        };
        MeshSolution solution = equation.Solve(0, 1, UnitMeshes.EndOnly(1));

        solution.BoundaryFlux("x0", 1).Should().BeApproximately(-2, 1e-7);
        solution.BoundaryFlux("y0", 1).Should().BeApproximately(6, 1e-7);
        solution.BoundaryFlux("all", 1).Should().BeApproximately(0, 1e-7);
    }

    [Fact]
    public void What_a_flow_carries_over_a_periodic_boundary_is_its_flux()
    {
        var ring = new MeshDiffusion(UnitMeshes.Of("triangle", 4))
        {
            VelocityX = 3,
            Initial = 2,
            Boundaries = [("x0", Boundary.Periodic), ("x1", Boundary.Periodic)],
        };
        MeshSolution solution = ring.Solve(0, 1);

        solution.BoundaryFlux("x0", 1).Should().BeApproximately(6, 1e-6);
        solution.BoundaryFlux("x1", 1).Should().BeApproximately(-6, 1e-6);
    }
}
