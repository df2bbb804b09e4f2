using CsCheck;

namespace AdaptiveTimeStepping.Tests;

public class InitialDataTests
{
    private const InitialSampling Averaged = InitialSampling.CellAverages;

    private static readonly Grid1D Axis = Grid1D.Graded(0, 1, 6, ratio: 3);

    [Theory]
    [InlineData(InitialSampling.AtNodes, 0.18)]
    [InlineData(Averaged, 0.2)]
    public void A_box_keeps_its_mass_only_when_averaged(InitialSampling sampling, double mean)
    {
        var rod = new Diffusion1D(Grid1D.Uniform(0, 50, 50))
        {
            Initial = x => x is > 20 and < 30 ? 1 : 0,
            InitialSampling = sampling,
        };

        (rod.Solve(0, 1).Integral(1) / 50).Should().BeApproximately(mean, 1e-9);
    }

    // Heat on an insulated rod from max(x − a, 0), whose cosine coefficients are 2 (cos k − cos ka) / k².
    [Fact]
    public void A_kink_between_nodes_keeps_the_second_order()
    {
        const double Kink = 1 / Math.PI;
        const double End = 0.01;
        double exact =
            (Math.Pow(1 - Kink, 2) / 2)
            + Enumerable
                .Range(1, 60)
                .Select(n => n * Math.PI)
                .Sum(k =>
                    2 * (Math.Cos(k) - Math.Cos(k * Kink)) / (k * k) * Math.Cos(0.25 * k) * Math.Exp(-k * k * End)
                );
        double Error(int cells) =>
            Math.Abs(
                new Diffusion1D(Grid1D.Uniform(0, 1, cells))
                {
                    Initial = x => Math.Min(Math.Max(x - Kink, 0), 1),
                    InitialSampling = Averaged,
                }
                    .Solve(0, End, UnitMeshes.EndOnly(End, 1e-11))
                    .ValueAt(0.25, End) - exact
            );

        Convergence.ShouldHaveOrder(2, 200, Error);
    }

    [Fact]
    public void A_ball_keeps_its_volume_on_every_domain() =>
        Gen.Double[0.2, 0.9]
            .Check(2, radius =>
            {
                double Ball(double x, double y, double z) => (x * x) + (y * y) + (z * z) < radius * radius ? 1 : 0;
                double OnMesh(string shape, Geometry geometry = Geometry.Slab)
                {
                    ElementMesh mesh = UnitMeshes.Of(shape, 4);
                    return new MeshDiffusion(mesh)
                    {
                        Geometry = geometry,
                        Initial = mesh.InSpace(Ball),
                        InitialSampling = Averaged,
                    }
                        .Solve(0, 0)
                        .Integral(0);
                }

                double cube = Math.Pow(radius, 3);
                var sphere = new Diffusion1D(Axis)
                {
                    Geometry = Geometry.Sphere,
                    Initial = r => Ball(r, 0, 0),
                    InitialSampling = Averaged,
                };
                var plate = new Diffusion2D(Axis, Axis)
                {
                    Initial = (x, y) => Ball(x, y, 0),
                    InitialSampling = Averaged,
                };
                var box = new Diffusion3D(Axis, Axis, Axis) { Initial = Ball, InitialSampling = Averaged };

                sphere.Solve(0, 0).Integral(0).Should().BeApproximately(cube / 3, 1e-9);
                plate.Solve(0, 0).Integral(0).Should().BeApproximately(Math.PI * radius * radius / 4, 1e-5);
                box.Solve(0, 0).Integral(0).Should().BeApproximately(Math.PI * cube / 6, 1e-4);
                OnMesh("triangle").Should().BeApproximately(Math.PI * radius * radius / 4, 1e-4);
                OnMesh("quadrilateral", Geometry.Cylinder).Should().BeApproximately(cube / 3, 1e-4);
                OnMesh("tetrahedron").Should().BeApproximately(Math.PI * cube / 6, 1e-4);
            });

    [Fact]
    public void Bodies_in_contact_keep_their_heat_and_so_does_a_dose()
    {
        var pair = new Diffusion1D(Grid1D.Uniform(0, 1, 4))
        {
            Capacity = Coefficient.Layered([0, 0.5, 1], [3, 1]),
            Initial = x => x < 0.5 ? 100 : 20,
            InitialSampling = Averaged,
        };
        Solution1D solution = pair.Solve(
            0,
            1,
            new SolverOptions { Doses = [pair.Dose(0.5, x => x is > 0.61 and < 0.71 ? 50 : 0)] }
        );

        solution.Content(0.4).Should().BeApproximately(160, 1e-6);
        solution.Content(1).Should().BeApproximately(165, 1e-6);
    }

    [Theory]
    [InlineData(Discretization.FiniteElements)]
    [InlineData(Discretization.LumpedFiniteElements)]
    public void Elements_on_a_line_keep_the_content_of_a_sphere(Discretization discretization)
    {
        var pellet = new Diffusion1D(Axis)
        {
            Discretization = discretization,
            Geometry = Geometry.Sphere,
            Capacity = 3,
            Initial = r => r < 0.04 ? 1 : 0,
            InitialSampling = Averaged,
        };

        pellet.Solve(0, 0).Content(0).Should().BeApproximately(Math.Pow(0.04, 3), 1e-11);
    }

