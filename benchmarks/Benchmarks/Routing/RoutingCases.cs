using AdaptiveTimeStepping.Tests;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The problems of the routing benchmark.</summary>
internal static class RoutingCases
{
    private static readonly Boundary Cold = Boundary.Dirichlet(0);
    private static readonly double[] SphereRows = [.. Enumerable.Range(0, 32_001).Select(row => row * 1e-3)];

    // Two months.
    private static readonly double[] Hours = [.. Enumerable.Range(0, 1461).Select(hour => hour * 3600.0)];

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
            new("laser pulse", LaserPulse, 1e-8) { Hints = [0.8e-12, 1.2e-12] },
            new("sphere, table", () => Sphere(isDeclared: true), 32),
            new("sphere, table in a lambda", () => Sphere(isDeclared: false), 32) { Hints = SphereRows },
            new("wall, hourly tables", Wall, Hours[^1]),
            new("wall, all times", Wall, Hours[^1]) { HasOutputs = false },
            new("turning anisotropy", TurningAnisotropy, 0.1),
            new("mesh of a slab", () => Mesh(70, 50, 6, drift: 0), 3000),
            new("mesh of a cube", () => Mesh(30, 30, 30, drift: 0), 1),
            new("mesh with drift", () => Mesh(40, 25, 4, drift: 0.01), 1000),
            new("metal layers in filler", () => Stack(40, (_, _, k) => k % 2 == 0), 1e6),
            new(
                "metal blocks in filler",
                () => Stack(32, (i, j, k) => k == 0 || (i % 2, j % 2, k % 3) is (0, 0, > 0)),
                1e6
            ),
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

    /// <summary>Electrons and lattice of a metal film, under a pulse that is not declared.</summary>
    private static LinearProblem LaserPulse()
    {
        const double Depth = 13e-9;
        const double Width = 3e-14;
        static double Pulse(double t) =>
            Math.Exp(-0.5 * Math.Pow((t - 1e-12) / Width, 2)) / (Width * Math.Sqrt(Math.Tau));
        var lattice = new Diffusion1D(Grid1D.Graded(0, 2e-6, 400, 100))
        {
            Capacity = 3.62e6,
            Conductivity = 7,
            Initial = _ => 300,
        };
        Diffusion1D electrons = lattice with
        {
            Capacity = 2.9e4,
            Conductivity = 391,
            Source = Coefficient.OfSpace(x => 10 / Depth * Math.Exp(-x / Depth)) * Coefficient.OfTime(Pulse),
        };
        return new CoupledDiffusion1D(electrons, lattice) { Couplings = [Coupling.Exchange(0, 1, 1e17)] }.ToProblem();
    }

    /// <summary>A particle of a battery electrode, under a finely logged current.</summary>
    private static LinearProblem Sphere(bool isDeclared)
    {
        var flux = TimeSeries.Linear(SphereRows, [.. SphereRows.Select(t => 1e-6 * Math.Sin(t * t))]);
        return new Diffusion1D(Grid1D.Uniform(0, 5.86e-6, 100))
        {
            Geometry = Geometry.Sphere,
            Conductivity = 3.3e-14,
            Initial = _ => 25_000,
            Right = isDeclared ? Boundary.Flux(flux) : Boundary.Flux(t => flux.ValueAt(t)),
        }.ToProblem();
    }

    /// <summary>A layered wall, with noisy hourly tables of the air's temperature and of the transfer to it.</summary>
    private static LinearProblem Wall()
    {
        var random = new Random(1);
        double[] air = [.. Hours.Select(t => 5 - (4 * double.CosPi(t / 43_200)) + random.NextDouble())];
        double[] transfer = [.. Hours.Select(_ => 18 + (8 * random.NextDouble()))];
        double[] edges = [0, 0.1, 0.3, 0.43, 0.45];
        return new Diffusion1D(Grid1D.Layered(edges, [2, 30, 20, 6]))
        {
            Capacity = Coefficient.Layered(edges, [2e5, 1.5e6, 3e4, 1.8e6]),
            Conductivity = Coefficient.Layered(edges, [100, 0.8, 0.04, 0.9]),
            Left = Boundary.Flux(3),
            Right = Boundary.Robin(TimeSeries.Linear(Hours, transfer), TimeSeries.Linear(Hours, air)),
            Initial = _ => 20,
        }.ToProblem();
    }

    private static LinearProblem TurningAnisotropy() =>
        (
            Plate(128) with
            {
                ConductivityX = Coefficient.OfSpace((x, _) => x < 0.5 ? 1e3 : 1),
                ConductivityY = Coefficient.OfSpace((x, _) => x < 0.5 ? 1 : 1e3),
            }
        ).ToProblem();

    /// <summary>Metal in a filler that hardly conducts. The function takes the indices of one of 8³ boxes.</summary>
    private static LinearProblem Stack(int cells, Func<int, int, int, bool> isMetal)
    {
        Coefficient Material(double metal, double filler) =>
            Coefficient.OfSpace((x, y, z) => isMetal((int)(200 * x), (int)(200 * y), (int)(800 * z)) ? metal : filler);
        var side = Grid1D.Uniform(0, 0.04, cells);
        return new Diffusion3D(side, side, Grid1D.Uniform(0, 0.01, cells))
        {
            Conductivity = Material(200, 1e-6),
            Capacity = Material(2.4e6, 1e3),
            Source = Material(1e6, 0) * Coefficient.OfSpace((x, _, _) => x < 0.02 ? 1 : 0),
            Back = Boundary.Robin(1000, 0),
        }.ToProblem();
    }

    private static LinearProblem Mesh(int width, int depth, int height, double drift)
    {
        SparseOperator matrix = MeshMatrix.Of(width, depth, height, drift);
        return new LinearProblem(matrix, [.. Enumerable.Range(0, matrix.Size).Select(i => i % 7.0)]);
    }
}
