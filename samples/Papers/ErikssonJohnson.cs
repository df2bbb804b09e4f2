namespace Papers;

/// <summary>
/// Problem (3.1) of Eriksson, Johnson and Lennblad on a fixed grid. The errors are those of time-stepping alone.
/// </summary>
internal static class ErikssonJohnson
{
    private const int Cells = 1024;
    private const double DrawnTolerance = 1e-4;

    private static readonly double[] Tolerances = [1e-2, 1e-4, 1e-6];

    // The text breaks off before its results. These counts are from a separate program that follows (2.6b) with our
    // constants.
    private static readonly (string Name, Func<double, double> Initial, int[] Steps)[] Cases =
    [
        ("sine", double.SinPi, [8, 23, 85]),
        ("hat", x => 1 - Math.Abs((2 * x) - 1), [12, 38, 137]),
        ("constant", _ => 1, [25, 72, 267]),
    ];

    private static readonly Diffusion1D Rod = new(Grid1D.Uniform(0, 1, Cells))
    {
        Left = Boundary.Dirichlet(0),
        Right = Boundary.Dirichlet(0),
    };

    public static void Run(Report report)
    {
        Trial[] trials = [.. Trials()];
        PrintTable(report, trials);
        DrawStepsAndErrors(report, trials.Where(trial => trial.Tolerance == DrawnTolerance));

        Diffusion1D heated = Rod with { Source = Coefficient.OfTime(t => 5 * (1 + Math.Tanh(100 * (t - 0.4)))) };
        Chart history = Solve(heated, DrawnTolerance).PlotSteps();
        report.Figure("eriksson-johnson-source", history, "From rest, with a source that comes on near t = 0.4");
    }

    private static Solution1D Solve(Diffusion1D rod, double tolerance) =>
        rod.Solve(0, 1, new SolverOptions { Controller = new ErikssonJohnsonController(tolerance) });

    private static IEnumerable<Trial> Trials()
    {
        var accurate = new SolverOptions
        {
            Scheme = new Bdf(),
            RelativeTolerance = 1e-11,
            AbsoluteTolerance = 1e-11,
        };
        foreach ((string name, Func<double, double> initial, int[] referenceSteps) in Cases)
        {
            Diffusion1D rod = Rod with { Initial = initial };
            Solution1D exact = rod.Solve(0, 1, accurate);
            foreach ((double tolerance, int steps) in Tolerances.Zip(referenceSteps))
            {
                yield return new Trial(name, tolerance, steps, Solve(rod, tolerance), exact);
            }
        }
    }

    private static void PrintTable(Report report, Trial[] trials)
    {
        List<object[]> rows =
        [
            ["u0", "delta", "reference steps", "steps", "rejected", "error/delta", "between steps", "bound/delta"],
        ];
        foreach (Trial trial in trials)
        {
            IReadOnlyList<ErrorBound> steps = trial.Solution.ErrorBounds();
            rows.Add([
                trial.Name,
                $"{trial.Tolerance:0e0}",
                trial.ReferenceSteps,
                steps.Count,
                trial.Solution.Statistics.RejectedSteps,
                $"{steps.Max(step => trial.ErrorAt(step.Time)) / trial.Tolerance:F2}",
                $"{steps.Max(trial.ErrorWithin) / trial.Tolerance:F2}",
                $"{steps.Max(step => step.Bound) / trial.Tolerance:F2}",
            ]);
        }

        report.Table(
            "Problem (3.1) with 1,023 unknowns to t = 1; the reference errors lie between 0.11 and 0.42 delta",
            rows
        );
    }

    private static void DrawStepsAndErrors(Report report, IEnumerable<Trial> trials)
    {
        string delta = $"δ = {DrawnTolerance:0e0}";
        var sizes = new Chart($"dG(1) steps by (2.6b), {delta}", "t", "step size", logX: true, logY: true);
        var errors = new Chart($"True error and the bound (2.9), {delta}", "t", "L2 error", logX: true, logY: true);
        foreach (Trial trial in trials)
        {
            IReadOnlyList<ErrorBound> steps = trial.Solution.ErrorBounds();
            double[] times = [.. steps.Select(step => step.Time)];
            sizes.Line(trial.Name, times, steps.Select(step => step.StepSize), markers: true);
            errors.Line(trial.Name, times, times.Select(trial.ErrorAt), markers: true);
            errors.Line(trial.Name + " bound", times, steps.Select(step => step.Bound));
        }

        report.Figure("eriksson-johnson-steps", sizes);
        report.Figure("eriksson-johnson-errors", errors);
    }

    /// <summary>One case at one tolerance.</summary>
    private sealed record Trial(string Name, double Tolerance, int ReferenceSteps, Solution Solution, Solution Exact)
    {
        /// <summary>The error in the grid's L₂ norm.</summary>
        public double ErrorAt(double t) =>
            Math.Sqrt(Solution.StateAt(t).Zip(Exact.StateAt(t), (a, b) => (a - b) * (a - b)).Sum() / Cells);

        /// <summary>The largest error at the eighths of a step.</summary>
        public double ErrorWithin(ErrorBound step) =>
            Enumerable.Range(1, 7).Max(i => ErrorAt(step.Time - (step.StepSize * i / 8)));
    }
}
