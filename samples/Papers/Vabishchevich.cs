namespace Papers;

/// <summary>Section 5 of Vabishchevich (2015): u_t = u_xx − p(t)u + f(t) on 100 cells, where p and f jump and no breakpoint is declared.</summary>
internal static class Vabishchevich
{
    private const double End = 0.1;

    private static readonly (double MinStep, double Growth, int[] Steps)[] Table1 =
    [
        (1e-6, 1.25, [109, 151, 173, 250, 419, 727, 1328, 2523, 4844]),
        (1e-6, 1.5, [81, 89, 165, 233, 377, 698, 1313, 2503, 4836]),
        (1e-6, 2, [61, 114, 145, 182, 365, 689, 1294, 2504, 4819]),
        (1e-7, 1.5, [83, 142, 171, 239, 419, 721, 1367, 2595, 5105]),
        (1e-5, 1.5, [65, 92, 137, 208, 345, 622, 1163, 2168, 3981]),
    ];

    public static void Run(Report report)
    {
        Diffusion1D sine = Switched(double.SinPi),
            hat = Switched(x => 1 - Math.Abs((2 * x) - 1)),
            one = Switched(_ => 1);
        Solution1D smooth = Solve(sine, 0.1),
            kinked = Solve(hat, 0.1),
            layered = Solve(one, 0.1);
        report.Table(
            "Steps at δ = 0.1, γ = 1.5, τ₀ = 1e-6",
            [
                ["u₀", "paper", "ours"],
                ["sin πx", 268, Count(smooth)],
                ["hat", 569, Count(kinked)],
                ["1", 2183, Count(layered)],
                [
                    "1: steps of τ₀ end at",
                    "0.000856",
                    $"{layered.ForwardBackwardTerms().First(step => step.StepSize > 1e-6).Time:F6}",
                ],
            ]
        );
        report.Table(
            "Table 1: steps at δ = 2^−ν",
            [
                ["ν", "", .. Enumerable.Range(0, 9).Cast<object>()],
                .. Table1.SelectMany(row =>
                    new object[][]
                    {
                        [$"τ₀ = {row.MinStep:0e0}, γ = {row.Growth}", "paper", .. row.Steps.Cast<object>()],
                        [
                            "",
                            "ours",
                            .. row.Steps.Select(
                                (_, nu) => (object)Count(Solve(sine, Math.Pow(2, -nu), row.MinStep, row.Growth))
                            ),
                        ],
                    }
                ),
            ]
        );
        report.Text(
            "Ours is rule (3.10) on the problem as printed. The paper's counts do not follow from its printed data."
        );
        CompareRules(report, sine, hat, one);

        double[] tolerances = [1, 0.1, 0.01];
        int[] counts = [25, 100, 400];
        Diffusion1D periodic = Model(double.SinPi, 0, Coefficient.OfTime(t => double.CosPi(4 * t / End)));
        report.Figure("figure-1", Steps(smooth), $"Figure 1. Steps from u₀ = sin πx: δ = 0.1, N = {Count(smooth)}");
        report.Figure("figure-2", Terms(smooth), "Figure 2. The terms of the rule, u₀ = sin πx");
        report.Figure(
            "figure-3",
            Middles(tolerances.Select(delta => ($"δ = {delta}", Solve(sine, delta)))),
            "Figure 3. Adaptive steps"
        );
        report.Figure(
            "figure-4",
            Middles(counts.Select(n => ($"τ = {End / n}", Uniform(sine, n)))),
            "Figure 4. Uniform steps"
        );
        report.Figure("figure-5", Steps(kinked), $"Figure 5. Steps from the hat: δ = 0.1, N = {Count(kinked)}");
        report.Figure("figure-6", Terms(kinked), "Figure 6. The terms of the rule, from the hat");
        report.Figure("figure-7", Steps(layered), $"Figure 7. Steps from u₀ = 1: δ = 0.1, N = {Count(layered)}");
        report.Figure(
            "figure-8",
            Steps([.. tolerances.Select(delta => ($"δ = {delta}", Solve(periodic, delta)))]),
            "Figure 8. Steps for p = 0, f = cos(4πt/T)"
        );
    }

