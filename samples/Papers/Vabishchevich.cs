namespace Papers;

/// <summary>
/// Section 5 of Vabishchevich (2015): u_t = u_xx − p(t)u + f(t) on 100 cells, where p and f jump and no breakpoint is
/// declared.
/// </summary>
internal static class Vabishchevich
{
    private const double End = 0.1;

    // The paper's δ, τ₀ and γ, wherever it does not vary them.
    private const double Tolerance = 0.1;
    private const double MinStep = 1e-6;
    private const double Growth = 1.5;

    private static readonly (double MinStep, double Growth, int[] Steps)[] Table1 =
    [
        (1e-6, 1.25, [109, 151, 173, 250, 419, 727, 1328, 2523, 4844]),
        (1e-6, 1.5, [81, 89, 165, 233, 377, 698, 1313, 2503, 4836]),
        (1e-6, 2, [61, 114, 145, 182, 365, 689, 1294, 2504, 4819]),
        (1e-7, 1.5, [83, 142, 171, 239, 419, 721, 1367, 2595, 5105]),
        (1e-5, 1.5, [65, 92, 137, 208, 345, 622, 1163, 2168, 3981]),
    ];

    private static readonly Diffusion1D Sine = Switched(double.SinPi);
    private static readonly Diffusion1D Hat = Switched(x => 1 - Math.Abs((2 * x) - 1));
    private static readonly Diffusion1D One = Switched(_ => 1);

    public static void Run(Report report)
    {
        Solution1D fromSine = Solve(Sine, Tolerance);
        Solution1D fromHat = Solve(Hat, Tolerance);
        Solution1D fromOne = Solve(One, Tolerance);
        PrintStepCounts(report, fromSine, fromHat, fromOne);
        PrintTable1(report);
        report.Text(
            "Ours is rule (3.10) on the problem as printed. The paper's counts do not follow from its printed data."
        );
        PrintOtherRules(report);
        DrawFigures(report, fromSine, fromHat, fromOne);
    }

    private static void PrintStepCounts(Report report, Solution fromSine, Solution fromHat, Solution fromOne)
    {
        StepTerms firstLonger = fromOne.ForwardBackwardTerms().First(step => step.StepSize > MinStep);
        object[][] rows =
        [
            ["u₀", "paper", "ours"],
            ["sin πx", 268, Count(fromSine)],
            ["hat", 569, Count(fromHat)],
            ["1", 2183, Count(fromOne)],
            ["1: steps of τ₀ end at", "0.000856", $"{firstLonger.Time:F6}"],
        ];
        report.Table("Steps at δ = 0.1, γ = 1.5, τ₀ = 1e-6", rows);
    }

    private static void PrintTable1(Report report)
    {
        int[] exponents = [.. Enumerable.Range(0, 9)];
        List<object[]> rows =
        [
            ["ν", "", .. exponents],
        ];
        foreach ((double minStep, double growth, int[] printed) in Table1)
        {
            IEnumerable<int> ours = exponents.Select(nu => Count(Solve(Sine, Math.Pow(2, -nu), minStep, growth)));
            rows.Add([$"τ₀ = {minStep:0e0}, γ = {growth}", "paper", .. printed]);
            rows.Add(["", "ours", .. ours]);
        }

        report.Table("Table 1: steps at δ = 2^−ν", rows);
    }

    private static void PrintOtherRules(Report report)
    {
        (string Name, Scheme Scheme, ExplicitEstimate Estimate)[] rules =
        [
            ("backward Euler, (3.10)", new BackwardEuler(), ExplicitEstimate.ForwardBackward),
            ("backward Euler, (4.4)", new BackwardEuler(), ExplicitEstimate.StepDoubling),
            ("Crank–Nicolson, three terms", new CrankNicolson(), ExplicitEstimate.ForwardBackward),
            ("Crank–Nicolson, (6.6) and (6.7)", new CrankNicolson(), ExplicitEstimate.SecondOrderRoundTrip),
        ];
        List<object[]> rows =
        [
            ["", "sin πx", "hat", "1"],
        ];
        foreach ((string name, Scheme scheme, ExplicitEstimate estimate) in rules)
        {
            var controller = new ForwardBackwardController(Tolerance, MinStep, Growth) { Estimate = estimate };
            var options = new SolverOptions { Scheme = scheme, Controller = controller };
            rows.Add([name, StepsAndError(Sine, options), StepsAndError(Hat, options), StepsAndError(One, options)]);
        }

        report.Table("The other rules at δ = 0.1: steps, and the error of u(0.5, T)", rows);
    }

