using CsCheck;

namespace AdaptiveTimeStepping.Tests;

/// <summary>u = exp(x + y/2 + λt) solves the equation with a constant tensor K, for λ = (1, ½) K (1, ½)ᵀ.</summary>
public class TensorTests
{
    private const double End = 0.25;

    private static Coefficient Wave(double xy) =>
        Coefficient.OfSpace((x, y) => Math.Exp(x + (y / 2))) * Coefficient.OfTime(t => Math.Exp((1.25 + xy) * t));

    private static Diffusion2D Plate(int cells, double xy) =>
        new Diffusion2D(Balance.Stretched(cells), Balance.Unit(cells))
        {
            ConductivityXY = xy,
            Initial = (x, y) => Math.Exp(x + (y / 2)),
        }.HeldAt(Wave(xy));

    [Fact]
    public void A_unit_mass_has_the_peak_of_its_Gaussian()
    {
        var axis = Grid1D.Uniform(-0.4, 0.4, 160);
        var plane = new Diffusion2D(axis, axis)
        {
            Conductivity = 0.6,
            ConductivityXY = 0.4,
            Initial = (x, y) => Math.Abs(x) + Math.Abs(y) < 1e-9 ? 200 * 200 : 0,
        };
        Solution2D solution = plane.Solve(0, 0.005, UnitMeshes.EndOnly(0.005, 1e-9));

        solution.ValueAt(0, 0, 0.005).Should().BeApproximately(35.5881, 0.1);
        solution.Content(0.005).Should().BeApproximately(1, 1e-7);
        solution.ValuesAt(0.005).Min().Should().BeGreaterThan(-1e-5);
    }

    [Theory]
    [InlineData(0.7)]
    [InlineData(-0.7)]
    public void Values_and_fluxes_on_a_grid_have_the_second_order(double xy)
    {
        double growth = Math.Exp((1.25 + xy) * End);
        Convergence.ShouldHaveOrder(2, 16, cells =>
            Math.Abs(Solve(cells).ValueAt(0.5, 0.5, End) - Wave(xy).ValueAt(0.5, 0.5, End))
        );
        Convergence.ShouldHaveOrder(2, 32, cells =>
            Math.Abs(
                Solve(cells).BoundaryFlux(Face.Right, End)
                    - ((1 + (xy / 2)) * Math.E * growth * 2 * (Math.Exp(0.5) - 1))
            )
        );

        Solution2D Solve(int cells) => Plate(cells, xy).Solve(0, End, UnitMeshes.EndOnly(End, 1e-10));
    }

    [Fact]
    public void A_box_with_all_entries_and_given_fluxes_has_the_second_order()
    {
        // For u = exp(x + y − z + λt), K (1, 1, −1)ᵀ is (1.6, 1.1, −0.9), and λ is 3.6.
        Coefficient exact =
            Coefficient.OfSpace((x, y, z) => Math.Exp(x + y - z)) * Coefficient.OfTime(t => Math.Exp(3.6 * t));
        Convergence.ShouldHaveOrder(2, 8, cells =>
        {
            var box = new Diffusion3D(Balance.Unit(cells), Balance.Unit(cells), Balance.Unit(cells))
            {
                ConductivityXY = 0.4,
                ConductivityXZ = -0.2,
                ConductivityYZ = 0.3,
                Left = Boundary.Flux(-1.6 * exact),
                Right = Boundary.Dirichlet(exact),
                Bottom = Boundary.Flux(-1.1 * exact),
                Top = Boundary.Flux(1.1 * exact),
                Back = Boundary.Dirichlet(exact),
                Front = Boundary.Flux(-0.9 * exact),
                Initial = (x, y, z) => Math.Exp(x + y - z),
            };
            return Math.Abs(
                box.Solve(0, End, UnitMeshes.EndOnly(End)).ValueAt(0.5, 0.5, 0.5, End)
                    - exact.ValueAt(0.5, 0.5, 0.5, End)
            );
        });
    }

