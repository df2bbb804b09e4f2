namespace Papers;

/// <summary>The COMSOL article "Automatic Time Step and Order Selection in Time-Dependent Problems". It gives no test problem, so the problem is ours.</summary>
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
        Solution1D solution = Rod.Solve(
            0,
            End,
            new SolverOptions
            {
                Scheme = new Bdf(),
                RelativeTolerance = 1e-4,
                KeepLog = true,
            }
        );
        string[] log = solution.Log.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);
        report.Text(
            string.Join(
                Environment.NewLine,
                [
                    "The log of BDF on a rod with a heat pulse, at a tolerance of 1e-4",
                    .. log[..13],
                    "   ...",
                    .. log[^3..],
                ]
            )
        );

        Solution1D reference = Rod.Solve(
            0,
            End,
            new SolverOptions
            {
                Scheme = new Bdf(),
                RelativeTolerance = 1e-11,
                OutputTimes = Outputs,
            }
        );
        SteppingModes(report, reference);
        report.Figure("comsol-steps", solution.PlotSteps(), "BDF on a rod with a heat pulse at t = 0.5");
        report.Figure("comsol-step-ratio", StepRatios());
        report.Figure(
            "comsol-work-precision",
            WorkPrecision(reference),
            "Adaptive schemes on the rod with a heat pulse"
        );
    }

    private static double Error(Solution solution, Solution reference) =>
        Outputs.Max(t => solution.StateAt(t).Zip(reference.StateAt(t), (a, b) => Math.Abs(a - b)).Max());

    private static void SteppingModes(Report report, Solution reference)
    {
        var free = new SolverOptions
        {
            Scheme = new Bdf(),
            RelativeTolerance = 1e-2,
            OutputTimes = Outputs,
        };
        (string Name, SolverOptions Options)[] modes =
        [
            ("Free", free),
            ("Strict", free with { Stepping = SteppingMode.Strict }),
            ("Intermediate", free with { Stepping = SteppingMode.Intermediate }),
            ("Manual, step 0.005", free with { Controller = new ManualStepController(_ => 0.005) }),
        ];
        report.Table(
            "BDF with 50 output times, at the article's default tolerance of 0.01",
            modes.Select(Row).Prepend(["stepping", "steps", "Tfail", "largest error"])
        );

        object[] Row((string Name, SolverOptions Options) mode)
        {
            Solution1D run = Rod.Solve(0, End, mode.Options);
            return
            [
                mode.Name,
                run.Statistics.AcceptedSteps,
                run.Statistics.RejectedSteps,
                $"{Error(run, reference):0.0e+00}",
            ];
        }
    }

    /// <summary>The controller's answer to each error, read from the log of a run whose first step reports that error.</summary>
    private static Chart StepRatios()
    {
        var chart = new Chart(
            "The step rule: at order 2 the step doubles below 1/16",
            "error estimate / tolerance",
            "next step / this step",
            logX: true,
            logY: true
        );
        var still = new LinearProblem(new DiagonalOperator([0]), [1]);
        double[] errors = [.. Enumerable.Range(-300, 551).Select(k => Math.Pow(10, k / 100.0))];
        foreach (int order in new[] { 1, 2, 5 })
        {
            chart.Line(
                $"order {order}",
                errors,
                errors.Select(error =>
                {
                    SolverLog log = still
                        .Solve(
                            0,
                            1,
                            new SolverOptions
                            {
                                Scheme = new ReportsError(order, error),
                                Controller = new BdfController(),
                            }
                        )
                        .Log;
                    return log[1].StepSize / log[0].StepSize;
                })
            );
        }

        return chart;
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
        return (
            from method in schemes
            from digits in Enumerable.Range(2, 7)
            let run = Rod.Solve(
                0,
                End,
                new SolverOptions
                {
                    Scheme = method.Scheme,
                    RelativeTolerance = Math.Pow(10, -digits),
                    OutputTimes = Outputs,
                }
            )
            select (method.Name, Error(run, reference), (double)run.Statistics.Residuals)
        ).PlotWorkPrecision("residuals formed");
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
