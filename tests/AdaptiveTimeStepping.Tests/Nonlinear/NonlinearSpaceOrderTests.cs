using static AdaptiveTimeStepping.Tests.NonlinearCases;

namespace AdaptiveTimeStepping.Tests;

/// <summary>Each source is what the exact solution leaves of the equation, by difference quotients.</summary>
public class NonlinearSpaceOrderTests
{
    private const double End = 0.1;

    private static readonly SolverOptions Options = Within(1e-8, "bdf") with { OutputTimes = [End] };

    private static readonly Diffusion1D Wall = new(Unit(4)) { Conductivity = 1 + (U * U) };

    [Theory]
    [InlineData(Geometry.Slab, Discretization.FiniteVolumes)]
    [InlineData(Geometry.Cylinder, Discretization.FiniteVolumes)]
    [InlineData(Geometry.Sphere, Discretization.FiniteVolumes)]
    [InlineData(Geometry.Slab, Discretization.FiniteElements)]
    [InlineData(Geometry.Slab, Discretization.LumpedFiniteElements)]
    public void A_conductivity_and_a_reaction_that_depend_on_u(Geometry geometry, Discretization discretization) =>
        ShouldBeSecondOrder(
            Wall with
            {
                Geometry = geometry,
                Discretization = discretization,
                Reaction = U * U,
            },
            WallFlux,
            gain: (_, u, _) => -u * u * u
        );

    // At the centre the error of elements is h² log h, on a linear problem too.
    [Fact]
    public void Finite_elements_in_a_spherical_shell() => Convergence.ShouldHaveOrder(2, 8, n =>
        {
            // With k = eᵘ, the steady eᵘ is harmonic.
            Solution1D solution = new Diffusion1D(Grid1D.Uniform(1, 2, n))
            {
                Geometry = Geometry.Sphere,
                Discretization = Discretization.FiniteElements,
                Conductivity = Coefficient.Exp(U),
                Left = Boundary.Flux(1),
                Right = Boundary.Dirichlet(Math.Log(1.5)),
            }.Solve(0, 50, Within(1e-7, "bdf"));
            return LargestError(solution, 50, x => Math.Log(1 + (1 / x)));
        });

    [Fact]
    public void A_capacity_that_depends_on_u_in_a_sphere() =>
        ShouldBeSecondOrder(
            Wall with
            {
                Geometry = Geometry.Sphere,
                Capacity = Coefficient.Exp(U),
            },
            WallFlux,
            capacity: Math.Exp
        );

    [Theory]
    [InlineData(Discretization.FiniteVolumes)]
    [InlineData(Discretization.FiniteElements)]
    public void A_flow_that_depends_on_u(Discretization discretization) =>
        ShouldBeSecondOrder(Wall with { Velocity = 2 * U, Discretization = discretization }, (x, u, p) =>
            WallFlux(x, u, p) + (2 * u * u)
        );

    [Fact]
    public void A_conductivity_that_depends_on_the_gradient() =>
        ShouldBeSecondOrder(Wall with { Conductivity = 1 + (Coefficient.Gradient * Coefficient.Gradient) }, (_, _, p) =>
            -(1 + (p * p)) * p
        );

    [Fact]
    public void A_source_that_depends_on_the_gradient() =>
        ShouldBeSecondOrder(
            Wall with
            {
                Source = Coefficient.OfSolution((x, _, u, p) => x * u * p),
            },
            WallFlux,
            gain: (x, u, p) => x * u * p
        );

    [Fact]
    public void A_general_flux() =>
        ShouldBeSecondOrder(Wall with { Flux = (U * U) - Coefficient.Of(Coefficient.Gradient, Math.Atan) }, (x, u, p) =>
            WallFlux(x, u, p) + (u * u) - Math.Atan(p)
        );

    [Fact]
    public void A_lambda_that_jumps_at_a_node()
    {
        static double Gain(double x, double u) => (x < 0.5 ? -20 : 3) * u * u;

        ShouldBeSecondOrder(
            Wall with
            {
                Source = Coefficient.OfSolution((x, _, u) => Gain(x, u)),
            },
            WallFlux,
            gain: (x, u, _) => Gain(x, u)
        );
    }

