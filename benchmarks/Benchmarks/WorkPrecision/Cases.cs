using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The problems of docs/performance.md. The peer program has its own copies, in problems.h.</summary>
internal static class Cases
{
    private const int RodCells = 10_000;
    private const int PlateCells = 256;
    private const int NonlinearCells = 2000;
    private const double End = 0.1;

    private static readonly Boundary Zero = Boundary.Dirichlet(0);
    private static readonly string[] PeersForConstant = ["cvode -", "arkode 5", "arkode 4"];
    private static readonly string[] PeersForChanging = ["cvode -", "cvode fresh", "arkode 5", "arkode 4", "arkode 3"];

    public static IEnumerable<Case> All(string? railFolder)
    {
        yield return Box(RodCells);
        yield return new Case("driven", RodCells, End, Driven, PeersForConstant);
        yield return new Case("switched", RodCells, End, Switched, PeersForChanging) { Breakpoints = [0.05, 0.075] };
        yield return new Case("varying", RodCells, End, Varying, PeersForChanging);
        yield return new Case("plate", PlateCells, End, Plate, ["cvode cg", "arkode 5cg", "cvode -", "arkode 5"]);
        if (railFolder is not null)
        {
            yield return Rail(railFolder);
        }

        yield return Box(100) with
        {
            Label = "box-100",
        };
        yield return new Case("varying", RodCells, End, Opaque, PeersForChanging[..2]) { Label = "varying-opaque" };
        foreach (Case nonlinear in Nonlinear(inAlgebra: true).Concat(Nonlinear(inAlgebra: false)))
        {
            yield return nonlinear;
        }
    }

    public static Case Box(int cells) =>
        new("box", cells, End, () => (Rod(cells) with { Initial = MiddleThird }).ToProblem(), PeersForConstant);

    public static double MiddleThird(double x) => x is > 1.0 / 3 and < 2.0 / 3 ? 1 : 0;

    private static IEnumerable<Case> Nonlinear(bool inAlgebra)
    {
        Coefficient u = Coefficient.Solution;
        Diffusion1D front = Rod(NonlinearCells) with
        {
            Conductivity = 0.001,
            Source = inAlgebra ? 10 * u * (1 - u) : Coefficient.OfSolution(v => 10 * v * (1 - v)),
            Left = Boundary.Dirichlet(1),
            Initial = x => Math.Exp(-x * x / 0.0025),
        };
        Diffusion1D hot = Rod(NonlinearCells) with
        {
            Conductivity = inAlgebra ? 1 + (4 * u * u) : Coefficient.OfSolution(v => 1 + (4 * v * v)),
            Left = Boundary.Dirichlet(t => Math.Pow(Math.Sin(5 * Math.PI * t), 2)),
        };
        Diffusion1D glow = Rod(NonlinearCells) with
        {
            Left = Boundary.Insulated,
            Right = Boundary.Flux(
                inAlgebra ? -10 * Coefficient.Pow(u, 4) : Coefficient.OfSolution(v => -10 * v * v * v * v)
            ),
            Initial = _ => 1,
        };
        return [Of("front", 3, front), Of("hot", 0.5, hot), Of("glow", 1, glow)];

        // This is what Solve does, but for wrapping the result.
        Case Of(string name, double end, Diffusion1D equation) =>
            new(
                name,
                NonlinearCells,
                end,
                () => Assembler.ToProblem(LineDomain.For(equation)),
                ["cvode -", "cvode fresh"]
            )
            {
                Label = inAlgebra ? name : $"{name}-lambda",
            };
    }

    private static double Sine(double x) => Math.Sin(Math.PI * x);

    private static Diffusion1D Rod(int cells) => new(Grid1D.Uniform(0, 1, cells)) { Left = Zero, Right = Zero };

    private static LinearProblem Driven() =>
        (Rod(RodCells) with { Left = Boundary.Dirichlet(t => Math.Sin(100 * Math.PI * t)) }).ToProblem();

    private static LinearProblem Switched()
    {
        Diffusion1D rod = Rod(RodCells) with
        {
            Reaction = Coefficient.OfTime(t => t <= 0.075 ? 100 * t : 0),
            Source = Coefficient.OfTime(t => t <= 0.05 ? 0 : 10 * Math.Exp(0.05 - t)),
            Initial = Sine,
        };
        return rod.ToProblem();
    }

    private static LinearProblem Varying()
    {
        Coefficient shape = Coefficient.OfSpace(x => 0.9 * Math.Sin(2 * Math.PI * x));
        Coefficient weight = Coefficient.OfTime(t => Math.Sin(40 * Math.PI * t));
        return (Rod(RodCells) with { Conductivity = 1 + (shape * weight), Initial = Sine }).ToProblem();
    }

    /// <summary>The same as <see cref="Varying"/>, with the structure of the conductivity hidden.</summary>
    private static LinearProblem Opaque()
    {
        Coefficient conductivity = Coefficient.OfSpaceTime(
            (x, t) => 1 + (0.9 * Math.Sin(2 * Math.PI * x) * Math.Sin(40 * Math.PI * t))
        );
        return (Rod(RodCells) with { Conductivity = conductivity, Initial = Sine }).ToProblem();
    }

    private static LinearProblem Plate() =>
        new Diffusion2D(Grid1D.Uniform(0, 1, PlateCells), Grid1D.Uniform(0, 1, PlateCells))
        {
            Left = Zero,
            Right = Zero,
            Bottom = Zero,
            Top = Zero,
            Initial = (x, y) => MiddleThird(x) * MiddleThird(y),
        }.ToProblem();

    private static Case Rail(string folder)
    {
        Matrix<double> mass = Read("E");
        Matrix<double> stiffness = -Read("A");
        Vector<double> source = Read("B").RowSums();
        return new Case("rail", Cells: 0, End: 4500, Build, ["ida -", "arkode 5", "arkode 4"])
        {
            IsRelative = true,
            WriteMatrices = path => WriteForPeer(path, [mass.ToOperator(), stiffness.ToOperator()], source),
        };

        Matrix<double> Read(string name) => MatrixMarket.Read(Path.Combine(folder, $"rail_5177.{name}.mtx"));

        LinearProblem Build() =>
            new(stiffness.ToOperator(), new double[source.Count])
            {
                Mass = mass.ToOperator(),
                Source = source.ToSource(),
            };
    }

    /// <summary>Writes the mass and the stiffness on their common pattern, and then the source.</summary>
    private static void WriteForPeer(string path, LinearOperator[] massAndStiffness, Vector<double> source)
    {
        SparseOperator mass = new SparseSum().Form([1, 0], massAndStiffness);
        SparseOperator stiffness = new SparseSum().Form([0, 1], massAndStiffness);
        using FileStream file = File.Create(path);
        file.Write(MemoryMarshal.AsBytes<int>([mass.Size, .. mass.RowStarts, .. mass.Columns]));
        file.Write(MemoryMarshal.AsBytes<double>([.. mass.Values, .. stiffness.Values, .. source]));
    }
}
