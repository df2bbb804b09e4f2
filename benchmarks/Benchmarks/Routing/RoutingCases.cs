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

    /// <summary>
    /// Like the matrix of a mesh of tetrahedra: up to 14 neighbours, uneven links, unknowns in no order.
    /// </summary>
    private static LinearProblem Mesh(int width, int depth, int height, double drift)
    {
        var random = new Random(1);
        int[] labels = [.. Enumerable.Range(0, width * depth * height)];
        random.Shuffle(labels);
        List<(int Row, int Column, double Value)> entries = [];
        for (int node = 0; node < labels.Length; node++)
        {
            // Each node is linked to the seven other corners of the cube that starts at it.
            for (int corner = 1; corner < 8; corner++)
            {
                int x = (node % width) + (corner & 1);
                int y = (node / width % depth) + ((corner >> 1) & 1);
                int z = (node / width / depth) + (corner >> 2);
                if (x < width && y < depth && z < height)
                {
                    (int from, int to) = (labels[node], labels[x + (width * (y + (depth * z)))]);
                    double link = Math.Pow(10, -2 * random.NextDouble());
                    entries.AddRange((from, from, link * (1 + drift)), (from, to, -link));
                    entries.AddRange((to, from, -link * (1 + drift)), (to, to, link));
                }
            }
        }

        int[] starts = new int[labels.Length + 1];
        (int[] columns, double[] values) = CompressedRows.FromEntries(entries, starts);
        return new LinearProblem(new SparseOperator(starts, columns, values), [.. labels.Select((_, i) => i % 7.0)]);
    }
}
