namespace AdaptiveTimeStepping.Tests;

/// <summary>
/// Coupled fields on grids and meshes. With w = exp(x + y + t), the fields w and 2w solve a system with an exchange and
/// cross-diffusion.
/// </summary>
public class CoupledDomainTests
{
    private const double End = 0.25;

    private static readonly Coefficient Wave =
        Coefficient.OfSpace((x, y) => Math.Exp(x + y)) * Coefficient.OfTime(Math.Exp);

    // w = 2w + 2w + 3w − r₀ w, and 2w = 4w − 3w − 2 r₁ w.
    private static readonly double[] Reactions = [6, -0.5];

    private static Coupling[] Couplings(bool isNonlinear)
    {
        Coefficient one = isNonlinear ? Coefficient.Field(1) / (2 * Coefficient.Field(0)) : 1;
        return [Coupling.Exchange(0, 1, 3 * one), Coupling.CrossDiffusion(0, 1, 0.5 * one)];
    }

    private static CoupledDiffusion2D OnGrid(int cells, bool isNonlinear = false)
    {
        Diffusion2D Field(int i) =>
            new Diffusion2D(Balance.Stretched(cells), Balance.Unit(cells))
            {
                Reaction = Reactions[i],
                Initial = (x, y) => (i + 1) * Math.Exp(x + y),
            }.HeldAt((i + 1) * Wave);
        return new(Field(0) with { Top = Boundary.Flux(2 * Wave) }, Field(1) with { Right = Boundary.Flux(2 * Wave) })
        {
            Couplings = Couplings(isNonlinear),
        };
    }

