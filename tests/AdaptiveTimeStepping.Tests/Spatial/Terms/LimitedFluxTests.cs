using CsCheck;

namespace AdaptiveTimeStepping.Tests;

public class LimitedFluxTests
{
    private static Diffusion1D Ring(int cells, Func<double, double> initial, double velocity = 1) =>
        new(Balance.Unit(cells))
        {
            LimitedFlux = true,
            Conductivity = 0,
            Velocity = velocity,
            Left = Boundary.Periodic,
            Right = Boundary.Periodic,
            Initial = initial,
        };

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_pulse_keeps_its_peak_and_its_content(double velocity)
    {
        Diffusion1D ring = Ring(200, x => Math.Exp(-Math.Pow((x - 0.5) / 0.05, 2)), velocity);
        Solution1D solution = ring.Solve(0, 1, UnitMeshes.EndOnly(1, 1e-4));

        (ring with { LimitedFlux = false }).Solve(0, 1).ValuesAt(1).Max().Should().BeLessThan(0.5);
        solution.ValuesAt(1).Max().Should().BeInRange(0.9, 1);
        solution.ValuesAt(1).Min().Should().BeGreaterThan(-1e-4);
        solution.Content(1).Should().BeApproximately(0.05 * Math.Sqrt(Math.PI), 1e-8);
    }

    [Theory]
    [InlineData("line")]
    [InlineData("grid")]
    public void A_smooth_front_that_enters_has_the_second_order(string domain)
    {
        Coefficient exact = Coefficient.OfSpace(Math.Exp) * Coefficient.OfTime(t => Math.Exp(-t));
        Convergence.ShouldHaveOrder(2, 32, cells => Math.Abs(
                1
                    - (
                        domain == "line"
                            ? (
                                Ring(cells, Math.Exp) with
                                {
                                    Grid = Balance.Stretched(cells),
                                    Left = Boundary.Dirichlet(exact),
                                    Right = Boundary.Outflow,
                                }
                            )
                                .Solve(0, 0.5, Balance.Tight)
                                .ValueAt(0.5, 0.5)
                            : new Diffusion2D(Balance.Stretched(cells), Balance.Unit(2))
                            {
                                LimitedFlux = true,
                                Conductivity = 0,
                                VelocityX = 1,
                                Left = Boundary.Dirichlet(exact),
                                Right = Boundary.Outflow,
                                Initial = (x, _) => Math.Exp(x),
                            }
                                .Solve(0, 0.5, Balance.Tight)
                                .ValueAt(0.5, 0.5, 0.5)
                    )
            ));
    }

    [Fact]
    public void Any_data_make_no_new_extremum() =>
        Gen.Select(Gen.Double[0, 1].Array[8], Gen.Double[-2, 2], Gen.Double[0, 0.02])
            .Sample(
                (levels, velocity, conductivity) =>
                {
                    Diffusion1D ring = Ring(40, x => levels[Math.Min((int)(8 * x), 7)], velocity) with
                    {
                        Grid = Balance.Stretched(40),
                        Conductivity = conductivity,
                    };
                    Solution1D solution = ring.Solve(0, 0.1, new SolverOptions { RelativeTolerance = 1e-5 });

                    solution
                        .ValuesAt(0.1)
                        .Should()
                        .OnlyContain(value => value > levels.Min() - 1e-4 && value < levels.Max() + 1e-4);
                    solution.Content(0.1).Should().BeApproximately(solution.Content(0), 1e-8);
                },
                seed: "0002tXP34JM1",
                iter: 15,
                threads: 1
            );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_shock_of_Burgers_moves_at_its_speed_and_stays_sharp(bool isFlux)
    {
        var line = new Diffusion1D(Balance.Unit(100))
        {
            LimitedFlux = true,
            Conductivity = 0,
            Velocity = isFlux ? 0 : 0.5 * Coefficient.Solution,
            Flux = isFlux ? Coefficient.OfSolution(u => u * u / 2) : 0,
            Left = Boundary.Dirichlet(1),
            Right = Boundary.Outflow,
            Initial = x => x < 0.205 ? 1 : 0,
        };
        Solution1D solution = line.Solve(0, 1, UnitMeshes.EndOnly(1, 1e-4));

        solution.ValuesAt(1).Max().Should().BeLessThan(1.001);
        solution.ValueAt(0.67, 1).Should().BeApproximately(1, 0.02);
        solution.ValueAt(0.74, 1).Should().BeApproximately(0, 0.02);
    }

