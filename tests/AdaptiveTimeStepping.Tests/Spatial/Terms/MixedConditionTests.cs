namespace AdaptiveTimeStepping.Tests;

/// <summary>u = exp(x + t) solves uₜ = (3 uₓ − 2 u)ₓ, and has ∂u/∂n = u on the right and −u on the left.</summary>
public class MixedConditionTests
{
    private const double End = 0.5;

    private static readonly Coefficient Exact = Coefficient.OfSpace(Math.Exp) * Coefficient.OfTime(Math.Exp);
    private static readonly Boundary Left = Boundary.Mixed(-0.5, 1, -1.5 * Exact);
    private static readonly Boundary Right = Boundary.Mixed(-4, -2, -6 * Exact);
    private static readonly SolverOptions Tight = UnitMeshes.EndOnly(End, 1e-10);

    [Theory]
    [InlineData("line")]
    [InlineData("grid")]
    [InlineData("mesh")]
    public void Any_signs_have_the_second_order(string domain) => Convergence.ShouldHaveOrder(2, 16, cells =>
        {
            var axis = Grid1D.Uniform(0, 1, cells);
            double value = domain switch
            {
                "line" => Rod(cells).Solve(0, End, Tight).ValueAt(0.5, End),
                "grid" => new Diffusion2D(axis, axis)
                {
                    ConductivityX = 3,
                    VelocityX = 2,
                    Left = Left,
                    Right = Right,
                    Initial = (x, _) => Math.Exp(x),
                }
                    .Solve(0, End, Tight)
                    .ValueAt(0.5, 0.5, End),
                _ => new MeshDiffusion(UnitMeshes.Of("triangle", cells, warp: 0))
                {
                    Conductivity = 3,
                    VelocityX = 2,
                    Boundaries = [("x0", Left), ("x1", Right)],
                    Initial = Exact,
                }
                    .Solve(0, End, Tight)
                    .ValueAt(0.5, 0.5, End),
            };
            return Math.Abs(value - Math.E);
        });

    [Fact]
    public void Its_fluxes_add_up_to_the_change_in_content()
    {
        Solution1D solution = Rod(8).Solve(0, End, new SolverOptions { RelativeTolerance = 1e-10 });

        double entered = MathNet.Numerics.Integration.GaussLegendreRule.Integrate(
            t => solution.BoundaryFlux(Side.Left, t) + solution.BoundaryFlux(Side.Right, t),
            0.2,
            End,
            12
        );

        entered.Should().BeApproximately(solution.Content(End) - solution.Content(0.2), 1e-8);
    }

    [Fact]
    public void The_gradient_is_met_whatever_the_conductivity()
    {
        // With uₓ = 1 at the right and u = 2 at the left, (u uₓ)ₓ = 0 gives u² = 4 + 2 x u(1), so u(1) = 1 + √5.
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 10))
        {
            Conductivity = Coefficient.Solution,
            Initial = _ => 2,
            Left = Boundary.Mixed(3, 0, 6),
            Right = Boundary.Mixed(0, 1, 1),
        };

        rod.Solve(0, 20).ValueAt(1, 20).Should().BeApproximately(1 + Math.Sqrt(5), 1e-5);
    }

    [Fact]
    public void What_has_no_meaning_is_refused()
    {
        static void Refuses(Func<object> pose, string message) =>
            pose.Should().Throw<ArgumentException>().WithMessage(message);

        Refuses(
            () =>
                new CoupledDiffusion1D(Rod(4), Rod(4)) { Couplings = [Coupling.CrossDiffusion(0, 1, 0.3)] }.Solve(0, 1),
            "*Mixed must not be used for a field with cross-diffusion*"
        );
        Refuses(() => Boundary.Mixed(0, 0, 1), "*not both be 0*");
        Refuses(() => Right + Boundary.Flux(1), "*one is Mixed*");
        Refuses(
            () => (Rod(4) with { Left = Boundary.Mixed(1, Coefficient.OfSpace(x => x), 0) }).Solve(0, 1),
            "k a / b of Left must be finite*"
        );
        Refuses(
            () =>
                new MeshDiffusion(UnitMeshes.Of("triangle", 2))
                {
                    ConductivityY = 2,
                    Boundaries = [("x0", Left)],
                }.Solve(0, 1),
            "*one Conductivity for all axes*"
        );
    }

    private static Diffusion1D Rod(int cells) =>
        new(Grid1D.Uniform(0, 1, cells))
        {
            Conductivity = 3,
            Velocity = 2,
            Left = Left,
            Right = Right,
            Initial = Math.Exp,
        };
}