    [Theory]
    [InlineData("triangle", 1)]
    [InlineData("quadrilateral", 2)]
    public void A_mesh_keeps_its_order(string shape, int degree) =>
        Convergence.ShouldHaveOrder(degree + 1, 16, cells => new MeshDiffusion(UnitMeshes.Of(shape, cells))
            {
                Degree = degree,
                ConductivityXY = 0.7,
                Boundaries = [("all", Boundary.Dirichlet(Wave(0.7)))],
                Initial = Wave(0.7),
            }
                .Solve(0, End, UnitMeshes.EndOnly(End, 1e-10))
                .Error(Wave(0.7)));

    [Theory]
    [InlineData("grid")]
    [InlineData("mesh")]
    public void A_tensor_that_depends_on_the_solution_has_the_second_order(string domain)
    {
        // With K = u K₀ the divergence is K₀ : ∇∇u² / 2, which the source balances.
        Coefficient u = Coefficient.Solution;
        Coefficient exact = Coefficient.OfSpace((x, y) => Math.Sqrt(1 + x + (2 * y) + (x * y)));
        Convergence.ShouldHaveOrder(2, 16, cells =>
        {
            SolverOptions options = UnitMeshes.EndOnly(2, 1e-9);
            return domain == "grid"
                ? Math.Abs(
                    new Diffusion2D(Balance.Stretched(cells), Balance.Unit(cells))
                    {
                        Conductivity = u,
                        ConductivityXY = 0.5 * u,
                        Source = -0.5,
                        Initial = (_, _) => 1,
                    }
                        .HeldAt(exact)
                        .Solve(0, 2, options)
                        .ValueAt(0.5, 0.5, 2) - exact.ValueAt(0.5, 0.5, 0)
                )
                : new MeshDiffusion(UnitMeshes.Of("triangle", cells))
                {
                    Conductivity = u,
                    ConductivityXY = 0.5 * u,
                    Source = -0.5,
                    Boundaries = [("all", Boundary.Dirichlet(exact))],
                    Initial = 1,
                }
                    .Solve(0, 2, options)
                    .Error(exact);
        });
    }

    [Theory]
    [InlineData(0.7)]
    [InlineData(-0.7)]
    public void A_tensor_that_changes_steeply_with_the_solution_stays_in_range(double share)
    {
        Coefficient k = Coefficient.Exp(5 * Coefficient.Solution);
        var plate = new Diffusion2D(Balance.Unit(24), Balance.Unit(24))
        {
            Conductivity = k,
            ConductivityXY = share * k,
            Initial = (x, y) => x < 0.5 && y < 0.5 ? 1 : 0,
        };

        plate
            .Solve(0, 3e-4, UnitMeshes.EndOnly(3e-4, 1e-5))
            .ValuesAt(3e-4)
            .Should()
            .OnlyContain(value => value > -1e-4 && value < 1);
    }

    [Fact]
    public void A_nonlinear_tensor_with_a_flow_closes_the_balance_of_a_cylinder()
    {
        Coefficient k = 1 + Coefficient.Solution;
        Solution2D solution = (
            Plate(6, 0) with
            {
                Geometry = Geometry.Cylinder,
                X = Grid1D.Uniform(0.5, 1, 5),
                Conductivity = k,
                ConductivityXY = 0.5 * k,
                VelocityY = 9,
            }
        ).Solve(0, End, Balance.Tight);

        Balance.ShouldClose(solution, 0.2, solution.Inflow(0.2));
    }

    [Fact]
    public void Fluxes_add_up_to_the_change_in_content()
    {
        Coefficient cross = Coefficient.OfSpace((x, y) => x - y) * Coefficient.OfTime(Math.Cos);
        Solution2D onGrid = (
            Plate(8, 0) with
            {
                ConductivityXY = cross,
                Top = Boundary.Robin(2, 1),
                VelocityX = 1,
            }
        ).Solve(0, End, Balance.Tight);
        MeshSolution onMesh = new MeshDiffusion(UnitMeshes.Of("triangle", 6))
        {
            ConductivityXY = cross,
            Boundaries = [("all", Boundary.Dirichlet(Wave(0)))],
        }.Solve(0, End, Balance.Tight);

        Balance.ShouldClose(onGrid, 0.2, onGrid.Inflow(0.2));
        Balance.ShouldClose(onMesh, 0.2, onMesh.BoundaryFlux("all", 0.2));
    }

