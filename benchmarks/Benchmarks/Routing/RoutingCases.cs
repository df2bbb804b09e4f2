namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The problems of the routing benchmark.</summary>
internal static class RoutingCases
{
    private static readonly Boundary Cold = Boundary.Dirichlet(0);

    public static IEnumerable<RoutingCase> All =>
        [
            new("box", () => Rod(10_000).ToProblem(), 0.1),
            new("box, all times", () => Rod(1000).ToProblem(), 0.1) { HasOutputs = false },
            new("changing conductivity", ChangingConductivity, 0.1),
            new("changing reaction", ChangingReaction, 0.1),
            new("moving source", MovingSource, 1),
            new("flow", () => (Rod(2000) with { Velocity = 300, Right = Boundary.Outflow }).ToProblem(), 0.002),
            new("growth", () => (Rod(2000) with { Reaction = -20 }).ToProblem(), 1),
            new("stiff exchange", StiffExchange, 1),
            new("algebraic field", AlgebraicField, 1) { HasOutputs = false },
            new("decay chain", DecayChain, 1),
            new("plate", () => Plate(128).ToProblem(), 0.1),
            new("small plate", () => Plate(24).ToProblem(), 0.1),
            new("plate with flow", () => (Plate(64) with { VelocityX = 30, VelocityY = 10 }).ToProblem(), 0.02),
            new("plate, moving source", PlateWithMovingSource, 1) { Tolerance = 1e-4 },
        ];

    private static Diffusion1D Rod(int cells) =>
        new(Grid1D.Uniform(0, 1, cells))
        {
            Left = Cold,
            Right = Cold,
            Initial = Cases.MiddleThird,
        };

    private static Diffusion2D Plate(int cells) =>
        new(Grid1D.Uniform(0, 1, cells), Grid1D.Uniform(0, 1, cells))
        {
            Left = Cold,
            Top = Cold,
            Initial = (x, y) => Cases.MiddleThird(x) * Cases.MiddleThird(y),
        };

    private static double Bell(double distance) => Math.Exp(-100 * distance * distance);

    private static LinearProblem ChangingConductivity()
    {
        Coefficient swing =
            Coefficient.OfSpace(x => double.SinPi(2 * x)) * Coefficient.OfTime(t => double.SinPi(40 * t));
        return (Rod(5000) with { Conductivity = 1 + (0.9 * swing), Initial = double.SinPi }).ToProblem();
    }

    private static LinearProblem ChangingReaction() =>
        (Rod(10_000) with { Reaction = Coefficient.OfSpace(x => x) * Coefficient.OfTime(t => 500 * t) }).ToProblem();

    private static LinearProblem MovingSource() =>
        (Rod(1000) with { Source = Coefficient.OfSpaceTime((x, t) => 50 * Bell(x - t)) }).ToProblem();

    private static LinearProblem PlateWithMovingSource() =>
        (
            Plate(48) with
            {
                Source = Coefficient.OfSpaceTime((x, y, t) => 50 * Bell(x - t) * Bell(y - 0.5)),
            }
        ).ToProblem();

    private static LinearProblem StiffExchange() =>
        new CoupledDiffusion1D(Rod(1000), Rod(1000) with { Conductivity = 0.01, Initial = _ => 0 })
        {
            Couplings = [Coupling.Exchange(0, 1, 1e9)],
        }.ToProblem();

    private static LinearProblem DecayChain()
    {
        Diffusion1D parent = Rod(300) with { Conductivity = 0.05 };
        Diffusion1D daughter = parent with { Initial = _ => 0 };
        return new CoupledDiffusion1D(parent, daughter, daughter)
        {
            Couplings = [Coupling.Conversion(0, 1, 5), Coupling.Conversion(1, 2, 5)],
        }.ToProblem();
    }

    private static LinearProblem AlgebraicField()
    {
        var grid = Grid1D.Uniform(0, 1, 40);
        var driven = new Diffusion1D(grid)
        {
            Left = Boundary.Dirichlet(t => Math.Sin(100 * t)),
            Initial = x => x < 0.4 ? 1 : 0,
        };
        var follower = new Diffusion1D(grid)
        {
            Capacity = 0,
            Conductivity = 0,
            Reaction = 1,
            Source = Coefficient.OfTime(t => Math.Cos(100 * t)),
        };
        return new CoupledDiffusion1D(driven, follower)
        {
            Couplings = [Coupling.Reaction(1, 0, -50), Coupling.Reaction(0, 1, 1)],
        }.ToProblem();
    }
}
