namespace Papers;

/// <summary>
/// The COMSOL article "Automatic Time Step and Order Selection in Time-Dependent Problems". It gives no test problem,
/// so the problem is ours.
/// </summary>
internal static class Comsol
{
    private const double End = 1;

    // A cooling rod that a short pulse heats at t = 0.5. No breakpoint announces the pulse.
    private static readonly Diffusion1D Rod = new(Grid1D.Uniform(0, 1, cells: 50))
    {
        Left = Boundary.Dirichlet(t => 1 / (1 + Math.Pow((t - 0.5) / 0.02, 2))),
        Right = Boundary.Dirichlet(0),
        Initial = x => Math.Sin(Math.PI * x),
    };

    private static readonly double[] Outputs = [.. Enumerable.Range(1, 50).Select(k => End * k / 50)];

    public static void Run(Report report)
    {
        var logged = new SolverOptions
        {
            Scheme = new Bdf(),
            RelativeTolerance = 1e-4,
            KeepLog = true,
        };
        Solution1D solution = Rod.Solve(0, End, logged);
        Solution1D reference = Rod.Solve(0, End, AtOutputs(new Bdf(), tolerance: 1e-11));

        PrintLog(report, solution.Log);
        PrintSteppingModes(report, reference);
        report.Figure("comsol-steps", solution.PlotSteps(), "BDF on a rod with a heat pulse at t = 0.5");
        report.Figure("comsol-step-ratio", StepRatios());
        report.Figure(
            "comsol-work-precision",
            WorkPrecision(reference),
            "Adaptive schemes on the rod with a heat pulse"
        );
    }

    private static SolverOptions AtOutputs(Scheme scheme, double tolerance) =>
        new()
        {
            Scheme = scheme,
            RelativeTolerance = tolerance,
            OutputTimes = Outputs,
        };

    private static double Error(Solution solution, Solution reference) =>
        Outputs.Max(t => solution.StateAt(t).Zip(reference.StateAt(t), (a, b) => Math.Abs(a - b)).Max());

    private static void PrintLog(Report report, SolverLog log)
    {
        const string Caption = "The log of BDF on a rod with a heat pulse, at a tolerance of 1e-4";
        string[] lines = log.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);
        report.Text(string.Join(Environment.NewLine, [Caption, .. lines[..13], "   ...", .. lines[^3..]]));
    }

    private static void PrintSteppingModes(Report report, Solution reference)
    {
        SolverOptions free = AtOutputs(new Bdf(), tolerance: 1e-2);
        (string Name, SolverOptions Options)[] modes =
        [
            ("Free", free),
            ("Strict", free with { Stepping = SteppingMode.Strict }),
            ("Intermediate", free with { Stepping = SteppingMode.Intermediate }),
            ("Manual, step 0.005", free with { Controller = new ManualStepController(_ => 0.005) }),
        ];
        List<object[]> rows =
        [
            ["stepping", "steps", "Tfail", "largest error"],
        ];
        foreach ((string name, SolverOptions options) in modes)
        {
            Solution1D run = Rod.Solve(0, End, options);
            SolverStatistics work = run.Statistics;
            rows.Add([name, work.AcceptedSteps, work.RejectedSteps, $"{Error(run, reference):0.0e+00}"]);
        }

        report.Table("BDF with 50 output times, at the article's default tolerance of 0.01", rows);
    }

    private static Chart StepRatios()
    {
        var chart = new Chart(
            "The step rule: at order 2 the step doubles below 1/16",
            "error estimate / tolerance",
            "next step / this step",
            logX: true,
            logY: true
        );
        double[] errors = [.. Enumerable.Range(-300, 551).Select(k => Math.Pow(10, k / 100.0))];
        foreach (int order in new[] { 1, 2, 5 })
        {
            chart.Line($"order {order}", errors, errors.Select(error => StepRatio(order, error)));
        }

        return chart;
    }

    /// <summary>
    /// The controller's answer to an error, read from the log of a run whose first step reports that error.
    /// </summary>
    private static double StepRatio(int order, double error)
    {
        var still = new LinearProblem(new DiagonalOperator([0]), initial: [1]);
        var options = new SolverOptions { Scheme = new ReportsError(order, error), Controller = new BdfController() };
        SolverLog log = still.Solve(0, 1, options).Log;
        return log[1].StepSize / log[0].StepSize;
    }

    private static Chart WorkPrecision(Solution reference)
    {
        (string Name, Scheme Scheme)[] schemes =
        [
            ("BDF", new Bdf()),
            ("BDF to order 2", new Bdf(maxOrder: 2)),
            ("generalised-α", new GeneralizedAlpha()),
            ("RKC", new RungeKuttaChebyshev()),
        ];
        IEnumerable<(string, double, double)> runs =
            from method in schemes
            from digits in Enumerable.Range(2, 7)
            let run = Rod.Solve(0, End, AtOutputs(method.Scheme, tolerance: Math.Pow(10, -digits)))
            select (method.Name, Error(run, reference), (double)run.Statistics.Residuals);
        return runs.PlotWorkPrecision("residuals formed");
    }

    /// <summary>Leaves the state alone, and reports a given error for its first attempt and none afterwards.</summary>
    private sealed class ReportsError(int order, double error) : Scheme
    {
        public override int Order => order;

        public override bool HasErrorEstimate => true;

        public override SchemeRun Start(ProblemRun problem) => new Attempts(error);

        private sealed class Attempts(double error) : SchemeRun
        {
            private int _count;

            public override void Attempt(in TimeStep step, ReadOnlySpan<double> state, Span<double> next)
            {
                state.CopyTo(next);
                _count++;
            }

            public override double EstimateError() => _count == 1 ? error : 0;
        }
    }
}
