namespace Papers;

/// <summary>Problem (3.1) of Eriksson, Johnson and Lennblad on a fixed grid. The errors are those of time-stepping alone.</summary>
internal static class ErikssonJohnson
{
    private const int Cells = 1024;
    private const double Drawn = 1e-4;

    private static readonly double[] Tolerances = [1e-2, 1e-4, 1e-6];

    // The text breaks off before its results. These counts are from a separate program that follows (2.6b) with our constants.
    private static readonly (string Name, Func<double, double> Initial, int[] Steps)[] Cases =
    [
        ("sine", double.SinPi, [8, 23, 85]),
        ("hat", x => 1 - Math.Abs((2 * x) - 1), [12, 38, 137]),
        ("constant", _ => 1, [25, 72, 267]),
    ];

    public static void Run(Report report)
    {
        List<object[]> rows =
        [
            ["u0", "delta", "reference steps", "steps", "rejected", "error/delta", "between steps", "bound/delta"],
        ];
        var sizes = new Chart($"dG(1) steps by (2.6b), δ = {Drawn:0e0}", "t", "step size", logX: true, logY: true);
        var errors = new Chart(
            $"True error and the bound (2.9), δ = {Drawn:0e0}",
            "t",
            "L2 error",
            logX: true,
            logY: true
        );
        foreach ((string name, Func<double, double> initial, int[] reference) in Cases)
        {
            var rod = new Diffusion1D(Grid1D.Uniform(0, 1, Cells))
            {
                Left = Boundary.Dirichlet(0),
                Right = Boundary.Dirichlet(0),
                Initial = initial,
            };
            Solution1D exact = rod.Solve(
                0,
                1,
                new SolverOptions
                {
                    Scheme = new Bdf(),
                    RelativeTolerance = 1e-11,
                    AbsoluteTolerance = 1e-11,
                }
            );
            foreach ((double tolerance, int count) in Tolerances.Zip(reference))
            {
                Solution1D solution = rod.Solve(
                    0,
                    1,
                    new SolverOptions { Controller = new ErikssonJohnsonController(tolerance) }
                );
                double Error(double t) =>
                    Math.Sqrt(solution.StateAt(t).Zip(exact.StateAt(t), (a, b) => (a - b) * (a - b)).Sum() / Cells);
                IReadOnlyList<ErrorBound> steps = solution.ErrorBounds();
                double[] times = [.. steps.Select(step => step.Time)];
                double between = steps.Max(step =>
                    Enumerable.Range(1, 7).Max(i => Error(step.Time - (step.StepSize * i / 8)))
                );
                rows.Add([
                    name,
                    $"{tolerance:0e0}",
                    count,
                    steps.Count,
                    solution.Statistics.RejectedSteps,
                    $"{times.Max(Error) / tolerance:F2}",
                    $"{between / tolerance:F2}",
                    $"{steps.Max(step => step.Bound) / tolerance:F2}",
                ]);
                if (tolerance == Drawn)
                {
                    sizes.Line(name, times, steps.Select(step => step.StepSize), markers: true);
                    errors
                        .Line(name, times, times.Select(Error), markers: true)
                        .Line(name + " bound", times, steps.Select(step => step.Bound));
                }
            }
        }

        report.Table(
            "Problem (3.1) with 1,023 unknowns to t = 1; the reference errors lie between 0.11 and 0.42 delta",
            rows
        );
        report.Figure("eriksson-johnson-steps", sizes);
        report.Figure("eriksson-johnson-errors", errors);

        var heated = new Diffusion1D(Grid1D.Uniform(0, 1, Cells))
        {
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
            Initial = _ => 0,
            Source = Coefficient.OfTime(t => 5 * (1 + Math.Tanh(100 * (t - 0.4)))),
        };
        Chart history = heated
            .Solve(0, 1, new SolverOptions { Controller = new ErikssonJohnsonController(Drawn) })
            .PlotSteps();
        report.Figure("eriksson-johnson-source", history, "From rest, with a source that comes on near t = 0.4");
    }
}
