using static System.Math;

namespace AdaptiveTimeStepping.Tests;

public class CoupledOrderTests
{
    private const double A = 0.5;
    private const double B = 1.5;
    private const double End = 0.2;

    private static readonly SolverOptions Tight = new() { RelativeTolerance = 1e-9, OutputTimes = [End] };

    public static IEnumerable<object[]> Cases =>
        from geometry in Enum.GetValues<Geometry>()
        from dependence in Enum.GetValues<TimeDependence>()
        select new object[] { geometry, dependence };

    // u = e⁻ᵗ cos 2x is prescribed on the left, w = e⁻ᵗ sin 3x on the right. Each has a condition on its whole flux at
    // the other end.
    [Theory]
    [MemberData(nameof(Cases))]
    public void ValuesAndFluxesAreOfSecondOrder(Geometry geometry, TimeDependence dependence)
    {
        Coefficient s = dependence switch
        {
            TimeDependence.Constant => Coefficient.OfSpace(x => 1 + x),
            TimeDependence.Separable => 1 + (Coefficient.OfSpace(x => x) * Coefficient.OfTime(t => 1 + t)),
            _ => Coefficient.OfSpaceTime((x, t) => 1 + Sin(x + t)),
        };
        static double U(double x, double t) => Exp(-t) * Cos(2 * x);
        static double W(double x, double t) => Exp(-t) * Sin(3 * x);
        double FluxU(double x, double t) =>
            U(x, t) - (s.ValueAt(x, t) * Exp(-t) * ((-2 * Sin(2 * x)) + (0.4 * 3 * Cos(3 * x))));
        double FluxW(double x, double t) =>
            -Exp(-t) * ((2 * 3 * Cos(3 * x)) + (0.3 * s.ValueAt(x, t) * 2 * Sin(2 * x)));
        double Divergence(Func<double, double, double> flux, double x, double t) =>
            ((flux(x + 1e-4, t) - flux(x - 1e-4, t)) / 2e-4) + ((int)geometry * flux(x, t) / x);

        Dictionary<int, CoupledSolution1D> solutions = Enumerable
            .Range(1, 2)
            .ToDictionary(i => 120 * i, i => Solve(120 * i));
        Convergence.ShouldHaveOrder(2, 120, cells => Error(solutions[cells].Field(0), U));
        Convergence.ShouldHaveOrder(2, 120, cells => Error(solutions[cells].Field(1), W));
        Convergence.ShouldHaveOrder(2, 120, cells =>
            Abs(solutions[cells].Field(0).BoundaryFlux(Side.Left, End) - FluxU(A, End))
        );
        Convergence.ShouldHaveOrder(2, 120, cells =>
            Abs(solutions[cells].Field(1).BoundaryFlux(Side.Right, End) + FluxW(B, End))
        );

        CoupledSolution1D Solve(int cells)
        {
            var u = new Diffusion1D(Grid1D.Graded(A, B, cells, 2))
            {
                Geometry = geometry,
                Conductivity = s,
                Velocity = 1,
                Source = Coefficient.OfSpaceTime(
                    (x, t) => -U(x, t) + Divergence(FluxU, x, t) + (s.ValueAt(x, t) * (U(x, t) - W(x, t)))
                ),
                Left = Boundary.Dirichlet(t => U(A, t)),
                Right = Boundary.Flux(t => -FluxU(B, t)),
                Initial = x => U(x, 0),
            };
            var w = new Diffusion1D(u.Grid)
            {
                Geometry = geometry,
                Capacity = s,
                Conductivity = 2,
                Source = Coefficient.OfSpaceTime((x, t) => Divergence(FluxW, x, t) + (s.ValueAt(x, t) * U(x, t))),
                Left = Boundary.Robin(3, t => W(A, t) + (FluxW(A, t) / 3)),
                Right = Boundary.Dirichlet(t => W(B, t)),
                Initial = x => W(x, 0),
            };
            return new CoupledDiffusion1D(u, w)
            {
                Couplings =
                [
                    Coupling.Exchange(0, 1, s),
                    Coupling.Reaction(1, 0, 2 * s),
                    Coupling.CrossDiffusion(0, 1, 0.4 * s),
                    Coupling.CrossDiffusion(1, 0, -0.3 * s),
                ],
            }.Solve(0, End, Tight);
        }
    }

    // With k₀₁ = 1 and k₁₀ = −1, u + iw is a wave of Schrödinger's equation. A third field, without ends of its own,
    // copies u.
    [Fact]
    public void PeriodicWaveIsOfSecondOrder()
    {
        static double Wave(double x, double t) => Cos(x + t);
        Dictionary<int, CoupledSolution1D> solutions = Enumerable
            .Range(1, 2)
            .ToDictionary(
                i => 32 * i,
                i =>
                {
                    var still = new Diffusion1D(Grid1D.Uniform(0, 2 * PI, 32 * i)) { Conductivity = 0 };
                    Diffusion1D ring = still with { Left = Boundary.Periodic, Right = Boundary.Periodic };
                    return new CoupledDiffusion1D(
                        ring with
                        {
                            Initial = Cos,
                        },
                        ring with
                        {
                            Initial = Sin,
                        },
                        still with
                        {
                            Capacity = 0,
                            Reaction = 1,
                        }
                    )
                    {
                        Couplings =
                        [
                            Coupling.CrossDiffusion(0, 1, 1),
                            Coupling.CrossDiffusion(1, 0, -1),
                            Coupling.Reaction(2, 0, -1),
                        ],
                    }.Solve(0, End, Tight with { Scheme = new DiscontinuousGalerkin(2) });
                }
            );
        Convergence.ShouldHaveOrder(2, 32, cells => Error(solutions[cells].Field(0), Wave));
        Convergence.ShouldHaveOrder(2, 32, cells => Error(solutions[cells].Field(2), Wave));
        Convergence.ShouldHaveOrder(2, 32, cells =>
            Abs(solutions[cells].Field(0).BoundaryFlux(Side.Left, End) + Cos(End))
        );
    }

    private static double Error(Solution1D field, Func<double, double, double> exact) =>
        field.NodesAt(End).Zip(field.ValuesAt(End), (x, u) => Abs(u - exact(x, End))).Max();
}
