namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The iterations of a solve with algebraic multigrid, as the grid is refined.</summary>
internal static class IterationReport
{
    private static readonly int[] Cells = [32, 64, 128, 256, 512];

    public static void Run()
    {
        Table.Header(["Problem", .. Cells.Select(cells => $"{cells}²")]);
        Row("Tensor, Kxy = 0.4", (plate, options) => (plate with { ConductivityXY = 0.4 }).Solve(0, 1, options));
        Row("Tensor, Kxy = −0.99", (plate, options) => (plate with { ConductivityXY = -0.99 }).Solve(0, 1, options));
        Row("Two fields, exchange 1", (plate, options) => Exchanging(plate, 1).Solve(0, 1, options));
        Row("Two fields, exchange 10⁷", (plate, options) => Exchanging(plate, 1e7).Solve(0, 1, options));
    }

    private static CoupledDiffusion2D Exchanging(Diffusion2D plate, double rate) =>
        new(plate, plate with { Conductivity = 0.01, Left = Boundary.Insulated, Top = Boundary.Dirichlet(0) })
        {
            Couplings = [Coupling.Exchange(0, 1, rate)],
        };

    private static void Row(string name, Func<Diffusion2D, SolverOptions, Solution> solve)
    {
        var options = new SolverOptions { LinearSolver = new ConjugateGradientSolver(), OutputTimes = [1] };
        Table.Row([name, .. Cells.Select(Iterations)]);

        string Iterations(int cells)
        {
            var side = Grid1D.Uniform(0, 1, cells);
            SolverStatistics work = solve(
                new Diffusion2D(side, side) { Left = Boundary.Dirichlet(1) },
                options
            ).Statistics;
            return $"{(double)work.LinearIterations / work.LinearSolves:F1}";
        }
    }
}
