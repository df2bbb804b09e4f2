namespace AdaptiveTimeStepping.Tests;

public class GridOrderTests
{
    private const double End = 0.5;
    private static readonly SolverOptions Tight = new()
    {
        RelativeTolerance = 1e-7,
        OutputTimes = [End],
        LinearSolver = new BandedSolver(),
    };
    private static readonly Coefficient Growth = Coefficient.OfTime(t => 1 + t);

    [Fact]
    public void Nafems_T4_reaches_its_steady_temperature_and_balances()
    {
        Solution2D plate = new Diffusion2D(Grid1D.Uniform(0, 0.6, 48), Grid1D.Uniform(0, 1, 80))
        {
            Conductivity = 52,
            Bottom = Boundary.Dirichlet(100),
            Right = Boundary.Robin(750, 0),
            Top = Boundary.Robin(750, 0),
        }.Solve(0, 1, new() { Scheme = new BackwardEuler(), Controller = new FixedStepController(0.1) });
        plate.ValueAt(0.6, 0.2, 1).Should().BeApproximately(18.25, 0.02);
        plate
            .BoundaryFlux(Face.Bottom, 1)
            .Should()
            .BeApproximately(-plate.BoundaryFlux(Face.Right, 1) - plate.BoundaryFlux(Face.Top, 1), 1e-5);
    }

    // u = (1 + t) eˣ⁺ʸ with c = 2, k = (1 + x, 3), v = (1, −2) and r = 1, so the flux k ∇u − v u is (x, 5) u.
    [Theory]
    [InlineData("value", false)]
    [InlineData("value", true)]
    [InlineData("gradient", false)]
    [InlineData("flux", false)]
    [InlineData("content", false)]
    public void A_plate_with_flow_and_every_kind_of_side_has_second_order(string reading, bool general) =>
        Convergence.ShouldHaveOrder(2, 12, cells =>
        {
            Coefficient shape = Coefficient.OfSpace((x, y) => Math.Exp(x + y));
            Coefficient position = Coefficient.OfSpace(x => x);
            Coefficient u = general ? Coefficient.OfSpaceTime((x, y, t) => (1 + t) * Math.Exp(x + y)) : Growth * shape;
            Coefficient transfer = 1 + position;
            Solution2D plate = new Diffusion2D(
                Grid1D.Graded(0, 1, cells, 1),
                Grid1D.FromNodes(
                    Enumerable.Range(0, cells + 1).Select(i => (double)i / cells).Select(s => s * (2 + s) / 3)
                )
            )
            {
                Capacity = 2,
                ConductivityX = general ? Coefficient.OfSpaceTime((x, _) => 1 + x) : 1 + position,
                ConductivityY = 3,
                VelocityX = 1,
                VelocityY = -2,
                Reaction = 1,
                Source = (2 * shape) - ((5 + position) * u),
                Left = Boundary.Dirichlet(u),
                Bottom = Boundary.Dirichlet(u),
                Right = Boundary.Flux(u),
                Top = Boundary.Robin(transfer, u * Coefficient.OfSpace(x => 1 + (5 / (1 + x)))),
                Initial = (x, y) => Math.Exp(x + y),
            }.Solve(0, End, Tight);
            return reading switch
            {
                "value" => LargestError(plate, u),
                "gradient" => Math.Abs(plate.GradientAt(0.5, 0, End).Y - u.ValueAt(0.5, 0, End)),
                "flux" => Math.Abs(plate.BoundaryFlux(Face.Bottom, End) + (5 * (1 + End) * (Math.E - 1))),
                _ => Math.Abs(plate.Content(End) - (2 * (1 + End) * (Math.E - 1) * (Math.E - 1))),
            };
        });