    [Fact]
    public void A_ring()
    {
        static double Wave(double x, double t) => 1 + (0.5 * Math.Sin((2 * Math.PI * x) + 1 - t));
        Diffusion1D ring = Wall with
        {
            Velocity = U,
            Left = Boundary.Periodic,
            Right = Boundary.Periodic,
            Initial = x => Wave(x, 0),
            Source = Coefficient.OfSpaceTime(
                (x, t) => Slope(s => Wave(x, s), t) + Slope(y => Flux(y, Wave(y, t), Slope(z => Wave(z, t), y)), x)
            ),
        };

        ShouldConvergeTo(ring, x => Wave(x, End));

        static double Flux(double x, double u, double p) => WallFlux(x, u, p) + (u * u);
    }

    [Fact]
    public void A_contact()
    {
        // With k = eᵘ and a steady flux of 1, eᵘ falls with slope 1, and u drops by 1/2 across the contact.
        static double Steady(double x, bool isLeft) => Math.Log(isLeft ? 3 - x : (2.5 * Math.Exp(-0.5)) + 0.5 - x);

        Convergence.ShouldHaveOrder(2, 8, n =>
        {
            Solution1D solution = new Diffusion1D(Unit(n))
            {
                Conductivity = Coefficient.Exp(U),
                Contacts = [new Contact(0.5, 2)],
                Left = Boundary.Flux(1),
                Right = Boundary.Dirichlet(Steady(1, false)),
            }.Solve(0, 50, Within(1e-7, "bdf"));
            return Math.Abs(solution.ValueAt(0.5, 50, Side.Left) - Steady(0.5, true))
                + Math.Abs(solution.ValueAt(0.5, 50, Side.Right) - Steady(0.5, false));
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Fields_with_nonlinear_couplings(bool isEndTied)
    {
        static double Second(double x, double t) => Math.Pow(Exact(x, t), 2) + Math.Sin(1 - x);
        (Coefficient u, Coefficient v) = (Coefficient.Field(0), Coefficient.Field(1));

        Convergence.ShouldHaveOrder(2, 16, n =>
        {
            var first = new Diffusion1D(Unit(n))
            {
                Conductivity = 1 + v,
                Source = Coefficient.OfSpaceTime(
                    (x, t) =>
                        Slope(s => Exact(x, s), t)
                        + Slope(y => FirstFlux(y, t), x)
                        + Passed(x, t)
                        + (Exact(x, t) * Second(x, t))
                ),
                Left = Boundary.Flux(t => FirstFlux(0, t)),
                Right = Boundary.Dirichlet(t => Exact(1, t)),
                Initial = x => Exact(x, 0),
            };
            var second = new Diffusion1D(Unit(n))
            {
                Source = Coefficient.OfSpaceTime(
                    (x, t) => Slope(s => Second(x, s), t) - Slope(y => Slope(z => Second(z, t), y), x) - Passed(x, t)
                ),
                Left = Boundary.Dirichlet(t => Second(0, t)),
                Right = isEndTied ? Boundary.Dirichlet(u * u) : Boundary.Dirichlet(t => Second(1, t)),
                Initial = x => Second(x, 0),
            };
            CoupledSolution1D solution = new CoupledDiffusion1D(first, second)
            {
                Couplings =
                [
                    Coupling.CrossDiffusion(0, 1, 0.3 * u),
                    Coupling.Conversion(0, 1, v),
                    Coupling.Exchange(0, 1, u * u),
                    Coupling.Reaction(0, 1, u),
                ],
            }.Solve(0, End, Options);
            return LargestError(solution.Field(0), End, x => Exact(x, End))
                + LargestError(solution.Field(1), End, x => Second(x, End));
        });

        static double FirstFlux(double x, double t) =>
            (-(1 + Second(x, t)) * Slope(y => Exact(y, t), x)) - (0.3 * Exact(x, t) * Slope(y => Second(y, t), x));

        static double Passed(double x, double t) =>
            (Second(x, t) * Exact(x, t)) + (Math.Pow(Exact(x, t), 2) * (Exact(x, t) - Second(x, t)));
    }

    [Theory]
    [InlineData(Geometry.Slab, false)]
    [InlineData(Geometry.Slab, true)]
    [InlineData(Geometry.Cylinder, false)]
    public void A_plate(Geometry geometry, bool isPeriodic)
    {
        // With c = k = eᵘ, w = eᵘ obeys the heat equation; here with a source, and a flow along y of v u = w.
        const double Wave = 2 * Math.PI;
        static double W(double x, double y, double t) => 3 + t + (x * x) + (0.5 * Math.Sin((Wave * y) + 1));
        double alongX = geometry == Geometry.Slab ? 2 : 4;
        var held = Boundary.Dirichlet(Coefficient.OfSpaceTime((x, y, t) => Math.Log(W(x, y, t))));

        Convergence.ShouldHaveOrder(2, 10, n =>
        {
            Solution2D solution = new Diffusion2D(Unit(n / 2), Unit(n))
            {
                Geometry = geometry,
                Capacity = Coefficient.Exp(U),
                Conductivity = Coefficient.Exp(U),
                VelocityY = Coefficient.Exp(U) / U,
                Source = Coefficient.OfSpace(
                    (_, y) => 1 - alongX + (0.5 * Wave * ((Wave * Math.Sin((Wave * y) + 1)) + Math.Cos((Wave * y) + 1)))
                ),
                Right = Boundary.Flux(2 - Coefficient.Exp(U) + Coefficient.OfSpaceTime((x, y, t) => W(x, y, t))),
                Bottom = isPeriodic ? Boundary.Periodic : held,
                Top = isPeriodic ? Boundary.Periodic : held,
                Initial = (x, y) => Math.Log(W(x, y, 0)),
            }.Solve(0, End, Within(1e-6, "bdf"));
            return Unit(5)
                .Nodes.Max(x =>
                    Unit(10).Nodes.Max(y => Math.Abs(solution.ValueAt(x, y, End) - Math.Log(W(x, y, End))))
                );
        });
    }

    [Fact]
    public void A_box()
    {
        // With c = k = eᵘ, w = eᵘ obeys the heat equation.
        static double Mode(double x, double y, double z, double t) =>
            Math.Log(2 + (Math.Exp(-7.25 * t) * Math.Cos(x) * Math.Cos(1.5 * y) * Math.Cos(2 * z)));
        var held = Boundary.Dirichlet(Coefficient.OfSpaceTime(Mode));

        Convergence.ShouldHaveOrder(2, 4, n =>
        {
            Solution3D solution = new Diffusion3D(Unit(n), Unit(n), Unit(n))
            {
                Capacity = Coefficient.Exp(U),
                Conductivity = Coefficient.Exp(U),
                Right = held,
                Top = held,
                Front = held,
                Initial = (x, y, z) => Mode(x, y, z, 0),
            }.Solve(0, End, Within(1e-6, "bdf"));
            return Math.Abs(solution.ValueAt(0, 0, 0, End) - Mode(0, 0, 0, End));
        });
    }

    private static double Exact(double x, double t) => 1 + (0.5 * Math.Exp(-t) * Math.Cos(2 * x));

    private static double WallFlux(double x, double u, double gradient) => -(1 + (u * u)) * gradient;

    /// <summary>Adds the data that make <see cref="Exact"/> the solution. The laws take x, u and ∂u/∂x.</summary>
    private static void ShouldBeSecondOrder(
        Diffusion1D equation,
        Func<double, double, double, double> flux,
        Func<double, double, double, double> gain = null,
        Func<double, double> capacity = null
    )
    {
        double Law(Func<double, double, double, double> law, double x, double t) =>
            law?.Invoke(x, Exact(x, t), -Math.Exp(-t) * Math.Sin(2 * x)) ?? 0;
        double Source(double x, double t)
        {
            double change = Slope(y => Law(flux, y, t), x);
            double spread = (int)equation.Geometry * (x == 0 ? change : Law(flux, x, t) / x);
            return ((capacity?.Invoke(Exact(x, t)) ?? 1) * (1 - Exact(x, t))) + change + spread - Law(gain, x, t);
        }

        Diffusion1D posed = equation with
        {
            Source = equation.Source + Coefficient.OfSpaceTime(Source),
            Left = equation.Geometry == Geometry.Slab ? Boundary.Flux(t => Law(flux, 0, t)) : Boundary.Insulated,
            Right = Boundary.Dirichlet(t => Exact(1, t)),
            Initial = x => Exact(x, 0),
        };
        ShouldConvergeTo(posed, x => Exact(x, End));
    }

    private static void ShouldConvergeTo(Diffusion1D equation, Func<double, double> exact) =>
        Convergence.ShouldHaveOrder(2, 16, n =>
            LargestError((equation with { Grid = Unit(n) }).Solve(0, End, Options), End, exact)
        );
}
