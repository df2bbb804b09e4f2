namespace AdaptiveTimeStepping.Tests;

/// <summary>What works on grids works on meshes.</summary>
public class MeshSteeringTests
{
    private static readonly Coefficient Swing = Coefficient.OfTime(t => 1 + (0.5 * Math.Sin(9 * t)));

    private static MeshDiffusion Decaying(string shape) => new(UnitMeshes.Of(shape, 2)) { Reaction = 1, Initial = 1 };

    [Fact]
    public void Events_and_doses_steer_a_run()
    {
        // A uniform 1, and 1 more at t = 0.25, decays to 0.5 when e⁻ᵗ (1 + e^0.25) = 0.5.
        (MeshDiffusion plate, MeshDiffusion block) = (Decaying("triangle"), Decaying("prism") with { Degree = 2 });
        static SolverOptions Options(SolverEvent half, Dose dose) =>
            new() { Events = [half with { Stops = true }], Doses = [dose] };

        double[] ends =
        [
            plate.Solve(0, 9, Options(plate.Crossing(0.3, 0.9, 0.5), plate.Dose(0.25, 1))).End,
            block.Solve(0, 9, Options(block.Crossing(0.3, 0.9, 0.1, 0.5), block.Dose(0.25, 1))).End,
        ];

        ends.Should().AllSatisfy(end => end.Should().BeApproximately(Math.Log(2 * (1 + Math.Exp(0.25))), 1e-5));
    }

    [Fact]
    public void A_dose_can_go_to_one_region()
    {
        var plate = new MeshDiffusion(UnitMeshes.Of("triangle", 4));
        var options = new SolverOptions { Doses = [plate.Dose(0.1, Coefficient.ByRegion(("east", 6)))] };

        plate.Solve(0, 1, options).Content(1).Should().BeApproximately(3, 1e-6);
    }

    [Fact]
    public void Probes_keep_only_their_points()
    {
        MeshDiffusion block = Decaying("tetrahedron");
        MeshSolution solution = block.Solve(0, 1, new SolverOptions { Outputs = block.Probes((0.1, 0.2, 0.3)) });

        solution.ValueAt(0.1, 0.2, 0.3, 0.7).Should().BeApproximately(Math.Exp(-0.7), 1e-6);
        solution.Invoking(s => s.ValueAt(0.9, 0.9, 0.9, 0.7)).Should().Throw<InvalidOperationException>();
    }

    [Fact]
    public void A_stepper_is_read_as_it_goes_and_its_solution_continued()
    {
        using MeshStepper stepper = (Decaying("quadrilateral") with { Capacity = 2, Reaction = 2 }).CreateStepper(0, 1);
        stepper.AdvanceTo(0.5);
        double[] readings =
        [
            stepper.ValueAt(0.2, 0.7),
            stepper.Mean("east"),
            stepper.Minimum().Value,
            stepper.Maximum().Value,
            stepper.Integral(),
            stepper.Content() / 2,
            .. stepper.Values(),
        ];

        readings.Should().AllSatisfy(reading => reading.Should().BeApproximately(Math.Exp(-0.5), 1e-6));
        stepper.BoundaryFlux("all").Should().Be(0);
        stepper.GradientAt(0.2, 0.7).X.Should().BeApproximately(0, 1e-6);
        stepper.AdvanceTo(1);
        stepper.Solution.Continue(2).ValueAt(0.2, 0.7, 2).Should().BeApproximately(Math.Exp(-2), 1e-6);
    }

    [Fact]
    public void Threads_share_a_mesh_and_a_problem()
    {
        var plate = new MeshDiffusion(UnitMeshes.Of("triangle", 6))
        {
            Degree = 2,
            Conductivity = Coefficient.OfSpaceTime((x, t) => 1 + (x * t)),
            Boundaries = [("x0", Boundary.Dirichlet(t => t))],
        };
        LinearProblem shared = plate.ToProblem();
        double[] values = new double[8];

        Parallel.For(0, values.Length, i =>
            values[i] = shared.Solve(0, 0.2).ComponentAt(3, 0.2) + plate.Solve(0, 0.1).BoundaryFlux("x0", 0.1)
        );

        values.Distinct().Should().ContainSingle();
    }

    [Fact]
    public void Declared_structure_is_kept()
    {
        var plate = new MeshDiffusion(UnitMeshes.Of("triangle", 48))
        {
            Boundaries = [("x0", Boundary.Dirichlet(Swing))],
        };
        MeshDiffusion changing = plate with { Conductivity = Coefficient.ByRegion(("west", Swing), ("east", 3)) };

        plate.Solve(0, 1).Statistics.Scheme.Should().Be("Exponential");
        changing.ToProblem().Stiffness.Dependence.Should().Be(TimeDependence.Separable);
        changing.ToProblem().Source.Dependence.Should().Be(TimeDependence.Separable);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Separable_general_and_nonlinear_forms_of_one_equation_agree(int degree)
    {
        var plate = new MeshDiffusion(UnitMeshes.Of("triangle", 4))
        {
            Degree = degree,
            VelocityY = 30,
            Initial = 1,
        };
        double Solve(Coefficient swing) =>
            (
                plate with
                {
                    Conductivity = Coefficient.ByRegion(("west", swing), ("east", 3)),
                    Reaction = swing,
                    Boundaries =
                    [
                        ("y0", Boundary.Dirichlet(t => 1 + t)),
                        ("x1", Boundary.Robin(swing, 5)),
                        ("y1", Boundary.Outflow),
                    ],
                }
            )
                .Solve(0, 0.3, UnitMeshes.EndOnly(0.3))
                .ValueAt(0.4, 0.7, 0.3);

        double separable = Solve(Swing);

        Solve(Coefficient.OfSpaceTime((_, t) => Swing.ValueAt(0, t))).Should().BeApproximately(separable, 1e-7);
        Solve(Coefficient.Of(Coefficient.Solution, _ => 1) * Swing)
            .Should()
            .BeApproximately(separable, degree == 1 ? 1e-7 : 1e-3);
    }

    [Fact]
    public void Named_schemes_work_with_a_consistent_mass()
    {
        Scheme[] schemes = [new Bdf(), new CrankNicolson(), new Laguerre(), new DiscontinuousGalerkin(1)];
        MeshDiffusion plate = Decaying("triangle") with { Degree = 2 };

        schemes
            .Select(scheme => plate.Solve(0, 1, new SolverOptions { Scheme = scheme }).ValueAt(0.3, 0.3, 1))
            .Should()
            .AllSatisfy(value => value.Should().BeApproximately(Math.Exp(-1), 1e-4));
    }
}
