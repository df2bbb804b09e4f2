using CsCheck;
using MathNet.Numerics;

namespace AdaptiveTimeStepping.Tests;

public class ConcentratedSourceTests
{
    private const double Settled = 20;

    private static readonly Boundary Cold = Boundary.Dirichlet(0);
    private static readonly Coefficient Rising = Coefficient.OfTime(t => 6 * t);
    private static readonly Grid1D Axis = Grid1D.Graded(0, 1, 5, ratio: 2);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(3.7, -6.1)]
    public void A_well_follows_Theis_on_a_node_or_between_nodes(double x, double y)
    {
        const double End = 0.5;
        double Error(int cells)
        {
            var axis = Grid1D.Uniform(-640, 640, cells);
            var aquifer = new Diffusion2D(axis, axis)
            {
                Capacity = 0.1,
                Conductivity = 1000,
                PointSources = [new PointSource(x, y, 20000)],
            };
            double squaredRadius = Math.Pow(80 - x, 2) + Math.Pow(40 - y, 2);
            double theis =
                SpecialFunctions.ExponentialIntegral(squaredRadius * 0.1 / (4000 * End), 1) * 20000 / (4000 * Math.PI);
            return Math.Abs((aquifer.Solve(0, End, UnitMeshes.EndOnly(End)).ValueAt(80, 40, End) / theis) - 1);
        }

        Error(256).Should().BeLessThan(1e-3);
    }

    // With u = 0 at both ends, a source 2 at 0.3 gives u = 1.4 x on its left and 0.6 (1 − x) on its right.
    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(10)]
    public void A_rod_has_the_exact_fluxes_however_near_its_end_the_source_is(int cells)
    {
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, cells))
        {
            Left = Cold,
            Right = Cold,
            PointSources = [new PointSource(0.3, 2)],
        };
        Solution1D steady = rod.Solve(0, Settled, UnitMeshes.EndOnly(Settled, 1e-10));

        steady.BoundaryFlux(Side.Left, Settled).Should().BeApproximately(-1.4, 1e-8);
        steady.BoundaryFlux(Side.Right, Settled).Should().BeApproximately(-0.6, 1e-8);
        steady.GradientAt(0.41, Settled).Should().BeApproximately(-0.6, 1e-8);
    }

    [Fact]
    public void An_adaptive_mesh_resolves_the_corner_and_a_uniform_one_refuses_it()
    {
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 4))
        {
            Left = Cold,
            Right = Cold,
            PointSources = [new PointSource(0.3, 2)],
        };

        rod.SolveAdaptive(0, 5, 1e-4).ValueAt(0.3, 5).Should().BeApproximately(0.42, 1e-4);
        rod.Invoking(r => r.SolveErikssonJohnson(0, 1, 1e-2))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*no PointSources*");
    }

    // A unit source in the middle of an insulated rod: u = t + Σ (1 − exp(−λt)) 2 cos(nπ/2) cos(nπx) / λ, λ = (nπ)².
    [Fact]
    public void A_point_source_has_the_second_order()
    {
        const double End = 0.05;
        double decaying = Enumerable
            .Range(1, 20)
            .Select(n => n * Math.PI)
            .Sum(k => 2 * Math.Cos(k / 2) * Math.Exp(-k * k * End) / (k * k));
        double atEnd = End - (1.0 / 24) - decaying;

        Convergence.ShouldHaveOrder(2, 20, cells => Math.Abs(
                new Diffusion1D(Grid1D.Uniform(0, 1, cells)) { PointSources = [new PointSource(0.5, 1)] }
                    .Solve(0, End, UnitMeshes.EndOnly(End, 1e-10))
                    .ValueAt(0, End) - atEnd
            ));
    }

    // Between cold sides, a source sin πx along y = 0.4 gives sin πx sinh(0.4π) sinh(π(1 − y)) / (π sinh π) above it.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_line_source_has_the_second_order(bool onMesh)
    {
        LineSource[] cable = [new LineSource((0, 0.4), (1, 0.4), Coefficient.OfSpace(x => Math.Sin(Math.PI * x)))];
        double exact = Math.Sinh(0.4 * Math.PI) * Math.Sinh(0.2 * Math.PI) / (Math.PI * Math.Sinh(Math.PI));
        SolverOptions options = UnitMeshes.EndOnly(5, 1e-10);
        double OnGrid(Grid1D axis) =>
            new Diffusion2D(axis, axis)
            {
                Left = Cold,
                Right = Cold,
                Bottom = Cold,
                Top = Cold,
                LineSources = cable,
            }
                .Solve(0, 5, options)
                .ValueAt(0.5, 0.8, 5);
        double OnMesh(ElementMesh mesh) =>
            new MeshDiffusion(mesh) { Boundaries = [("all", Cold)], LineSources = cable }
                .Solve(0, 5, options)
                .ValueAt(0.5, 0.8, 5);

        Convergence.ShouldHaveOrder(2, 20, cells =>
            Math.Abs(
                (onMesh ? OnMesh(UnitMeshes.Of("triangle", cells, warp: 0)) : OnGrid(Grid1D.Uniform(0, 1, cells)))
                    - exact
            )
        );
    }

    // In a steady state, a source at x sends the share 1 − x to a cold left face, and the rest to a cold right one.
    [Fact]
    public void All_that_enters_is_held_or_leaves_on_every_domain() =>
        Gen.Select(Gen.Double.Unit.Array[6], Gen.Int[1, 2], Gen.OneOfConst("tetrahedron", "prism", "hexahedron"))
            .Check(15, drawn =>
            {
                (double[] p, int degree, string shape) = drawn;
                (double X, double Y, double Z) from = (p[0], p[1], p[2]);
                (double X, double Y, double Z) to = (p[3], p[4], 1 - (p[5] / 2));
                double length = Distance.Euclidean([from.X, from.Y, from.Z], new[] { to.X, to.Y, to.Z });
                var box = new Diffusion3D(Axis, Axis, Axis)
                {
                    PointSources = [new(p[3], p[1], p[5], 2)],
                    LineSources = [new(from, to, 1)],
                };
                var part = new MeshDiffusion(UnitMeshes.Of(shape, 2))
                {
                    Degree = degree,
                    PointSources = box.PointSources,
                    LineSources = box.LineSources,
                };
                double toRight = (2 * p[3]) + (length * (from.X + to.X) / 2);
                SolverOptions options = UnitMeshes.EndOnly(Settled, 1e-9);

                (box with { LineSources = [new(from, to, Rising)] })
                    .Solve(0, 1)
                    .Content(1)
                    .Should()
                    .BeApproximately(2 + (3 * length), 1e-5);
                (part with { LineSources = [new(from, to, Rising)] })
                    .Solve(0, 1)
                    .Content(1)
                    .Should()
                    .BeApproximately(2 + (3 * length), 1e-5);
                (box with { Left = Cold, Right = Cold })
                    .Solve(0, Settled, options)
                    .BoundaryFlux(Face.Right, Settled)
                    .Should()
                    .BeApproximately(-toRight, 1e-6);
                (part with { Boundaries = [("x0", Cold), ("x1", Cold)] })
                    .Solve(0, Settled, options)
                    .BoundaryFlux("x1", Settled)
                    .Should()
                    .BeApproximately(-toRight, 1e-6);
            });

    [Fact]
    public void A_source_works_beside_nonlinear_terms_and_in_a_coupled_field()
    {
        var fed = new Diffusion1D(Axis)
        {
            Conductivity = 1 + (Coefficient.Solution * Coefficient.Solution),
            PointSources = [new PointSource(0.37, Rising)],
        };

        new CoupledDiffusion1D(new Diffusion1D(Axis), fed)
            .Solve(0, 1)
            .Field(1)
            .Content(1)
            .Should()
            .BeApproximately(3, 1e-5);
    }

    [Fact]
    public void A_sink_on_a_mesh_cools_below_the_initial_value_and_a_source_does_not()
    {
        double Least(double strength) =>
            new MeshDiffusion(UnitMeshes.Of("triangle", 4))
            {
                Degree = 2,
                PointSources = [new PointSource(0.3, 0.4, strength)],
            }
                .Solve(0, 1e-3)
                .Minimum(1e-3)
                .Value;

        Least(1).Should().Be(0);
        Least(-1).Should().BeLessThan(-0.01);
    }

    [Fact]
    public void Bad_sources_are_refused_by_name()
    {
        var plate = new Diffusion2D(Axis, Axis);
        static void Refuses(Func<object> pose, string message) =>
            pose.Should().Throw<ArgumentException>().WithMessage(message);

        Refuses(
            () => (plate with { PointSources = [new(0.5, 1)] }).Solve(0, 1),
            "PointSources[0] is placed by x, but*(x, y)*"
        );
        Refuses(
            () => (plate with { PointSources = [new(0.5, 0.5, 1), new(0.5, 7, 1)] }).Solve(0, 1),
            "PointSources[1] must be from 0 to 1, but is 7*"
        );
        Refuses(
            () => (plate with { LineSources = [new((0, 0), (2, 1), 1)] }).Solve(0, 1),
            "LineSources[0] must be from 0 to 1, but is 2*"
        );
        Refuses(
            () =>
                new MeshDiffusion(UnitMeshes.Of("triangle", 2)) { PointSources = [new(double.NaN, 0, 1)] }.Solve(0, 1),
            "*outside the mesh*PointSources[0]*"
        );
        Refuses(() => new PointSource(0.5, Coefficient.Solution), "strength may depend on position and time*");
        Refuses(() => new LineSource((1, 1), (1, 1), 1), "*must differ*");
    }
}
