namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// Orders in L₂ on warped meshes, for u = e⁻ᵗ s + 2 with s = sin(x + 2y + z + ½), and the source that it needs.
/// </summary>
public class MeshOrderTests
{
    private const double End = 0.2;

    private static readonly Coefficient U = Coefficient.Solution;
    private static readonly Coefficient Decay = Coefficient.OfTime(t => Math.Exp(-t));

    [Theory]
    [MemberData(nameof(UnitMeshes.ShapesAndDegrees), MemberType = typeof(UnitMeshes))]
    public void Every_element_has_its_order_with_changing_held_values(string shape, int degree) =>
        ShouldHaveOrder(degree + 1, shape, degree, wave => wave.Equation with { Source = wave.Rate - wave.Laplacian });

    [Theory]
    [MemberData(nameof(UnitMeshes.Shapes), MemberType = typeof(UnitMeshes))]
    public void A_consistent_mass_has_order_2_with_degree_1(string shape) =>
        ShouldHaveOrder(2, shape, 1, wave =>
            wave.Equation with
            {
                Discretization = Discretization.FiniteElements,
                Source = wave.Rate - wave.Laplacian,
            }
        );

    [Theory]
    [InlineData("triangle")]
    [InlineData("quadrilateral")]
    public void A_lumped_mass_leaves_degree_2_with_order_2(string shape) =>
        Convergence.ShouldHaveOrder(2, 16, cells =>
            Error(shape, cells, 2, wave =>
                wave.Equation with
                {
                    Discretization = Discretization.LumpedFiniteElements,
                    Source = wave.Rate - wave.Laplacian,
                }
            )
        );

    [Theory]
    [MemberData(nameof(UnitMeshes.ShapesAndDegrees), MemberType = typeof(UnitMeshes))]
    public void Every_linear_term_and_condition_keeps_the_order(string shape, int degree) =>
        ShouldHaveOrder(degree + 1, shape, degree, wave =>
        {
            // k along x is 1 + x, and the flow (1, −½) has no divergence.
            var x = Coefficient.OfSpace(x => x);
            Coefficient diffusion = wave.Laplacian + wave.AlongX - (x * wave.Deviation);
            Coefficient inflowAtRight = (2 * wave.AlongX) - wave.Exact;
            return wave.Equation with
            {
                Capacity = 2 + x,
                ConductivityX = 1 + x,
                VelocityX = 1,
                VelocityY = -0.5,
                Reaction = 3 * x,
                Source = ((2 + x) * wave.Rate) - diffusion + (3 * x * wave.Exact),
                Boundaries =
                [
                    .. wave.HeldExcept("x0", "x1"),
                    ("x0", Boundary.Flux(wave.Exact - wave.AlongX)),
                    ("x1", Boundary.Robin(4, wave.Exact + (inflowAtRight / 4))),
                ],
            };
        });

    [Theory]
    [InlineData("triangle", 1)]
    [InlineData("triangle", 2)]
    [InlineData("quadrilateral", 2)]
    [InlineData("tetrahedron", 1)]
    public void Nonlinear_terms_keep_the_order(string shape, int degree) =>
        ShouldHaveOrder(degree + 1, shape, degree, wave =>
        {
            Coefficient exact = wave.Exact;
            Coefficient squaredSlope = wave.SquaredWavenumber * wave.AlongX * wave.AlongX;
            Coefficient diffusion = (exact * wave.Laplacian) + squaredSlope;
            Coefficient carried = 2 * exact * wave.AlongX / 4;
            Coefficient inflowAtRight = (exact * wave.AlongX) - (exact * exact / 4);
            return wave.Equation with
            {
                Capacity = 1 + U,
                Conductivity = U,
                VelocityX = U / 4,
                Source = ((1 + exact) * wave.Rate) - diffusion + carried + (exact * exact) - (U * U),
                Boundaries =
                [
                    .. wave.HeldExcept("x1"),
                    ("x1", Boundary.Flux(inflowAtRight + (exact * exact) - (U * U))),
                ],
            };
        });

