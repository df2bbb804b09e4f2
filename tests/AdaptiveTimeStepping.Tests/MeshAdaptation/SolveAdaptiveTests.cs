using CsCheck;
using static System.Math;

namespace AdaptiveTimeStepping.Tests;

public sealed class SolveAdaptiveTests
{
    private static readonly Diffusion1D Walls = new(Grid1D.Uniform(0, 1, 4))
    {
        Left = Boundary.Dirichlet(0),
        Right = Boundary.Dirichlet(0),
    };

    public static TheoryData<string, double> Cases()
    {
        TheoryData<string, double> cases = [];
        foreach (string name in "sine hat constant gaussian moving jump layers sphere".Split(' '))
        {
            Array.ForEach([1e-2, 1e-3, 1e-4, 1e-5], tolerance => cases.Add(name, tolerance));
        }

        foreach (string name in "varying periodic robin contact massless insulated outflow box heated".Split(' '))
        {
            Array.ForEach([1e-3, 1e-4], tolerance => cases.Add(name, tolerance));
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheLargestErrorIsWithinTheToleranceAndNotFarBelow(string name, double tolerance)
    {
        (Diffusion1D equation, Func<double, double, double> exact, double end) = Case(name);
        AdaptiveSolution1D solution = equation.SolveAdaptive(0, end, tolerance);

        int stride = 1 + (solution.Times.Count / 15);
        IEnumerable<double> times = solution
            .Times.Zip(solution.Times.Skip(1))
            .Where((_, i) => i % stride == 0)
            .SelectMany(pair => new[] { pair.Second, double.Lerp(pair.First, pair.Second, 0.3) });
        double error = times
            .Concat([0, 1e-12, end])
            .Max(t => KnownSolutions.Error(solution, exact, t, equation.Geometry));
        Assert.InRange(error, tolerance / 30, tolerance);
        Assert.Subset(solution.NodesAt(end).ToHashSet(), equation.Grid.Nodes.ToHashSet());
    }

    [Fact]
    public void Growth_from_below_the_tolerance_is_followed()
    {
        Diffusion1D rod = HardCase.Cold with
        {
            Grid = Grid1D.Uniform(0, 1, 10),
            Reaction = -20,
            Initial = x => 1e-4 * Rod.Sine(x),
        };

        rod.SolveAdaptive(0, 1, 1e-2)
            .ValueAt(0.5, 1)
            .Should()
            .BeApproximately(1e-4 * Math.Exp(20 - (Math.PI * Math.PI)), 1e-2 * Math.Sqrt(2));
    }

    [Fact]
    public void Nodes_that_differ_by_rounding_count_as_one() =>
        (HardCase.Warm with { Grid = Grid1D.FromNodes([0, 0.3, 0.1 + 0.2, Math.BitDecrement(1), 1]) })
            .SolveAdaptive(0, 0.1, 1e-4)
            .ValueAt(0.5, 0.1)
            .Should()
            .BeApproximately(0.372708, 2e-4);

    [Fact]
    public void AToleranceBeyondTheNodeLimitIsRefusedWithOneThatIsNot()
    {
        Diffusion1D equation = Case("sine").Equation;
        var options = new AdaptiveOptions { NodeLimit = 300 };
        SolverException refusal = Assert.Throws<SolverException>(() => equation.SolveAdaptive(0, 0.1, 1e-9, options));
        Assert.Equal(FailureCause.NodeLimit, refusal.Cause);
        Assert.Equal(
            0.1,
            equation.SolveAdaptive(0, 0.1, Assert.NotNull(refusal.ReachableAccuracy), options).Steps[^1].Time
        );
        Assert.Equal(
            FailureCause.NodeLimit,
            Assert.Throws<SolverException>(() => equation.SolveAdaptive(0, 0.1, 1e-14)).Cause
        );
    }

    [Fact]
    public void AGaussianIsFoundWhateverItsPlaceAndTheUnits() =>
        Seeded.Check(
            Gen.Select(Gen.Double[0.3, 0.7], Gen.Double[0.001, 0.01], Gen.Int[1, 20], Gen.Int[-4, 4], Gen.Int[-4, 4]),
            12,
            sample =>
            {
                (double centre, double width, int cells, int lengthPower, int timePower) = sample;
                double length = Pow(10, lengthPower),
                    unit = Pow(10, timePower),
                    tolerance = 1e-3 * Sqrt(length);
                (Diffusion1D equation, Func<double, double, double> exact, double end) = Start(
                    Walls with
                    {
                        Grid = Grid1D.Uniform(0, length, cells),
                        Capacity = 4e6,
                        Conductivity = 4e6 * length * length / unit,
                    },
                    (x, t) =>
                        Bell((x / length) - centre, (width * width) + (4 * t / unit))
                        / Sqrt(1 + (4 * t / unit / (width * width))),
                    1e-3 * unit
                );
                AdaptiveSolution1D solution = equation.SolveAdaptive(0, end, tolerance);
                Assert.InRange(
                    solution.Times.Where((_, i) => i % 4 == 0).Max(t => KnownSolutions.Error(solution, exact, t)),
                    tolerance / 30,
                    tolerance
                );
            }
        );

    [Fact]
    public void BadInputIsNamed()
    {
        Assert.Equal("tolerance", Assert.ThrowsAny<ArgumentException>(() => Walls.SolveAdaptive(0, 1, 0)).ParamName);
        Assert.Equal("end", Assert.ThrowsAny<ArgumentException>(() => Walls.SolveAdaptive(1, 0, 1e-3)).ParamName);
        Assert.Equal(
            "Initial",
            Assert
                .ThrowsAny<ArgumentException>(() =>
                    (Walls with { Initial = _ => double.NaN }).SolveAdaptive(0, 1, 1e-3)
                )
                .ParamName
        );
        Assert.Equal(
            "Conductivity",
            Assert
                .ThrowsAny<ArgumentException>(() => (Walls with { Conductivity = -1 }).SolveAdaptive(0, 1, 1e-3))
                .ParamName
        );
    }

    private static (Diffusion1D Equation, Func<double, double, double> Exact, double End) Case(string name)
    {
        Diffusion1D open = new(Grid1D.Uniform(0, 1, 4));
        return name switch
        {
            "gaussian" => Start(Walls, (x, t) => Bell(x - 0.37, 4e-6 + (4 * t)) / Sqrt(1 + (1e6 * t)), 1e-3),
            "moving" => Start(
                Walls with
                {
                    Source = Coefficient.OfSpaceTime(MovingSource),
                },
                (x, t) => Bell(x - 0.3 - (0.4 * t), 1e-4),
                1
            ),
            "jump" => (
                Walls with
                {
                    Left = Boundary.Dirichlet(t => t < 0.03 ? 0 : 1),
                    Right = Boundary.Dirichlet(t => t < 0.03 ? 0 : 1),
                },
                (x, t) => t <= 0.03 ? 0 : 1 - KnownSolutions.Constant(x, t - 0.03),
                0.1
            ),

            // With k c alike in both layers, stretching x makes them one.
            "layers" => Start(
                Walls with
                {
                    Grid = Grid1D.Layered([0, 0.5, 5.5], 2),
                    Conductivity = Coefficient.Layered([0, 0.5, 5.5], [1, 10]),
                    Capacity = Coefficient.Layered([0, 0.5, 5.5], [1, 0.1]),
                },
                (x, t) => KnownSolutions.Sine(x < 0.5 ? x : 0.5 + ((x - 0.5) / 10), t),
                0.2
            ),
            "sphere" => Start(
                Walls with
                {
                    Geometry = Geometry.Sphere,
                    Left = Boundary.Insulated,
                },
                (x, t) => KnownSolutions.Sine(x, t) / (PI * Max(x, 1e-300)),
                0.2
            ),
            "varying" => Start(
                Walls with
                {
                    Conductivity = Coefficient.OfTime(t => 1 + (10 * t)),
                },
                (x, t) => KnownSolutions.Sine(x, t + (5 * t * t)),
                0.2
            ),
            "periodic" => Start(
                open with
                {
                    Left = Boundary.Periodic,
                    Right = Boundary.Periodic,
                    Velocity = 1,
                    Conductivity = 0.001,
                },
                (x, t) => Exp(-0.004 * PI * PI * t) * Sin(2 * PI * (x - t)),
                3
            ),
            "robin" => Start(
                open with
                {
                    Left = Boundary.Flux(t => -Exp(t)),
                    Right = Boundary.Robin(t => 1 + t, t => Exp(1 + t) * (2 + t) / (1 + t)),
                },
                (x, t) => Exp(x + t),
                1
            ),
            "contact" => Start(
                open with
                {
                    Contacts = [new Contact(0.5, PI / 4)],
                },
                (x, t) => Exp(-PI * PI * t / 4) * (x < 0.5 ? Cos(PI * x / 2) : -Cos(PI * (1 - x) / 2)),
                0.5
            ),
            "massless" => Start(
                Walls with
                {
                    Left = Boundary.Insulated,
                    Capacity = Coefficient.Layered([0, 0.5, 1], [0, 1]),
                },
                (x, t) => KnownSolutions.Sine(Max(x, 0.5), t),
                0.2
            ),
            "insulated" => Start(
                open with
                {
                    Source = Coefficient.OfSpaceTime((x, t) => (3 * t * t) + (PI * PI * Cos(PI * x))),
                },
                (x, t) => (t * t * t) + Cos(PI * x),
                5
            ),
            "outflow" => Start(
                open with
                {
                    Left = Boundary.Dirichlet(t => Exp(-t) * Sin(-5 * t)),
                    Right = Boundary.Outflow,
                    Velocity = 1,
                    Conductivity = 0,
                    Reaction = 1,
                },
                (x, t) => Exp(-t) * Sin(5 * (x - t)),
                1
            ),
            "heated" => Start(
                open with
                {
                    Left = Boundary.Flux(1),
                },
                (x, t) => t == 0 ? 0 : (2 * Sqrt(t / PI) * Bell(x, 4 * t)) - (x * (1 - Erf(x / Sqrt(4 * t)))),
                0.01
            ),
            "box" => Start(
                Walls,
                (x, t) =>
                    x is > 0.31 and < 0.33 && t == 0 ? 1
                    : t == 0 ? 0
                    : (Erf((x - 0.31) / Sqrt(4 * t)) - Erf((x - 0.33) / Sqrt(4 * t))) / 2,
                1e-3
            ),
            _ => Start(Walls, KnownSolutions.Named(name), 0.2),
        };
    }

    private static (Diffusion1D, Func<double, double, double>, double) Start(
        Diffusion1D equation,
        Func<double, double, double> exact,
        double end
    ) => (equation with { Initial = x => exact(x, 0) }, exact, end);

    private static double Erf(double x) => MathNet.Numerics.SpecialFunctions.Erf(x);

    private static double Bell(double offset, double squaredWidth) => Exp(-offset * offset / squaredWidth);

    private static double MovingSource(double x, double t)
    {
        double offset = x - 0.3 - (0.4 * t);
        return Bell(offset, 1e-4) * ((0.8e4 * offset) + 2e4 - (4e8 * offset * offset));
    }
}