    [Theory]
    [InlineData("triangle")]
    [InlineData("quadrilateral")]
    public void A_mesh_has_the_second_order(string shape)
    {
        Coefficient exact =
            Coefficient.OfSpace((x, y) => Math.Exp(x + (y / 3))) * Coefficient.OfTime(t => Math.Exp(-1.2 * t));
        Convergence.ShouldHaveOrder(2, 12, cells =>
        {
            MeshSolution solution = new MeshDiffusion(UnitMeshes.Of(shape, cells))
            {
                LimitedFlux = true,
                Conductivity = 0,
                VelocityX = 1,
                VelocityY = 0.6,
                Boundaries =
                [
                    ("x0", Boundary.Dirichlet(exact)),
                    ("y0", Boundary.Dirichlet(exact)),
                    ("x1", Boundary.Outflow),
                    ("y1", Boundary.Outflow),
                ],
                Initial = exact,
            }.Solve(0, 0.3, UnitMeshes.EndOnly(0.3, 1e-7));

            // The nodes of an outlet have the value of the middle of their share, as on a line.
            return solution
                .Nodes.Zip(solution.ValuesAt(0.3))
                .Where(at => at.First is (< 0.7, < 0.7, _))
                .Average(at => Math.Abs(at.Second - exact.ValueAt(at.First.X, at.First.Y, 0.3)));
        });
    }

    [Theory]
    [MemberData(nameof(UnitMeshes.Shapes), MemberType = typeof(UnitMeshes))]
    public void A_front_on_a_mesh_stays_sharper_and_within_its_range_and_the_balance_closes(string shape)
    {
        ElementMesh mesh = UnitMeshes.Of(shape, 4);
        var channel = new MeshDiffusion(mesh)
        {
            LimitedFlux = true,
            Conductivity = 1e-3,
            VelocityX = 1,
            Boundaries = [("x0", Boundary.Dirichlet(1)), ("x1", Boundary.Outflow)],
        };
        MeshSolution limited = channel.Solve(0, 0.4, new SolverOptions { RelativeTolerance = 1e-5 });
        MeshSolution upwinded = (channel with { LimitedFlux = false }).Solve(0, 0.4);

        limited.ValuesAt(0.4).Should().OnlyContain(value => value > -1e-4 && value < 1 + 1e-4);
        limited.At(0.9, 0.5, 0.5, 0.4).Should().BeLessThan(0.7 * upwinded.At(0.9, 0.5, 0.5, 0.4));
        Balance.ShouldClose(limited, 0.3, limited.BoundaryFlux("all", 0.3), tolerance: 1e-3);
    }

    [Fact]
    public void Fluxes_add_up_to_the_change_in_content()
    {
        var plate = new Diffusion2D(Balance.Unit(8), Balance.Unit(8))
        {
            LimitedFlux = true,
            Conductivity = 0.01,
            VelocityX = 1,
            VelocityY = -0.5,
            Left = Boundary.Dirichlet(2),
            Top = Boundary.Dirichlet(2),
            Right = Boundary.Outflow,
            Initial = (x, y) => 1 + ((1 - x) * y),
        };
        Solution2D solution = plate.Solve(0, 0.3, Balance.Tight);

        Balance.ShouldClose(solution, 0.2, solution.Inflow(0.2));
    }
}
