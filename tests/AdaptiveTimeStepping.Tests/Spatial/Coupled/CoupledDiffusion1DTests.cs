using CsCheck;
using static System.Math;

namespace AdaptiveTimeStepping.Tests;

public class CoupledDiffusion1DTests
{
    private static readonly Diffusion1D Plain = new(Grid1D.Uniform(0, 1, 20));

    [Fact]
    public void ExchangeConversionAndCrossDiffusionConserveTheTotal() =>
        Gen.Select(Gen.Int[2, 40], Gen.Int[0, 2], Gen.Double[0.1, 1000], Gen.Double[-0.3, 0.3])
            .Check(20, sample =>
            {
                (int cells, int geometry, double rate, double cross) = sample;
                var u = new Diffusion1D(Grid1D.Graded(0, 1, cells, 3))
                {
                    Geometry = (Geometry)geometry,
                    Initial = x => 2 + Cos(3 * x),
                };
                CoupledSolution1D solution = new CoupledDiffusion1D(
                    u,
                    u with
                    {
                        Capacity = 3,
                        Velocity = 1,
                        Initial = x => x,
                    },
                    u with
                    {
                        Conductivity = 0,
                        Initial = _ => 0,
                    }
                )
                {
                    Couplings =
                    [
                        Coupling.Exchange(0, 1, rate * Coefficient.OfSpace(x => 1 + x)),
                        Coupling.Conversion(1, 2, Coefficient.OfTime(t => 1 + t)),
                        Coupling.CrossDiffusion(0, 1, cross),
                    ],
                }.Solve(0, 1, new SolverOptions { Scheme = new Bdf() });
                double Total(double t) =>
                    Enumerable.Range(0, solution.FieldCount).Sum(i => solution.Field(i).Content(t));
                Total(0.77).Should().BeApproximately(Total(0), 1e-10);
                solution.Field(2).Content(1).Should().BeGreaterThan(0.01 * Total(0));
            });

    [Theory]
    [MemberData(nameof(Catalog.Names), MemberType = typeof(Catalog))]
    public void EverySchemeSolvesAnExchange(string scheme)
    {
        Diffusion1D held = Plain with { Left = Boundary.Dirichlet(0), Right = Boundary.Dirichlet(0) };
        CoupledSolution1D solution = new CoupledDiffusion1D(held with { Initial = x => Sin(PI * x) }, held)
        {
            Couplings = [Coupling.Exchange(0, 1, 5)],
        }.Solve(0, 0.1, new SolverOptions { Scheme = Catalog.Scheme(scheme) });
        double mean = 0.5 * Exp(-0.1 * Pow(40 * Sin(PI / 40), 2));
        solution.Field(1).ValueAt(0.5, 0.1).Should().BeApproximately(mean * (1 - Exp(-1)), 1e-3);
    }

    // The small field is the fast one, so steps that suit the large one would miss it.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void FieldABillionTimesSmallerIsResolved(bool hasTolerances)
    {
        var system = new CoupledDiffusion1D(
            Plain with
            {
                Reaction = 1,
                Initial = _ => 1,
            },
            Plain with
            {
                Reaction = 200,
            }
        )
        {
            Couplings = [Coupling.Reaction(1, 0, -199e-9)],
        };
        Solution1D trace = system
            .Solve(0, 1, new SolverOptions { FieldAbsoluteTolerances = hasTolerances ? [1e-8, 1e-17] : null })
            .Field(1);
        foreach (double t in new[] { 0.003, 0.02, 0.9 })
        {
            (1e9 * trace.ValueAt(0.3, t)).Should().BeApproximately(Exp(-t) - Exp(-200 * t), 1e-5);
        }
    }

    [Fact]
    public void UnknownsAreInterleavedAndStructureIsKept()
    {
        var u = new Diffusion1D(Grid1D.Uniform(0, 1, 2)) { Left = Boundary.Dirichlet(1) };
        var system = new CoupledDiffusion1D(u, new Diffusion1D(Grid1D.Uniform(0, 1, 2)))
        {
            Couplings = [Coupling.Exchange(0, 1, 1)],
        };
        system.ToProblem().Fields.Should().Equal(1, 0, 1, 0, 1);
        system.ToProblem().Stiffness.Dependence.Should().Be(TimeDependence.Constant);
        system.ToProblem().Source.Dependence.Should().Be(TimeDependence.Constant);
        LinearProblem switched = (
            system with
            {
                Couplings = [Coupling.Exchange(0, 1, Coefficient.OfTime(TimeSeries.Held([0, 0.5], [1, 2])))],
            }
        ).ToProblem();
        switched.Stiffness.Dependence.Should().Be(TimeDependence.Separable);
        switched.Breakpoints.Should().Contain(0.5);
    }

