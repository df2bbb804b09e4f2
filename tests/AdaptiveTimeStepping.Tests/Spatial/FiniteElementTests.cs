using CsCheck;
using static System.Math;

namespace AdaptiveTimeStepping.Tests;

public class FiniteElementTests
{
    private static readonly Discretization[] Elements =
    [
        Discretization.FiniteElements,
        Discretization.LumpedFiniteElements,
    ];

    public static IEnumerable<object[]> Cases =>
        from method in Elements
        from geometry in Enum.GetValues<Geometry>()
        from ends in new[] { "centre", "dirichlet", "robin", "flow" }
        select new object[] { method, geometry, ends };

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_error_is_second_order(Discretization method, Geometry geometry, string ends) =>
        Convergence.ShouldHaveOrder(2, 20, cells =>
        {
            Diffusion1D equation = SpaceOrderTests.Cosine(geometry, ends, 3, cells) with { Discretization = method };
            return KnownSolutions.Error(
                equation.Solve(0, 0.2, new SolverOptions { RelativeTolerance = 1e-9 }),
                (x, t) => Exp(-t) * Cos(2 * x),
                0.2,
                geometry
            );
        });

    // The sine is an eigenvector of the consistent system, with the eigenvalue 6 (1 − cos πh) / (h² (2 + cos πh)).
    [Theory]
    [MemberData(nameof(Catalog.Names), MemberType = typeof(Catalog))]
    public void Every_scheme_follows_the_consistent_system(string scheme)
    {
        Diffusion1D rod = KnownSolutions.Equation(KnownSolutions.Sine, cells: 4) with
        {
            Discretization = Discretization.FiniteElements,
            Reaction = 1,
        };
        double rate = 1 + (96 * (1 - Cos(PI / 4)) / (2 + Cos(PI / 4)));
        rod.Solve(0, 0.1, Catalog.Fixed(scheme, 1e-4))
            .ValueAt(0.5, 0.1)
            .Should()
            .BeApproximately(Exp(-0.1 * rate), 3e-4);
    }

    [Theory]
    [InlineData(Discretization.FiniteElements)]
    [InlineData(Discretization.LumpedFiniteElements)]
    public void A_periodic_wave_under_general_coefficients_is_second_order(Discretization method) =>
        Convergence.ShouldHaveOrder(2, 32, cells =>
        {
            static double Exact(double x, double t) => Exp(-t) * Sin(x + 1 - t);
            Coefficient general = Coefficient.OfSpaceTime((x, t) => 1 + t);
            Solution1D solution = new Diffusion1D(Grid1D.Uniform(0, 2 * PI, cells))
            {
                Discretization = method,
                Capacity = general,
                Conductivity = 1 + Coefficient.OfTime(t => t),
                Velocity = general,
                Reaction = general,
                Source = general * Coefficient.OfSpaceTime(Exact),
                Left = Boundary.Periodic,
                Right = Boundary.Periodic,
                Initial = x => Exact(x, 0),
            }.Solve(0, 0.5);
            return KnownSolutions.Error(solution, Exact, 0.5);
        });

    [Theory]
    [InlineData(Discretization.FiniteElements)]
    [InlineData(Discretization.LumpedFiniteElements)]
    public void Content_is_conserved_across_a_contact(Discretization method)
    {
        Solution1D solution = new Diffusion1D(Grid1D.Uniform(0, 1, 10))
        {
            Discretization = method,
            Geometry = Geometry.Sphere,
            Capacity = Coefficient.Layered([0, 0.5, 1], [8, 1]),
            Contacts = [new Contact(0.5, 3)],
            Initial = r => r < 0.5 ? 1 : 0,
        }.Solve(0, 50);

        solution.Content(0.1).Should().BeApproximately(1.0 / 3, 1e-12);
        solution.ValueAt(0.9, 50).Should().BeApproximately(8.0 / 15, 1e-6);
    }

    [Fact]
    public void Projection_gives_the_nearest_line()
    {
        Grid1D cell = Grid1D.Uniform(0, 1, 1);
        cell.Project(x => x * x).Should().Equal([-1.0 / 6, 5.0 / 6], (a, b) => Abs(a - b) < 1e-13);
        cell.ProjectFrom(Grid1D.Uniform(0, 1, 2), [0, 0, 1])
            .Should()
            .Equal([-0.25, 0.75], (a, b) => Abs(a - b) < 1e-14);
        cell.Invoking(grid => grid.ProjectFrom(Grid1D.Uniform(0, 2, 1), [0, 1]))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("source");
        cell.Invoking(grid => grid.Project(_ => double.NaN))
            .Should()
            .Throw<ArgumentException>()
            .WithParameterName("function");
    }

    [Fact]
    public void Projection_keeps_the_integral_and_returns_from_a_finer_grid() =>
        Gen.Select(Gen.Double[-1, 1].Array[2, 20], Gen.Int[1, 30], Gen.Double[0.2, 5], Gen.Enum<Geometry>())
            .Check(40, sample =>
            {
                (double[] values, int cells, double ratio, Geometry geometry) = sample;
                Grid1D from = Grid1D.Uniform(0, 1, values.Length - 1);
                Grid1D to = Grid1D.Graded(0, 1, cells, ratio);
                Grid1D finer = Grid1D.Layered(from.Nodes, 3);
                double Integral(Grid1D grid, double[] u) =>
                    Enumerable
                        .Range(0, grid.Cells)
                        .Sum(i =>
                        {
                            // Simpson's rule is exact for these cubics.
                            double a = grid.Nodes[i];
                            double b = grid.Nodes[i + 1];
                            double m = (int)geometry;
                            return (b - a)
                                / 6
                                * (
                                    (u[i] * Pow(a, m))
                                    + (2 * (u[i] + u[i + 1]) * Pow((a + b) / 2, m))
                                    + (u[i + 1] * Pow(b, m))
                                );
                        });

                Integral(to, to.ProjectFrom(from, values, geometry))
                    .Should()
                    .BeApproximately(Integral(from, values), 1e-13);
                from.ProjectFrom(finer, finer.ProjectFrom(from, values, geometry), geometry)
                    .Should()
                    .Equal(values, (a, b) => Abs(a - b) < 1e-12);
            });
}
