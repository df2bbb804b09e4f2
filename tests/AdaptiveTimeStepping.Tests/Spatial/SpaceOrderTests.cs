using static System.Math;

namespace AdaptiveTimeStepping.Tests;

public class SpaceOrderTests
{
    private const double End = 0.2;

    private static readonly SolverOptions Tight = new() { RelativeTolerance = 1e-10, OutputTimes = [End] };

    public static IEnumerable<object[]> Cases =>
        from geometry in Enum.GetValues<Geometry>()
        from ends in new[] { "centre", "dirichlet", "robin", "flow" }
        from ratio in new[] { 1.0, 3 }
        select new object[] { geometry, ends, ratio };

    // u = e⁻ᵗ cos 2x with k = 1 + x², c = 2 + x² and r = 1.
    internal static Diffusion1D Cosine(Geometry geometry, string ends, double ratio, int cells)
    {
        double m = (int)geometry;
        double a = ends == "centre" ? 0 : 0.5;
        double b = a + 1;
        double v = ends == "flow" ? -2 : 0;
        double Total(double x) => CosineFlux(x, ends);
        double Divergence(double x) =>
            (((2 * v) - (4 * x)) * Sin(2 * x)) - (4 * (1 + (x * x)) * Cos(2 * x)) + (m * (x > 0 ? Total(x) / x : -4));
        return new Diffusion1D(Grid1D.Graded(a, b, cells, ratio))
        {
            Geometry = geometry,
            Capacity = 2 + Coefficient.OfSpace(x => x * x),
            Conductivity = Coefficient.OfSpace(x => 1 + (x * x)),
            Velocity = v,
            Reaction = 1,
            Source =
                Coefficient.OfTime(t => Exp(-t))
                * Coefficient.OfSpace(x => (-(1 + (x * x)) * Cos(2 * x)) - Divergence(x)),
            Left = ends switch
            {
                "centre" => Boundary.Insulated,
                "dirichlet" => Boundary.Dirichlet(t => Exp(-t) * Cos(2 * a)),
                "robin" => Boundary.Robin(3, t => Exp(-t) * (Cos(2 * a) - (Total(a) / 3))),
                _ => Boundary.Flux(t => -Exp(-t) * Total(a)),
            },
            Right = Boundary.Dirichlet(t => Exp(-t) * Cos(2 * b)),
            Initial = x => Cos(2 * x),
        };
    }

    private static double CosineFlux(double x, string ends) =>
        (-2 * (1 + (x * x)) * Sin(2 * x)) + (ends == "flow" ? 2 * Cos(2 * x) : 0);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Value_gradient_and_flux_are_second_order(Geometry geometry, string ends, double ratio)
    {
        double a = ends == "centre" ? 0 : 0.5;
        double b = a + 1;
        double decay = Exp(-End);
        double Total(double x) => CosineFlux(x, ends);
        Solution1D Solve(int cells) => Cosine(geometry, ends, ratio, cells).Solve(0, End, Tight);

        Dictionary<int, Solution1D> runs = new() { [80] = Solve(80), [160] = Solve(160) };
        Convergence.ShouldHaveOrder(2, 80, n =>
            runs[n].NodesAt(End).Max(x => Abs(runs[n].ValueAt(x, End) - (decay * Cos(2 * x))))
        );
        Convergence.ShouldHaveOrder(2, 80, n =>
            runs[n].NodesAt(End).Max(x => Abs(runs[n].GradientAt(x, End) + (2 * decay * Sin(2 * x))))
        );
        Convergence.ShouldHaveOrder(2, 80, n =>
            Abs(runs[n].BoundaryFlux(Side.Left, End) + (decay * Total(a)))
            + Abs(runs[n].BoundaryFlux(Side.Right, End) - (decay * Total(b)))
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1.5)]
    public void A_periodic_wave_is_second_order(double velocity) => Convergence.ShouldHaveOrder(2, 32, cells =>
        {
            Solution1D solution = new Diffusion1D(Grid1D.Uniform(0, 2 * PI, cells))
            {
                Velocity = velocity,
                Left = Boundary.Periodic,
                Right = Boundary.Periodic,
                Initial = x => Sin(x + 1),
            }.Solve(0, End, Tight);
            return solution
                .NodesAt(End)
                .Max(x => Abs(solution.ValueAt(x, End) - (Exp(-End) * Sin(x + 1 - (velocity * End)))));
        });

    // With c k = 1 in both layers, the slowest mode is cos πs in s = ∫ c dx.
    [Fact]
    public void Layers_keep_second_order() => Convergence.ShouldHaveOrder(2, 20, cells =>
        {
            static double Mode(double x) => Cos(PI * (x < 0.3 ? x : 0.3 + (2 * (x - 0.3))));
            Solution1D solution = new Diffusion1D(Grid1D.Layered([0, 0.3, 0.65], cells))
            {
                Capacity = Coefficient.OfSpace(x => x < 0.3 ? 1 : 2),
                Conductivity = Coefficient.Layered([0, 0.3, 0.65], [1, 0.5]),
                Initial = Mode,
            }.Solve(0, End, Tight);
            return solution.NodesAt(End).Max(x => Abs(solution.ValueAt(x, End) - (Exp(-PI * PI * End) * Mode(x))));
        });
}
