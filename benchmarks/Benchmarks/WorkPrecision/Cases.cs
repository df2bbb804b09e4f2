using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The problems of docs/performance.md. The peer program has its own copies, in problems.h.</summary>
internal static class Cases
{
    private const int RodCells = 10_000;
    private const int PlateCells = 256;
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
    }

    public static Case Box(int cells) =>
        new("box", cells, End, () => (Rod(cells) with { Initial = MiddleThird }).ToProblem(), PeersForConstant);

    public static double MiddleThird(double x) => x is > 1.0 / 3 and < 2.0 / 3 ? 1 : 0;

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
