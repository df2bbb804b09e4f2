using static System.Math;

namespace AdaptiveTimeStepping.Tests;

public class TimeOrderWithBoundaryDataTests
{
    private static readonly Dictionary<string, (Scheme Scheme, int Order)> Schemes = new()
    {
        ["BE"] = (new BackwardEuler(), 1),
        ["CN"] = (new CrankNicolson(), 2),
        ["dG0"] = (new DiscontinuousGalerkin(0), 1),
        ["dG1"] = (new DiscontinuousGalerkin(1), 3),
        ["BDF1"] = (new Bdf(1), 1),
        ["BDF2"] = (new Bdf(2), 2),
        ["BDF3"] = (new Bdf(3), 3),
        ["BDF4"] = (new Bdf(4), 4),
        ["BDF5"] = (new Bdf(5), 5),
    };

    public static IEnumerable<object[]> Cases =>
        from scheme in Schemes.Keys
        from ends in new[] { "dirichlet", "flux", "robin" }
        from structure in Enum.GetValues<TimeDependence>()
        select new object[] { scheme, ends, structure };

    // u = e²ᵗ (1 + x + x²) has no space error on a uniform grid.
    [Theory]
    [MemberData(nameof(Cases))]
    public void Each_scheme_keeps_its_order(string scheme, string ends, TimeDependence structure)
    {
        double change = structure == TimeDependence.Constant ? 0 : 1;
        double Capacity(double t) => 1 + (0.5 * change * t);
        double Conductivity(double t) => 0.1 * (1 + (change * t * t));
        static double Shape(double x) => 1 + x + (x * x);
        static double Growth(double t) => Exp(2 * t);
        Coefficient Declare(Func<double, double> g) =>
            structure switch
            {
                TimeDependence.Constant => g(0),
                TimeDependence.Separable => Coefficient.OfTime(g),
                _ => Coefficient.OfSpaceTime((_, t) => g(t)),
            };
        Boundary End(double x, double outwardSlope) =>
            ends switch
            {
                "dirichlet" => Boundary.Dirichlet(t => Growth(t) * Shape(x)),
                "flux" => Boundary.Flux(t => Conductivity(t) * Growth(t) * outwardSlope),
                _ => Boundary.Robin(Capacity, t =>
                    Growth(t) * (Shape(x) + (Conductivity(t) * outwardSlope / Capacity(t)))
                ),
            };
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, 4))
        {
            Capacity = Declare(Capacity),
            Conductivity = Declare(Conductivity),
            Source =
                Coefficient.OfTime(Growth)
                * ((2 * Declare(Capacity) * Coefficient.OfSpace(Shape)) - (2 * Declare(Conductivity))),
            Left = End(0, -1),
            Right = End(1, 3),
            Initial = Shape,
        };

        Convergence.ShouldHaveOrder(Schemes[scheme].Order, 50, steps =>
        {
            Solution1D solution = rod.Solve(
                0,
                1,
                new() { Scheme = Schemes[scheme].Scheme, Controller = new FixedStepController(1.0 / steps) }
            );
            return rod.Grid.Nodes.Max(x => Abs(solution.ValueAt(x, 1) - (Growth(1) * Shape(x))));
        });
    }
}
