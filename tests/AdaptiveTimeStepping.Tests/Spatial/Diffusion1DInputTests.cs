namespace AdaptiveTimeStepping.Tests;

public class Diffusion1DInputTests
{
    private static readonly Diffusion1D Rod = new(Grid1D.Uniform(0, 1, 4)) { Initial = x => x };

    private static readonly (string Name, string Message, Func<object> Act)[] Faults =
    [
        ("nodes", "*nodes[2] is 0.5 after 1*", () => Grid1D.FromNodes([0, 1, 0.5])),
        ("nodes", "*NaN*", () => Grid1D.FromNodes([0, double.NaN])),
        ("nodes", "*at least 2*", () => Grid1D.FromNodes([0])),
        ("cells", "*is 0*", () => Grid1D.Uniform(0, 1, 0)),
        ("cells", "*narrower*", () => Grid1D.Uniform(1e15, 1e15 + 1, 100)),
        ("right", "*is -1*", () => Grid1D.Uniform(0, -1, 4)),
        ("ratio", "*is 0*", () => Grid1D.Graded(0, 1, 4, 0)),
        ("values", "*size 2*", () => Coefficient.Layered([0, 1, 2], [1])),
        ("transfer", "*is -1*", () => Boundary.Robin(-1, 0)),
        ("Capacity", "*is -2*", Solve(Rod with { Capacity = -2 })),
        (
            "Conductivity",
            "*is -1 at x = 0.875*",
            Solve(Rod with { Conductivity = Coefficient.OfSpace(x => x > 0.8 ? -1 : 1) })
        ),
        ("Conductivity", "*is -1 at x = 0.125, t =*", Solve(Rod with { Conductivity = Coefficient.OfTime(_ => -1) })),
        ("Velocity", "*NaN*", Solve(Rod with { Velocity = double.NaN })),
        ("Reaction", "*Infinity*", Solve(Rod with { Reaction = Coefficient.OfTime(_ => double.PositiveInfinity) })),
        ("Source", "*NaN at x = 0*", Solve(Rod with { Source = Coefficient.OfSpaceTime((_, _) => double.NaN) })),
        ("Initial", "*Infinity at x = 0*", Solve(Rod with { Initial = x => 1 / x })),
        ("Right", "*NaN*", Solve(Rod with { Right = Boundary.Dirichlet(_ => double.NaN) })),
        ("Left", "*transfer*is -1*", Solve(Rod with { Left = Boundary.Robin(_ => -1, 0) })),
        ("Right", "*Periodic*", Solve(Rod with { Left = Boundary.Periodic })),
        ("Left", "*centre*", Solve(Rod with { Geometry = Geometry.Sphere, Left = Boundary.Dirichlet(0) })),
        ("Grid", "*starts at -1*", Solve(Rod with { Geometry = Geometry.Cylinder, Grid = Grid1D.Uniform(-1, 1, 4) })),
        (
            "Geometry",
            "*Slab*",
            Solve(Rod with { Geometry = Geometry.Cylinder, Left = Boundary.Periodic, Right = Boundary.Periodic })
        ),
        (
            "Grid",
            "*at least 2 cells*",
            Solve(
                Rod with
                {
                    Grid = Grid1D.Uniform(0, 1, 1),
                    Left = Boundary.Dirichlet(0),
                    Right = Boundary.Dirichlet(0),
                }
            )
        ),
        ("Contacts", "*x = 0.3*", Solve(Rod with { Contacts = [new Contact(0.3, 1)] })),
        ("Contacts", "*interior*", Solve(Rod with { Contacts = [new Contact(1, 1)] })),
        ("Contacts", "*two*", Solve(Rod with { Contacts = [new Contact(0.5, 1), new Contact(0.5, 2)] })),
        ("x", "*is 1.1*", () => Rod.Solve(0, 1).ValueAt(1.1, 1)),
        ("t", "*is 2*", () => Rod.Solve(0, 1).ValueAt(1, 2)),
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

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_conductivity_that_turns_negative_ends_the_run(bool general)
    {
        Coefficient conductivity = general
            ? Coefficient.OfSpaceTime((x, t) => 1 - (x * t))
            : 1 - (Coefficient.OfSpace(x => x) * Coefficient.OfTime(t => t));
        SolverException failure = (Rod with { Conductivity = conductivity })
            .Invoking(rod => rod.Solve(0, 2, new() { MaxStep = 0.01 }))
            .Should()
            .Throw<SolverException>()
            .WithMessage("Conductivity*x = 0.875*")
            .Which;
        failure.Cause.Should().Be(FailureCause.InvalidData);
        failure.Time.Should().BeApproximately(1 / 0.875, 0.011);
        failure.PartialSolution.Should().BeOfType<Solution1D>().Which.Integral(1).Should().BeApproximately(0.5, 1e-9);
    }

    private static Func<object> Solve(Diffusion1D equation) => () => equation.Solve(0, 1);
}
