namespace AdaptiveTimeStepping.Tests;

public class ConservedStorageTests
{
    private static readonly Coefficient X = Coefficient.OfSpace(x => x);
    private static readonly Coefficient T = Coefficient.OfTime(t => t);

    [Theory]
    [InlineData("line")]
    [InlineData("nonlinear")]
    [InlineData("grid")]
    [InlineData("mesh")]
    public void A_porosity_that_changes_its_shape_has_the_second_order(string domain)
    {
        // For u = exp(x + t) and c = 1 + x t, ∂(c u)/∂t − uₓₓ is x (1 + t) u.
        Coefficient exact = Coefficient.OfSpace(Math.Exp) * Coefficient.OfTime(Math.Exp);
        (Coefficient capacity, Coefficient source) = (
            1 + (X * T),
            X * (1 + T) * (domain == "nonlinear" ? Coefficient.Solution : exact)
        );
        (Boundary held, Boundary flux) = (Boundary.Dirichlet(exact), Boundary.Flux(-exact));
        SolverOptions options = UnitMeshes.EndOnly(1.5, 1e-9);
        Convergence.ShouldHaveOrder(2, 8, cells => Math.Abs(
                Math.Exp(2)
                    - domain switch
                    {
                        "grid" => new Diffusion2D(Balance.Unit(cells), Balance.Unit(2))
                        {
                            ConservedStorage = true,
                            Capacity = capacity,
                            Source = source,
                            Left = flux,
                            Right = held,
                            Initial = (x, _) => Math.Exp(x + 1),
                        }
                            .Solve(1, 1.5, options)
                            .ValueAt(0.5, 0.5, 1.5),
                        "mesh" => new MeshDiffusion(UnitMeshes.Of("triangle", cells, warp: 0))
                        {
                            ConservedStorage = true,
                            Capacity = capacity,
                            Source = source,
                            Boundaries = [("x0", flux), ("x1", held)],
                            Initial = exact,
                        }
                            .Solve(1, 1.5, options)
                            .ValueAt(0.5, 0.5, 1.5),
                        _ => new Diffusion1D(Balance.Unit(cells))
                        {
                            ConservedStorage = true,
                            Capacity = capacity,
                            Source = source,
                            Left = flux,
                            Right = held,
                            Initial = x => Math.Exp(x + 1),
                        }
                            .Solve(1, 1.5, options)
                            .ValueAt(0.5, 1.5),
                    }
            ));
    }

    [Fact]
    public void Every_capacity_and_scheme_keeps_the_content()
    {
        Coefficient[] capacities =
        [
            2 + Coefficient.OfTime(Math.Sin),
            Coefficient.Layered([0, 0.5, 1], [1e-3, 1e3]) * (1 + T),
            Coefficient.OfSpaceTime((x, t) => 1 + (x * Math.Sin(5 * t) / 2)),
            1 + (X * Coefficient.OfTime(t => t < 0.5 ? 0 : 3)),
        ];
        SolverOptions[] methods =
        [
            Balance.Tight,
            new() { Scheme = new CrankNicolson(), Controller = new FixedStepController(0.1) },
        ];
        foreach (
            (Coefficient capacity, SolverOptions options) in capacities.SelectMany(
                _ => methods,
                (capacity, options) => (capacity, options)
            )
        )
        {
            Solution1D solution = new Diffusion1D(Balance.Unit(10))
            {
                ConservedStorage = true,
                Capacity = capacity,
                Velocity = 1,
                Initial = x => 1 + x,
            }.Solve(0, 1, options);

            (solution.Content(1) / solution.Content(0)).Should().BeApproximately(1, 1e-9);
        }
    }

    [Fact]
    public void Doses_events_probes_and_bounds_are_in_the_solution()
    {
        var soil = new Diffusion1D(Balance.Unit(4))
        {
            ConservedStorage = true,
            Capacity = 1 + T,
            Initial = _ => 6,
        };
        SolverOptions options = Balance.Tight with
        {
            Doses = [soil.Dose(1, _ => 1)],
            Events = [soil.Crossing(0.5, 2)],
            Outputs = soil.Probes(0.5),
        };
        Solution1D solution = soil.Solve(0, 5, options);

        solution.OutputsAt(2)[0].Should().BeApproximately(8.0 / 3, 1e-8);
        solution.Events[0].Time.Should().BeApproximately(3, 1e-7);
        (soil with { LowerBound = 4 }).Solve(0, 2).Content(2).Should().BeApproximately(12, 1e-4);
    }

    [Fact]
    public void A_capacity_that_is_switched_keeps_the_content_and_the_past()
    {
        double porosity = 1;
        using Stepper1D stepper = new Diffusion1D(Balance.Unit(4))
        {
            ConservedStorage = true,
            Capacity = Coefficient.OfTime(_ => porosity),
            Initial = _ => 1,
        }.CreateStepper(0, 2);
        stepper.AdvanceTo(1);
        stepper.ValueAt(0.5).Should().BeApproximately(1, 1e-12);
        porosity = 2;
        stepper.Restart();
        stepper.Content().Should().BeApproximately(1, 1e-12);
        stepper.AdvanceTo(2);

        stepper.ValueAt(0.5).Should().BeApproximately(0.5, 1e-12);
        stepper.Solution.ValueAt(0.5, 0.5).Should().BeApproximately(1, 1e-12);
    }

    [Fact]
    public void Held_boundaries_close_the_balance()
    {
        Coefficient capacity = 1 + (X * T);
        Solution2D onGrid = new Diffusion2D(Balance.Unit(5), Balance.Unit(5))
        {
            ConservedStorage = true,
            Capacity = capacity,
        }
            .HeldAt(1)
            .Solve(0, 0.3, Balance.Tight);
        MeshSolution onMesh = new MeshDiffusion(UnitMeshes.Of("triangle", 4))
        {
            ConservedStorage = true,
            Capacity = capacity,
            Boundaries = [("all", Boundary.Dirichlet(1))],
        }.Solve(0, 0.3, Balance.Tight);

        Balance.ShouldClose(onGrid, 0.2, onGrid.Inflow(0.2));
        Balance.ShouldClose(onMesh, 0.2, onMesh.BoundaryFlux("all", 0.2));
    }

    [Fact]
    public void A_capacity_that_cannot_be_conserved_is_refused_by_name()
    {
        var soil = new Diffusion1D(Balance.Unit(4))
        {
            ConservedStorage = true,
            Capacity = X * T,
            Initial = _ => 1,
        };

        soil.Invoking(given => given.Solve(0, 1))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("Capacity must be positive with ConservedStorage*t = 0*");
        (soil with { Capacity = 1 + T })
            .Invoking(given => given.Solve(0, 1, new SolverOptions { StopAtSteadyState = true }))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("StopAtSteadyState must be false*");
        (soil with { Capacity = Coefficient.Solution })
            .Invoking(given => given.Solve(0, 1))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("ConservedStorage must be false*");
    }
}
