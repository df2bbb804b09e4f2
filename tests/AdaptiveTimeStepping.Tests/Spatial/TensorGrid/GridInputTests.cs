namespace AdaptiveTimeStepping.Tests;

public class GridInputTests
{
    private static readonly Grid1D Line = Grid1D.Uniform(0, 1, 4);
    private static readonly Diffusion2D Plate = new(Line, Line) { Initial = (x, _) => x };
    private static readonly Diffusion3D Box = new(Line, Line, Line);

    private static readonly (string Name, string Message, Func<object> Act)[] Faults =
    [
        ("Source", "*(x, y, z)*(x, y)*", () => Plate with { Source = 1 + Coefficient.OfSpace((_, _, z) => z) }),
        ("Top", "*(x, y, z)*", () =>
            Plate with
            {
                Top = Boundary.Robin(Coefficient.OfSpaceTime((_, _, z, _) => z), 0),
            }
        ),
        ("Capacity", "*(x, y)*only x*", () =>
            new Diffusion1D(Line) { Capacity = 2 * Coefficient.OfSpace((x, y) => x * y) }
        ),
        ("Geometry", "*Sphere*", () => Plate with { Geometry = Geometry.Sphere }),
        (
            "Capacity",
            "*is -1 at x = 0.75, y = 0.*",
            Solve(Plate with { Capacity = Coefficient.OfSpace(x => x > 0.6 ? -1 : 1) })
        ),
        (
            "ConductivityY",
            "*is -1 at x = 0.875, y = 0.875*",
            Solve(Plate with { ConductivityY = Coefficient.OfSpace((x, y) => x + y > 1.7 ? -1 : 9) })
        ),
        ("VelocityZ", "*NaN*", () => (Box with { VelocityZ = double.NaN }).Solve(0, 1)),
        ("Initial", "*Infinity at x = 0, y = 0, z = 0.5*", () =>
            (Box with { Initial = (_, _, z) => 1 / (z - 0.5) }).Solve(0, 1)
        ),
        ("Top", "*NaN*", Solve(Plate with { Top = Boundary.Dirichlet(_ => double.NaN) })),
        ("Bottom", "*transfer*is -1*", Solve(Plate with { Bottom = Boundary.Robin(_ => -1, 0) })),
        ("Front", "*Periodic*", () => (Box with { Back = Boundary.Periodic }).Solve(0, 1)),
        ("Left", "*centre*", Solve(Plate with { Geometry = Geometry.Cylinder, Left = Boundary.Dirichlet(0) })),
        (
            "Y",
            "*at least 2 cells*",
            Solve(
                Plate with
                {
                    Y = Grid1D.Uniform(0, 1, 1),
                    Bottom = Boundary.Dirichlet(0),
                    Top = Boundary.Dirichlet(0),
                }
            )
        ),
        ("X", "*at most*nodes*", Solve(new Diffusion2D(Grid1D.Uniform(0, 1, 50_000), Grid1D.Uniform(0, 1, 50_000)))),
        ("y", "*is 1.1*", () => Plate.Solve(0, 1).ValueAt(0, 1.1, 1)),
        ("points", "*is 1.1*", () => Plate.Probes((0, 1.1))),
        ("face", "*Front*", () => Plate.Solve(0, 1).BoundaryFlux(Face.Front, 1)),
        ("t", "*OutputTimes*", () =>
            (Plate with { Left = Boundary.Dirichlet(0) }).Solve(0, 1, new() { OutputTimes = [1] }).ValueAt(0, 0, 0.5)
        ),
    ];

    public static TheoryData<int> FaultNumbers => [.. Enumerable.Range(0, Faults.Length)];

    [Theory]
    [MemberData(nameof(FaultNumbers))]
    public void Bad_input_is_named(int fault) =>
        Faults[fault]
            .Act.Should()
            .Throw<ArgumentException>()
            .WithParameterName(Faults[fault].Name)
            .WithMessage(Faults[fault].Message);

    [Fact]
    public void A_conductivity_that_turns_negative_leaves_a_solution_to_read()
    {
        SolverException failure = (Plate with { ConductivityY = Coefficient.OfTime(t => 1 - t) })
            .Invoking(plate => plate.Solve(0, 2, new() { MaxStep = 0.01 }))
            .Should()
            .Throw<SolverException>()
            .WithMessage("ConductivityY*")
            .Which;
        failure.PartialSolution.Should().BeOfType<Solution2D>().Which.Integral(0.9).Should().BeApproximately(0.5, 1e-6);
    }

    private static Func<object> Solve(Diffusion2D equation) => () => equation.Solve(0, 1);
}