    [Fact]
    public void Any_definite_tensor_conserves_and_spreads() =>
        Gen.Select(Gen.Double[-1, 1], Gen.Double[0.01, 100], Gen.Bool, Gen.Int[3, 9])
            .Sample(
                (correlation, ratio, isRing, cells) =>
                {
                    Boundary ends = isRing ? Boundary.Periodic : Boundary.Insulated;
                    var plate = new Diffusion2D(Balance.Stretched(cells), Grid1D.Graded(0, 2, 5, 3))
                    {
                        ConductivityY = ratio,
                        ConductivityXY = correlation * Math.Sqrt(ratio),
                        Left = ends,
                        Right = ends,
                        Initial = (x, y) => Math.Sin(2 * Math.PI * x) + (y * y),
                    };
                    Solution2D solution = plate.Solve(0, 0.5, Balance.Tight);

                    solution.Content(0.5).Should().BeApproximately(solution.Content(0), 1e-8);
                    solution.ValuesAt(0.5).Max().Should().BeLessThan(solution.ValuesAt(0).Max());
                },
                seed: "0002tXP34JM1",
                iter: 30,
                threads: 1
            );

    [Theory]
    [InlineData("grid")]
    [InlineData("mesh")]
    public void Iterations_do_not_grow_with_the_grid(string domain)
    {
        Iterations(128).Should().BeLessThan(1.3 * Iterations(32)).And.BeLessThan(15);

        double Iterations(int cells) =>
            Balance.IterationsPerSolve(
                options =>
                    domain == "grid"
                        ? Plate(cells, -0.9).Solve(0, 1, options)
                        : new MeshDiffusion(UnitMeshes.Of("triangle", cells))
                        {
                            ConductivityXY = -0.6,
                            Source = 1,
                            Boundaries = [("x0", Boundary.Dirichlet(0))],
                        }.Solve(0, 1, options),
                new ConjugateGradientSolver()
            );
    }

    [Fact]
    public void An_indefinite_tensor_is_refused_with_the_place()
    {
        Coefficient tooLarge = Coefficient.OfSpace((x, y) => x > 0.75 && y < 0.25 ? 1.5 : 0.5);
        var box = new Diffusion3D(Balance.Unit(2), Balance.Unit(2), Balance.Unit(2))
        {
            ConductivityXY = 0.9,
            ConductivityXZ = 0.9,
            ConductivityYZ = -0.9,
        };
        var mesh = new MeshDiffusion(UnitMeshes.Of("triangle", 4)) { ConductivityXY = tooLarge };
        var plate = new Diffusion2D(Balance.Unit(4), Balance.Unit(4)) { ConductivityXY = tooLarge };

        plate
            .Invoking(equation => equation.Solve(0, 1))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*indefinite*ConductivityXY*x = 0.875, y = 0.125*");
        mesh.Invoking(equation => equation.Solve(0, 1))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*indefinite*ConductivityXY*x = 0.*");
        box.Invoking(equation => equation.Solve(0, 1)).Should().Throw<ArgumentException>().WithMessage("*indefinite*");
        (mesh with { ConductivityXY = 0, ConductivityXZ = 0.1 })
            .Invoking(equation => equation.Solve(0, 1))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("ConductivityXZ must be 0 on a plane mesh*");
    }

    [Fact]
    public void A_tensor_that_turns_indefinite_ends_the_run_there()
    {
        Diffusion2D plate = Plate(4, 0) with { ConductivityXY = Coefficient.OfTime(t => t) };

        plate
            .Invoking(equation => equation.Solve(0, 2))
            .Should()
            .Throw<SolverException>()
            .WithMessage("*indefinite*t = 1*");
    }
}