    private static void CompareRules(Report report, params Diffusion1D[] rods)
    {
        (string Name, Scheme Scheme, ExplicitEstimate Estimate)[] rules =
        [
            ("backward Euler, (3.10)", new BackwardEuler(), ExplicitEstimate.ForwardBackward),
            ("backward Euler, (4.4)", new BackwardEuler(), ExplicitEstimate.StepDoubling),
            ("Crank–Nicolson, three terms", new CrankNicolson(), ExplicitEstimate.ForwardBackward),
            ("Crank–Nicolson, (6.6) and (6.7)", new CrankNicolson(), ExplicitEstimate.SecondOrderRoundTrip),
        ];
        double[] exact =
        [
            .. rods.Select(rod =>
                rod.Solve(0, End, new SolverOptions { RelativeTolerance = 1e-9, Breakpoints = [0.05, 0.075] })
                    .ValueAt(0.5, End)
            ),
        ];
        report.Table(
            "The other rules at δ = 0.1: steps, and the error of u(0.5, T)",
            [
                ["", "sin πx", "hat", "1"],
                .. rules.Select(rule =>
                    rods.Select(
                            (rod, i) =>
                            {
                                Solution1D run = rod.Solve(
                                    0,
                                    End,
                                    new SolverOptions
                                    {
                                        Scheme = rule.Scheme,
                                        Controller = new ForwardBackwardController(0.1, 1e-6, 1.5)
                                        {
                                            Estimate = rule.Estimate,
                                        },
                                    }
                                );
                                return $"{Count(run)}, {Math.Abs(run.ValueAt(0.5, End) - exact[i]):0.0e0}";
                            }
                        )
                        .Prepend(rule.Name)
                ),
            ]
        );
    }

    private static Diffusion1D Switched(Func<double, double> initial) =>
        Model(
            initial,
            Coefficient.OfTime(t => t <= 0.075 ? 100 * t : 0),
            Coefficient.OfTime(t => t <= 0.05 ? 0 : 10 * Math.Exp(0.05 - t))
        );

    private static Diffusion1D Model(Func<double, double> initial, Coefficient p, Coefficient f) =>
        new(Grid1D.Uniform(0, 1, cells: 100))
        {
            Reaction = p,
            Source = f,
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
            Initial = initial,
        };

    private static Solution1D Solve(Diffusion1D rod, double tolerance, double minStep = 1e-6, double growth = 1.5) =>
        rod.Solve(0, End, new SolverOptions { Controller = new ForwardBackwardController(tolerance, minStep, growth) });

    private static Solution1D Uniform(Diffusion1D rod, int steps) =>
        rod.Solve(
            0,
            End,
            new SolverOptions { Scheme = new BackwardEuler(), Controller = new FixedStepController(End / steps) }
        );

    private static int Count(Solution run) => run.Statistics.AcceptedSteps;

    private static Chart Steps(Solution1D run) => Steps([("", run)]);

    private static Chart Steps((string Name, Solution1D Run)[] runs) =>
        runs.Aggregate(new Chart("", "t", "step τ", logY: true), (chart, curve) =>
            chart.Line(curve.Name, curve.Run.Log.Select(step => step.Time), curve.Run.Log.Select(step => step.StepSize))
        );

    private static Chart Middles(IEnumerable<(string Name, Solution1D Run)> runs) =>
        runs.Aggregate(new Chart("", "t", "u(0.5, t)"), (chart, curve) =>
            chart.Line(
                $"{curve.Name}, N = {Count(curve.Run)}",
                curve.Run.Times,
                curve.Run.Times.Select(t => curve.Run.ValueAt(0.5, t))
            )
        );

    private static Chart Terms(Solution run)
    {
        IReadOnlyList<StepTerms> terms = run.ForwardBackwardTerms();
        double[] times = [.. terms.Select(step => step.Time)];
        return new Chart("", "t", "term", logY: true)
            .Line("s₁ (operator)", times, terms.Select(step => step.OperatorChange))
            .Line("s₂ (source)", times, terms.Select(step => step.SourceChange))
            .Line("s₃ (solution)", times, terms.Select(step => step.SolutionChange));
    }
}
