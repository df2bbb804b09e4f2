using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>A benchmark problem, with the SUNDIALS set-ups worth trying on it, the likely winner first.</summary>
/// <param name="Name">Its name, which the peer program knows too.</param>
/// <param name="Cells">The cells along an axis.</param>
/// <param name="End">The end of the run. The state is saved at each tenth of it.</param>
/// <param name="Build">Makes the problem. This is timed.</param>
/// <param name="Peers">Integrator and variant, as the peer program takes them.</param>
internal sealed record Case(string Name, int Cells, double End, Func<LinearProblem> Build, string[] Peers)
{
    private static readonly Boundary Zero = Boundary.Dirichlet(0);

    public string Label { get; init; } = Name;

    public double[] Breakpoints { get; init; } = [];

    /// <summary>Whether errors are relative to the size of the state.</summary>
    public bool IsRelative { get; init; }

    /// <summary>The mass, the stiffness and the source, for a peer that cannot build them itself.</summary>
    public Action<string>? WriteMatrices { get; init; }

    public double[] Outputs => [.. Enumerable.Range(1, 10).Select(k => End * k / 10)];

    public static IEnumerable<Case> All(string? railFolder)
    {
        string[] constant = ["cvode -", "arkode 5", "arkode 4"],
            changing = ["cvode -", "cvode fresh", "arkode 5", "arkode 4", "arkode 3"];
        yield return Box(10_000, constant);
        yield return new(
            "driven",
            10_000,
            0.1,
            () => (Rod(10_000) with { Left = Boundary.Dirichlet(t => Math.Sin(100 * Math.PI * t)) }).ToProblem(),
            constant
        );
        yield return new(
            "switched",
            10_000,
            0.1,
            () =>
                (
                    Rod(10_000) with
                    {
                        Reaction = Coefficient.OfTime(t => t <= 0.075 ? 100 * t : 0),
                        Source = Coefficient.OfTime(t => t <= 0.05 ? 0 : 10 * Math.Exp(0.05 - t)),
                        Initial = x => Math.Sin(Math.PI * x),
                    }
                ).ToProblem(),
            changing
        )
        {
            Breakpoints = [0.05, 0.075],
        };
        yield return new(
            "varying",
            10_000,
            0.1,
            () =>
                (
                    Rod(10_000) with
                    {
                        Conductivity =
                            1
                            + (
                                Coefficient.OfSpace(x => 0.9 * Math.Sin(2 * Math.PI * x))
                                * Coefficient.OfTime(t => Math.Sin(40 * Math.PI * t))
                            ),
                        Initial = x => Math.Sin(Math.PI * x),
                    }
                ).ToProblem(),
            changing
        );
        yield return new(
            "plate",
            256,
            0.1,
            () =>
                new Diffusion2D(Grid1D.Uniform(0, 1, 256), Grid1D.Uniform(0, 1, 256))
                {
                    Left = Zero,
                    Right = Zero,
                    Bottom = Zero,
                    Top = Zero,
                    Initial = (x, y) => Middle(x) * Middle(y),
                }.ToProblem(),
            ["cvode cg", "arkode 5cg", "cvode -", "arkode 5"]
        );
        if (railFolder is not null)
        {
            yield return Rail(railFolder);
        }

        yield return Box(100, constant) with
        {
            Label = "box-100",
        };
        yield return new(
            "varying",
            10_000,
            0.1,
            () =>
                (
                    Rod(10_000) with
                    {
                        Conductivity = Coefficient.OfSpaceTime(
                            (x, t) => 1 + (0.9 * Math.Sin(2 * Math.PI * x) * Math.Sin(40 * Math.PI * t))
                        ),
                        Initial = x => Math.Sin(Math.PI * x),
                    }
                ).ToProblem(),
            changing[..2]
        )
        {
            Label = "varying-opaque",
        };
    }

    public static Case Box(int cells, string[] peers) =>
        new("box", cells, 0.1, () => (Rod(cells) with { Initial = Middle }).ToProblem(), peers);

    /// <summary>The saved states of the space-discrete system: by sine series where there is one, and otherwise by BDF at a tolerance of 10⁻¹³.</summary>
    public double[][] Reference()
    {
        if (Name is "box" or "plate")
        {
            return
            [
                .. Outputs
                    .Select(BoxSeries)
                    .Select(line => Name == "box" ? line : [.. line.SelectMany(y => line.Select(x => x * y))]),
            ];
        }

        Solution solution = Build()
            .Solve(
                0,
                End,
                new SolverOptions
                {
                    Scheme = new Bdf(),
                    RelativeTolerance = 1e-13,
                    AbsoluteTolerance = 1e-14,
                    OutputTimes = Outputs,
                    Breakpoints = Breakpoints,
                }
            );
        return [.. Outputs.Select(solution.StateAt)];
    }

    private static double Middle(double x) => x is > 1.0 / 3 and < 2.0 / 3 ? 1 : 0;

    private static Diffusion1D Rod(int cells) => new(Grid1D.Uniform(0, 1, cells)) { Left = Zero, Right = Zero };

    private static Case Rail(string folder)
    {
        Matrix<double> Read(string name) => MatrixMarket.Read(Path.Combine(folder, $"rail_5177.{name}.mtx"));
        (Matrix<double> mass, Matrix<double> stiffness, Vector<double> source) = (
            Read("E"),
            -Read("A"),
            Read("B").RowSums()
        );
        return new(
            "rail",
            0,
            4500,
            () =>
                new LinearProblem(stiffness.ToOperator(), new double[source.Count])
                {
                    Mass = mass.ToOperator(),
                    Source = source.ToSource(),
                },
            ["ida -", "arkode 5", "arkode 4"]
        )
        {
            IsRelative = true,
            WriteMatrices = path =>
            {
                LinearOperator[] terms = [mass.ToOperator(), stiffness.ToOperator()];
                (SparseOperator first, SparseOperator second) = (
                    new SparseSum().Form([1, 0], terms),
                    new SparseSum().Form([0, 1], terms)
                );
                using FileStream file = File.Create(path);
                file.Write(
                    System.Runtime.InteropServices.MemoryMarshal.AsBytes<int>([
                        first.Size,
                        .. first.RowStarts,
                        .. first.Columns,
                    ])
                );
                file.Write(
                    System.Runtime.InteropServices.MemoryMarshal.AsBytes<double>([
                        .. first.Values,
                        .. second.Values,
                        .. source,
                    ])
                );
            },
        };
    }

    // At t = 0.01 the thirtieth mode is below 10⁻³⁸.
    private double[] BoxSeries(double t)
    {
        double[] x = [.. Enumerable.Range(1, Cells - 1).Select(i => (double)i / Cells)],
            u = new double[Cells - 1];
        for (int k = 1; k <= 30; k++)
        {
            double[] mode = [.. x.Select(position => double.SinPi(k * position))];
            double amplitude =
                2
                * x.Zip(mode, (position, value) => Middle(position) * value).Sum()
                / Cells
                * Math.Exp(-t * Math.Pow(2 * Cells * double.SinPi(0.5 * k / Cells), 2));
            VectorMath.AddScaled(amplitude, mode, u);
        }

        return u;
    }
}