    // u = (1 + t) cos y · sin x / k, whose flux along x is continuous where k jumps at x = 0.
    [Fact]
    public void A_jump_of_a_thousand_on_a_grid_line_keeps_second_order() => Convergence.ShouldHaveOrder(2, 8, cells =>
        {
            Coefficient k = Coefficient.Layered([-1, 0, 2], [1, 1000]);
            Coefficient wave = Coefficient.OfSpace((x, y) => Math.Sin(x) * Math.Cos(y));
            Coefficient u = Growth * wave * Coefficient.OfSpace(x => x < 0 ? 1 : 1e-3);
            return LargestError(
                new Diffusion2D(Grid1D.Layered([-1, 0, 2], cells), Grid1D.Uniform(0, 1, cells))
                {
                    Capacity = k,
                    Conductivity = k,
                    Source = (1 + (2 * Growth)) * wave,
                    Left = Boundary.Dirichlet(u),
                    Right = Boundary.Dirichlet(u),
                    Top = Boundary.Dirichlet(u),
                    Initial = (x, y) => u.ValueAt(x, y, 0),
                }.Solve(0, End, Tight),
                u
            );
        });

    // u = J₀(r) sin z · exp(−2 ∫k) with k = 1 + t.
    [Fact]
    public void A_cylinder_with_its_axis_and_a_periodic_length_has_second_order() =>
        Convergence.ShouldHaveOrder(2, 12, cells =>
        {
            Coefficient u =
                Coefficient.OfSpace((r, z) => MathNet.Numerics.SpecialFunctions.BesselJ(0, r) * Math.Sin(z + 1))
                * Coefficient.OfTime(t => Math.Exp(-t * (2 + t)));
            var rod = new Diffusion2D(Grid1D.Uniform(0, 2, cells), Grid1D.Uniform(0, Math.Tau, cells))
            {
                Geometry = Geometry.Cylinder,
                Conductivity = Growth,
                Right = Boundary.Dirichlet(u),
                Bottom = Boundary.Periodic,
                Top = Boundary.Periodic,
                Initial = (r, z) => u.ValueAt(r, z, 0),
            };
            rod.ToProblem().Stiffness.Dependence.Should().Be(TimeDependence.Separable);
            rod.ToProblem().Source.Dependence.Should().Be(TimeDependence.Separable);
            return LargestError(rod.Solve(0, End, Tight), u);
        });

    // u = (1 + t) exp(x + y + z) with k = (1, 2, 3) and v = (0, 0, 1).
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_box_has_second_order(bool flux) => Convergence.ShouldHaveOrder(2, 4, cells =>
        {
            Coefficient shape = Coefficient.OfSpace((x, y, z) => Math.Exp(x + y + z));
            Coefficient u = Growth * shape;
            Solution3D box = new Diffusion3D(
                Grid1D.Uniform(0, 1, cells),
                Grid1D.Uniform(0, 0.5, cells),
                Grid1D.Uniform(0, 1, 3 * cells / 2)
            )
            {
                ConductivityY = 2,
                ConductivityZ = 3,
                VelocityZ = 1,
                Source = shape - (5 * u),
                Left = Boundary.Dirichlet(u),
                Right = Boundary.Robin(1, 2 * u),
                Bottom = Boundary.Flux(-2 * u),
                Top = Boundary.Dirichlet(u),
                Back = Boundary.Dirichlet(u),
                Front = Boundary.Flux(2 * u),
                Initial = (x, y, z) => Math.Exp(x + y + z),
            }.Solve(0, End, Tight);
            return flux
                ? Math.Abs(
                    box.BoundaryFlux(Face.Top, End) - (2 * (1 + End) * Math.Exp(0.5) * (Math.E - 1) * (Math.E - 1))
                )
                : Math.Abs(box.ValueAt(0.75, 0, 1, End) - u.ValueAt(0.75, 0, 1, End));
        });

    [Fact]
    public void A_steady_boundary_layer_is_exact_on_a_coarse_grid()
    {
        Solution2D channel = new Diffusion2D(Grid1D.Uniform(0, 1, 3), Grid1D.Uniform(0, 1, 5))
        {
            Capacity = 1e-3,
            VelocityY = 30,
            Bottom = Boundary.Dirichlet(0),
            Top = Boundary.Dirichlet(1),
        }.Solve(0, End, Tight);
        channel.ValueAt(0.4, 0.8, End).Should().BeApproximately((Math.Exp(24) - 1) / (Math.Exp(30) - 1), 1e-8);
    }

    private static double LargestError(Solution2D solution, Coefficient exact) =>
        solution.X.Nodes.Max(x =>
            solution.Y.Nodes.Max(y => Math.Abs(solution.ValueAt(x, y, End) - exact.ValueAt(x, y, End)))
        );
}