    [Fact]
    public void A_capacity_is_read_at_the_data_and_never_outside_the_span()
    {
        var pair = new Diffusion1D(Grid1D.Uniform(0, 1, 10))
        {
            Initial = x => x < 0.5 ? 1 : 0,
            InitialSampling = Averaged,
        };

        (pair with { Capacity = Coefficient.Layered([0, 0.5, 1], [1000, 1]) + (1e-9 * Coefficient.Solution) })
            .Solve(0, 0)
            .Content(0)
            .Should()
            .BeApproximately(500, 1e-6);
        (pair with { Capacity = Coefficient.OfTime(t => 1 / t) })
            .Solve(1, 2)
            .Integral(2)
            .Should()
            .BeApproximately(0.5, 1e-6);
    }

    [Fact]
    public void Nodal_values_restart_a_run_on_every_domain()
    {
        var rod = new Diffusion1D(Axis) { Left = Boundary.Dirichlet(1), Contacts = [new Contact(Axis.Nodes[2], 3)] };
        var plate = new Diffusion2D(Axis, Axis)
        {
            Top = Boundary.Dirichlet(Coefficient.OfSpace(x => x * (1 - x))),
            Left = Boundary.Periodic,
            Right = Boundary.Periodic,
        };
        var part = new MeshDiffusion(UnitMeshes.Of("prism", 2))
        {
            Degree = 2,
            Boundaries = [("y0", Boundary.Dirichlet(1))],
            Discretization = Discretization.FiniteElements,
        };
        static void ShouldRestart(Func<double[], double, double, SpatialSolution> solve)
        {
            SpatialSolution whole = solve(null, 0, 0.2);
            solve(whole.ValuesAt(0.1), 0.1, 0.2)
                .ValuesAt(0.2)
                .Should()
                .Equal(whole.ValuesAt(0.2), (a, b) => Math.Abs(a - b) < 1e-5);
        }

        ShouldRestart((values, start, end) => (rod with { InitialValues = values }).Solve(start, end));
        ShouldRestart((values, start, end) => (plate with { InitialValues = values }).Solve(start, end));
        ShouldRestart((values, start, end) => (part with { InitialValues = values }).Solve(start, end));
    }

    [Fact]
    public void A_dose_is_its_own_amount_and_not_the_nodal_values()
    {
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 2)) { InitialValues = [5, 5, 5] };
        var pair = new CoupledDiffusion1D(rod, rod);

        rod.Solve(0, 1, new SolverOptions { Doses = [rod.Dose(0.5, _ => 1)] })
            .Integral(1)
            .Should()
            .BeApproximately(6, 1e-6);
        pair.Solve(0, 1, new SolverOptions { Doses = [pair.Dose(1, 0.5, _ => 1)] })
            .Field(0)
            .Integral(1)
            .Should()
            .BeApproximately(5, 1e-6);
    }

    [Fact]
    public void Another_solution_keeps_its_mass_on_a_coarser_grid()
    {
        Solution1D fine = new Diffusion1D(Grid1D.Uniform(0, 1, 200))
        {
            PointSources = [new PointSource(0.4, 100)],
        }.Solve(0, 0.001);
        var coarse = new Diffusion1D(Axis) { Initial = x => fine.ValueAt(x, 0.001), InitialSampling = Averaged };

        coarse.Solve(0, 1).Content(1).Should().BeApproximately(0.1, 1e-6);
    }

    [Fact]
    public void Bad_data_are_refused_by_name()
    {
        var rod = new Diffusion1D(Axis);
        static void Refuses(Func<object> pose, string message) =>
            pose.Should().Throw<ArgumentException>().WithMessage(message);

        Refuses(
            () => (rod with { InitialValues = [1, 2] }).Solve(0, 1),
            "InitialValues must have a value for each of the 7 nodes*has 2*"
        );
        Refuses(
            () => (rod with { PhaseChange = new PhaseChange(0, 0, 1), InitialSampling = Averaged }).Solve(0, 1),
            "*AtNodes with a PhaseChange*"
        );
        Refuses(() => rod with { InitialValues = [1, double.NaN] }, "InitialValues must be finite*");
        Refuses(
            () => (rod with { InitialValues = new double[7] }).SolveAdaptive(0, 1, 1e-3),
            "*needs Initial and no InitialValues*"
        );
        Refuses(
            () =>
                (rod with { Initial = x => x is > 0.41 and < 0.49 ? double.NaN : 0, InitialSampling = Averaged }).Solve(
                    0,
                    1
                ),
            "Initial must be finite*"
        );
        Refuses(
            () =>
                new MeshDiffusion(UnitMeshes.Of("triangle", 2))
                {
                    Degree = 2,
                    Initial = Coefficient.OfSpace(x => x),
                    InitialSampling = Averaged,
                }.Solve(0, 1),
            "*only with LumpedFiniteElements*"
        );
    }
}