    // In the steady state w has the slope 1/2 and jumps by 1/2. A flux q of u gives −q = u′ + 2 w′ and a jump of −q, so
    // q = −1/2.
    [Fact]
    public void FluxIncludesCrossDiffusionAtContactsAndBreakpoints()
    {
        Diffusion1D u = Plain with
        {
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
            Contacts = [new Contact(0.5, 1)],
        };
        var system = new CoupledDiffusion1D(u, u with { Right = Boundary.Dirichlet(t => t < 20 ? 1 : 5) })
        {
            Couplings = [Coupling.CrossDiffusion(0, 1, 2)],
        };
        using CoupledStepper1D stepper = system.CreateStepper(
            0,
            21,
            new SolverOptions { OutputTimes = [20], Breakpoints = [20] }
        );
        stepper.AdvanceTo(19);
        stepper.BoundaryFlux(0, Side.Left).Should().BeApproximately(-0.5, 1e-6);
        stepper.GradientAt(0, 0.2).Should().BeApproximately(-0.5, 1e-6);
        (stepper.ValueAt(1, 0.5) - stepper.ValueAt(1, 0.5, Side.Left)).Should().BeApproximately(0.5, 1e-6);
        stepper.Integral(1).Should().BeApproximately(0.5, 1e-6).And.BeApproximately(stepper.Content(1), 1e-14);
        stepper.AdvanceTo(21);
        stepper.Solution.Field(0).BoundaryFlux(Side.Right, 20).Should().BeApproximately(0.5, 1e-6);
    }

    [Fact]
    public void OneFieldCanBeKeptAlone()
    {
        var system = new CoupledDiffusion1D(Plain with { Initial = _ => 1 }, Plain)
        {
            Couplings = [Coupling.Conversion(0, 1, 1)],
        };
        CoupledSolution1D solution = system.Solve(
            0,
            1,
            new SolverOptions
            {
                Outputs = OutputMap.Components([.. Enumerable.Range(0, 21).Select(node => (2 * node) + 1)]),
            }
        );
        solution.Field(1).Integral(0.3).Should().BeApproximately(1 - Exp(-0.3), 1e-5);
        Assert.Throws<InvalidOperationException>(() => solution.Field(0).ValueAt(0.5, 0.3));
    }

    [Fact]
    public void FailureKeepsTheFields()
    {
        var system = new CoupledDiffusion1D(Plain with { Initial = _ => 1 }, Plain)
        {
            Couplings = [Coupling.Conversion(0, 1, Coefficient.OfTime(t => t < 0.5 ? 1 : -1))],
        };
        SolverException failure = Assert.Throws<SolverException>(() =>
            system.Solve(0, 1, new SolverOptions { MaxStep = 0.1 })
        );
        failure.Message.Should().Contain("conversion (0, 1)");
        ((CoupledSolution1D)failure.PartialSolution)
            .Field(1)
            .ValueAt(0.5, 0.3)
            .Should()
            .BeApproximately(1 - Exp(-0.3), 1e-5);
    }

    [Fact]
    public void BadInputIsRefusedByName()
    {
        static void Refused(string name, string text, Func<object> action) =>
            action.Should().Throw<ArgumentException>().WithParameterName(name).WithMessage($"*{text}*");
        static LinearProblem Pair(Diffusion1D second, params Coupling[] couplings) =>
            new CoupledDiffusion1D(Plain, second) { Couplings = couplings }.ToProblem();

        Refused("Fields", "at least 1", () => new CoupledDiffusion1D());
        Refused("Fields", "null", () => Pair(null!));
        Refused("Couplings", "null", () => Pair(Plain, [null!]));
        Refused("rate", "null", () => Coupling.Exchange(0, 1, null!));
        Refused("field", "-1", () => Coupling.Reaction(-1, 0, 1));
        Refused("other", "different from field", () => Coupling.CrossDiffusion(1, 1, 1));
        Refused("Couplings", "0 to 1, but is 2", () => Pair(Plain, Coupling.Exchange(0, 2, 0)));
        Refused("Couplings", "exchange (0, 1)*-3", () => Pair(Plain, Coupling.Exchange(0, 1, -3)));
        Refused("Couplings", "NaN at x = ", () =>
            Pair(Plain, Coupling.CrossDiffusion(0, 1, Coefficient.OfSpace(_ => double.NaN)))
        );
        Refused("Grid", "field 1*21 nodes", () => Pair(new Diffusion1D(Grid1D.Uniform(0, 2, 20))));
        Refused("Geometry", "Sphere", () => Pair(Plain with { Geometry = Geometry.Sphere }));
        Refused("Discretization", "FiniteElements", () =>
            Pair(Plain with { Discretization = Discretization.FiniteElements })
        );
        Refused("Contacts", "same positions", () => Pair(Plain with { Contacts = [new Contact(0.5, 1)] }));
        Refused("Left", "field 0*Periodic", () =>
            Pair(Plain with { Left = Boundary.Periodic, Right = Boundary.Periodic })
        );
        Refused("Capacity", "field 1*-1", () => Pair(Plain with { Capacity = -1 }));
        Refused("FieldAbsoluteTolerances", "size 2", () =>
            new CoupledDiffusion1D(Plain, Plain).Solve(0, 1, new SolverOptions { FieldAbsoluteTolerances = [1] })
        );
        Refused("index", "2", () => new CoupledDiffusion1D(Plain, Plain).Solve(0, 0).Field(2));
    }
}