    private static string StepsAndError(Diffusion1D rod, SolverOptions options)
    {
        Solution1D exact = rod.Solve(0, End, new() { RelativeTolerance = 1e-9, Breakpoints = [0.05, 0.075] });
        Solution1D run = rod.Solve(0, End, options);
        double error = Math.Abs(run.ValueAt(0.5, End) - exact.ValueAt(0.5, End));
        return $"{Count(run)}, {error:0.0e0}";
    }

    private static void DrawFigures(Report report, Solution1D fromSine, Solution1D fromHat, Solution1D fromOne)
    {
        int[] stepCounts = [25, 100, 400];
        IEnumerable<(string, Solution1D)> uniform = stepCounts.Select(n => ($"τ = {End / n}", Uniform(Sine, n)));
        Diffusion1D periodic = Model(double.SinPi, p: 0, f: Coefficient.OfTime(t => double.CosPi(4 * t / End)));

        Draw(1, Steps(fromSine), $"Steps from u₀ = sin πx: δ = 0.1, N = {Count(fromSine)}");
        Draw(2, Terms(fromSine), "The terms of the rule, u₀ = sin πx");
        Draw(3, MiddleValues(AtThreeTolerances(Sine)), "Adaptive steps");
        Draw(4, MiddleValues(uniform), "Uniform steps");
        Draw(5, Steps(fromHat), $"Steps from the hat: δ = 0.1, N = {Count(fromHat)}");
        Draw(6, Terms(fromHat), "The terms of the rule, from the hat");
        Draw(7, Steps(fromOne), $"Steps from u₀ = 1: δ = 0.1, N = {Count(fromOne)}");
        Draw(8, Steps(AtThreeTolerances(periodic)), "Steps for p = 0, f = cos(4πt/T)");

        void Draw(int number, Chart chart, string title) =>
            report.Figure($"figure-{number}", chart, $"Figure {number}. {title}");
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

    private static Solution1D Solve(
        Diffusion1D rod,
        double tolerance,
        double minStep = MinStep,
        double growth = Growth
    ) =>
        rod.Solve(0, End, new SolverOptions { Controller = new ForwardBackwardController(tolerance, minStep, growth) });

    private static IEnumerable<(string Name, Solution1D Run)> AtThreeTolerances(Diffusion1D rod) =>
        new[] { 1, 0.1, 0.01 }.Select(delta => ($"δ = {delta}", Solve(rod, delta)));

    private static Solution1D Uniform(Diffusion1D rod, int steps) =>
        rod.Solve(0, End, new() { Scheme = new BackwardEuler(), Controller = new FixedStepController(End / steps) });

    private static int Count(Solution run) => run.Statistics.AcceptedSteps;

    private static Chart Steps(Solution1D run) => Steps([("", run)]);

    private static Chart Steps(IEnumerable<(string Name, Solution1D Run)> runs)
    {
        var chart = new Chart("", "t", "step τ", logY: true);
        foreach ((string name, Solution1D run) in runs)
        {
            chart.Line(name, run.Log.Select(step => step.Time), run.Log.Select(step => step.StepSize));
        }

        return chart;
    }

    private static Chart MiddleValues(IEnumerable<(string Name, Solution1D Run)> runs)
    {
        var chart = new Chart("", "t", "u(0.5, t)");
        foreach ((string name, Solution1D run) in runs)
        {
            chart.Line($"{name}, N = {Count(run)}", run.Times, run.Times.Select(t => run.ValueAt(0.5, t)));
        }

        return chart;
    }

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