    private static CoupledMeshDiffusion OnMesh(int cells, int degree, bool isNonlinear)
    {
        ElementMesh mesh = UnitMeshes.Of("triangle", cells);
        MeshDiffusion Field(int i, string free) =>
            new(mesh)
            {
                Degree = degree,
                Reaction = Reactions[i],
                Boundaries =
                [
                    .. new[] { "x0", "x1", "y0", "y1" }.Select(name =>
                        (name, name == free ? Boundary.Flux(2 * Wave) : Boundary.Dirichlet((i + 1) * Wave))
                    ),
                ],
                Initial = (i + 1) * Wave,
            };
        return new(Field(0, "y1"), Field(1, "x1")) { Couplings = Couplings(isNonlinear) };
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Values_and_fluxes_on_a_grid_have_the_second_order(bool isNonlinear)
    {
        Convergence.ShouldHaveOrder(2, 16, cells => Math.Abs(Solve(cells).ValueAt(0.5, 0.5, End) - Math.Exp(1 + End)));
        Convergence.ShouldHaveOrder(2, 32, cells =>
            Math.Abs(Solve(cells).BoundaryFlux(Face.Left, End) + (2 * (Math.E - 1) * Math.Exp(End)))
        );

        Solution2D Solve(int cells) => OnGrid(cells, isNonlinear).Solve(0, End, UnitMeshes.EndOnly(End, 1e-8)).Field(0);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public void A_mesh_keeps_its_order(int degree, bool isNonlinear) =>
        Convergence.ShouldHaveOrder(degree + 1, 12 / degree, cells =>
            OnMesh(cells, degree, isNonlinear).Solve(0, End, UnitMeshes.EndOnly(End, 1e-8)).Field(0).Error(Wave)
        );

    [Fact]
    public void Fluxes_of_all_fields_add_up_to_the_change_in_their_content()
    {
        CoupledDiffusion2D system = OnGrid(6, isNonlinear: true);
        CoupledMeshDiffusion meshed = OnMesh(4, degree: 1, isNonlinear: false);
        var onGrid = (system with { Fields = [.. system.Fields.Select(field => field with { Reaction = 0 })] }).Solve(
            0,
            End,
            Balance.Tight
        );
        var onMesh = (meshed with { Fields = [.. meshed.Fields.Select(field => field with { Reaction = 0 })] }).Solve(
            0,
            End,
            Balance.Tight
        );

        Enumerable
            .Range(0, 2)
            .Sum(i => onGrid.Field(i).Inflow(0.2) - Rate(onGrid.Field(i)))
            .Should()
            .BeApproximately(0, 1e-4);
        Enumerable
            .Range(0, 2)
            .Sum(i => onMesh.Field(i).BoundaryFlux("all", 0.2) - Rate(onMesh.Field(i)))
            .Should()
            .BeApproximately(0, 1e-4);

        static double Rate(SpatialSolution field) => (field.Content(0.2001) - field.Content(0.1999)) / 2e-4;
    }

    [Fact]
    public void A_box_converts_one_field_into_another_with_doses_events_probes_and_a_stepper()
    {
        var parent = new Diffusion3D(Balance.Unit(3), Balance.Unit(3), Balance.Unit(3))
        {
            ConductivityXZ = 0.3,
            Initial = (_, _, _) => 1,
        };
        var chain = new CoupledDiffusion3D(
            parent,
            parent with
            {
                Conductivity = 0,
                ConductivityXZ = 0,
                Initial = (_, _, _) => 0,
            }
        )
        {
            Couplings = [Coupling.Conversion(0, 1, 2)],
        };
        SolverOptions options = Balance.Tight with
        {
            Doses = [chain.Dose(1, 0.5, (_, _, _) => 3)],
            Events = [chain.Crossing(0, 0.5, 0.5, 0.5, Math.Exp(-1.5))],
            Outputs = chain.Probes((1, 0.2, 0.2, 0.2)),
        };
        CoupledSolution<Solution3D> solution = chain.Solve(0, 1, options);
        CoupledStepper<Solution3D> stepper = chain.CreateStepper(0, 1, UnitMeshes.EndOnly(1));
        stepper.AdvanceTo(0.4);

        solution.Events[0].Time.Should().BeApproximately(0.75, 1e-7);
        solution.OutputsAt(0.7)[0].Should().BeApproximately(4 - Math.Exp(-1.4), 1e-7);
        stepper.Field(1).Content(stepper.Time).Should().BeApproximately(1 - Math.Exp(-0.8), 1e-6);
        stepper
            .Invoking(run => run.Field(1).Content(0.1))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*the stepper's Time*");
        chain.Solve(0, 1).Continue(2).Field(0).Content(2).Should().BeApproximately(Math.Exp(-4), 1e-5);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1e7, false)]
    [InlineData(1e3, true)]
    public void Iterations_do_not_grow_with_the_grid(double rate, bool isOneWay)
    {
        Iterations(128).Should().BeLessThan(1.35 * Iterations(32)).And.BeLessThan(15);

        double Iterations(int cells)
        {
            var first = new Diffusion2D(Balance.Unit(cells), Balance.Unit(cells)) { Left = Boundary.Dirichlet(1) };
            var system = new CoupledDiffusion2D(
                first,
                first with
                {
                    Conductivity = 0.01,
                    Left = Boundary.Insulated,
                    Top = Boundary.Dirichlet(0),
                }
            )
            {
                Couplings = [isOneWay ? Coupling.Conversion(0, 1, rate) : Coupling.Exchange(0, 1, rate)],
            };
            return Balance.IterationsPerSolve(
                options => system.Solve(0, 1, options),
                isOneWay ? new BiconjugateGradientSolver() : new ConjugateGradientSolver()
            );
        }
    }

    [Fact]
    public void Fields_that_do_not_fit_are_refused_by_name()
    {
        var plate = new Diffusion2D(Balance.Unit(4), Balance.Unit(4));

        Refused(
            new(plate, plate with { Y = Balance.Unit(5) }),
            "In field 1: Y, with the places of its contacts, must be the same as in field 0*"
        );
        Refused(
            new(plate, plate with { Left = Boundary.Periodic, Right = Boundary.Periodic }),
            "In field 1: The periodic faces*"
        );
        Refused(
            new(plate, plate with { Capacity = 0 }) { Couplings = [Coupling.Reaction(1, 0, -1)] },
            "Field 1 has no Capacity and is tied to no value*"
        );
        Refused(new(plate, plate with { Capacity = -1 }), "In field 1: Capacity must be*");
        Refused(
            new(plate) { Couplings = [Coupling.Exchange(0, 1, 1)] },
            "Couplings must be between fields numbered from 0 to 0*"
        );

        static void Refused(CoupledDiffusion2D system, string message) =>
            system.Invoking(given => given.Solve(0, 1)).Should().Throw<ArgumentException>().WithMessage(message);
    }
}