    [Theory]
    [InlineData("triangle", 1)]
    [InlineData("triangle", 2)]
    [InlineData("quadrilateral", 1)]
    [InlineData("quadrilateral", 2)]
    public void A_body_of_revolution_has_the_order(string shape, int degree)
    {
        // u = e⁻ᵗ cos(r²) cos z has ∇²u = −(4r² + 1) u − 4 e⁻ᵗ sin(r²) cos z.
        Coefficient exact = Decay * Coefficient.OfSpace((r, z) => Math.Cos(r * r) * Math.Cos(z));
        Coefficient source =
            (Coefficient.OfSpace(r => 4 * r * r) * exact)
            + (Decay * Coefficient.OfSpace((r, z) => 4 * Math.Sin(r * r) * Math.Cos(z)));
        Convergence.ShouldHaveOrder(degree + 1, 16, cells => new MeshDiffusion(UnitMeshes.Of(shape, cells))
            {
                Degree = degree,
                Geometry = Geometry.Cylinder,
                Source = source,
                Initial = exact,
                Boundaries = [("x1", Boundary.Dirichlet(exact)), ("y1", Boundary.Dirichlet(exact))],
            }
                .Solve(0, End, UnitMeshes.EndOnly(End))
                .Error(exact));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Periodic_boundaries_have_the_order(int degree)
    {
        const double Rate = 0.01 * 8 * Math.PI * Math.PI;
        Coefficient exact = Coefficient.OfSpaceTime(
            (x, y, t) => Math.Exp(-Rate * t) * Math.Sin(2 * Math.PI * (x + y - (0.1 * t)))
        );
        Convergence.ShouldHaveOrder(degree + 1, 24, cells => new MeshDiffusion(UnitMeshes.Of("quadrilateral", cells))
            {
                Degree = degree,
                Conductivity = 0.01,
                VelocityX = 0.1,
                Initial = exact,
                Boundaries =
                [
                    ("x0", Boundary.Periodic),
                    ("y0", Boundary.Periodic),
                    ("y1", Boundary.Periodic),
                    ("x1", Boundary.Periodic),
                ],
            }
                .Solve(0, 1, UnitMeshes.EndOnly(1))
                .Error(exact));
    }

    private static void ShouldHaveOrder(int order, string shape, int degree, Func<Wave, MeshDiffusion> pose)
    {
        int cells = shape is "triangle" or "quadrilateral" ? 16 / degree : 8 / degree;
        Convergence.ShouldHaveOrder(order, cells, count => Error(shape, count, degree, pose));
    }

    private static double Error(string shape, int cells, int degree, Func<Wave, MeshDiffusion> pose)
    {
        var wave = new Wave(UnitMeshes.Of(shape, cells), degree);
        return pose(wave).Solve(0, End, UnitMeshes.EndOnly(End, 1e-7)).Error(wave.Exact);
    }

    private sealed record Wave(ElementMesh Mesh, int Degree)
    {
        public Coefficient Deviation { get; } = Decay * Mesh.InSpace((x, y, z) => Math.Sin(x + (2 * y) + z + 0.5));

        public Coefficient AlongX { get; } = Decay * Mesh.InSpace((x, y, z) => Math.Cos(x + (2 * y) + z + 0.5));

        public double SquaredWavenumber => Mesh.Dimensions == 2 ? 5 : 6;

        public Coefficient Exact => Deviation + 2;

        public Coefficient Rate => -Deviation;

        public Coefficient Laplacian => -SquaredWavenumber * Deviation;

        public MeshDiffusion Equation =>
            new(Mesh)
            {
                Degree = Degree,
                Initial = Exact,
                Boundaries = [("all", Boundary.Dirichlet(Exact))],
            };

        public IEnumerable<(string, Boundary)> HeldExcept(params string[] others) =>
            Mesh.Boundaries.Except([.. others, "all"]).Select(name => (name, Boundary.Dirichlet(Exact)));
    }
}
