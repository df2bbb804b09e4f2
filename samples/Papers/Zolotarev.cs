using MathNet.Numerics;

namespace Papers;

/// <summary>Medovikov and Lebedev, "Variable time steps optimization of L_ω stable Crank–Nicolson method".</summary>
internal static class Zolotarev
{
    // The text does not give its grid.
    private const int Cells = 100;
    private const double Step = 1.0 / Cells;
    private const double Bound = 4.0 * Cells * Cells;
    private const double Damping = 0.05;

    private static readonly double[] Modes = [.. Enumerable.Range(1, Cells - 1).Select(k => (double)k)];
    private static readonly double[] Nodes = [.. Modes.Select(i => i / Cells)];

    public static void Run(Report report)
    {
        Table(report);
        Figures(report);
    }

    private static void Table(Report report)
    {
        const double Ratio = 0.01;
        (int? Terms, double[] Values)[] printed =
        [
            (0, [52.4334, 52.4334, 52.4334, 52.4334, 52.4334, 52.4334, 52.4334, 52.4334]),
            (2, [21.2558, 44.9547, 50.9464, 52.1453, 52.3778, 52.4227, 52.4313, 52.433]),
            (4, [20.0466, 44.9444, 50.9463, 52.1453, 52.3778, 52.4227, 52.4313, 52.433]),
            (6, [20.0017, 44.9444, 50.9463, 52.1453, 52.3778, 52.4227, 52.4313, 52.433]),
            (null, [20, 44.9444, 50.9463, 52.1453, 52.3778, 52.4227, 52.4313, 52.433]),
            (5, [19.991, 44.9444, 50.9463, 52.1453, 52.3778, 52.4227, 52.4313, 52.433]),
            (3, [19.7581, 44.944, 50.9463, 52.1453, 52.3778, 52.4227, 52.4313, 52.433]),
            (1, [13.4888, 44.6663, 50.9357, 52.1449, 52.3778, 52.4227, 52.4313, 52.433]),
        ];
        double period = QuarterPeriod(Ratio),
            nome = Math.Exp(-Math.PI * QuarterPeriod(Math.Sqrt(1 - (Ratio * Ratio))) / period);
        List<object[]> rows = [Row("", m => $"m = {m}")];
        foreach ((int? terms, double[] values) in printed)
        {
            rows.Add(Row($"{(terms is null ? "exact" : $"n = {terms}")}, text", m => $"{values[m - 1]:F4}"));
            rows.Add(
                Row("  ours", m =>
                    $"{(terms is { } n ? Series(m, n) : ZolotarevSteps.Exact(m, 1, Ratio).Total / m):F4}"
                )
            );
        }

        rows.Add(Row("by (3.28)", m => $"{ZolotarevSteps.Approximate(m, 1, Ratio).Total / m:F4}"));
        rows.Add(Row("deviation", m => $"{ZolotarevSteps.Exact(m, 1, Ratio).Deviation:F5}"));
        report.Table(
            "Table 3.1: the mean sub-step times the spectral bound at η = 0.01, exact and from n terms of (3.26)",
            rows
        );

        double Series(int m, int terms) =>
            Math.PI
            / (period * Ratio)
            * (
                1
                + (
                    4
                    * Enumerable
                        .Range(1, terms)
                        .Sum(p => Math.Pow(-1, p) * Math.Pow(nome, 2 * m * p) / (1 + Math.Pow(nome, 4 * m * p)))
                )
            );

        static object[] Row(string name, Func<int, string> cell) => [name, .. Enumerable.Range(1, 8).Select(cell)];

        // K of the modulus whose complement is given, by the arithmetic–geometric mean.
        static double QuarterPeriod(double complement) =>
            Math.PI
            / 2
            / Enumerable
                .Range(0, 10)
                .Aggregate((A: 1.0, B: complement), (mean, _) => ((mean.A + mean.B) / 2, Math.Sqrt(mean.A * mean.B)))
                .A;
    }

    private static void Figures(Report report)
    {
        var rod = new Diffusion1D(Grid1D.Uniform(0, 1, Cells))
        {
            Left = Boundary.Dirichlet(0),
            Right = Boundary.Dirichlet(0),
            Initial = x => x is > 1.0 / 3 and < 2.0 / 3 ? 1 : 0,
        };
        var steps = ZolotarevSteps.ForTotal(Step, Bound, Damping);
        int count = steps.Sizes.Count;
        double[] initial = Solve(new CrankNicolson(), 1, at: 0),
            equal = Solve(new CrankNicolson(), 3),
            optimal = Solve(new ZolotarevCrankNicolson(Damping), 1);
        double[] exact = Sines([
            .. Coefficients(initial)
                .Zip(Modes, (c, k) => c * Math.Exp(-Step * Bound * Math.Pow(double.SinPi(k / Cells / 2), 2))),
        ]);
        report.Table(
            $"Section 5: one step of {Step} on {Cells - 1} unknowns, ω = {Damping}",
            [
                ["sub-steps", "largest error", "stiffest mode left"],
                Row("3 equal", equal, Equal(Bound, 3)),
                Row($"{count} equal", Solve(new CrankNicolson(), count), Equal(Bound, count)),
                Row($"{count} Zolotarev", optimal, steps.Amplification(Bound)),
            ]
        );
        report.Text($"The sub-steps as taken: {string.Join(", ", steps.SizesAsTaken.Select(size => $"{size:G6}"))}");

        report.Figure(
            "figure-5.1ab",
            new Chart("Figure 5.1 (a, b): initial value and exact solution", "x", "u")
                .Line("t = 0", Nodes, initial)
                .Line("t = Δx", Nodes, exact)
        );
        report.Figure(
            "figure-5.1c",
            new Chart("Figure 5.1 (c): three equal steps", "x", "u")
                .Line("Crank–Nicolson", Nodes, equal)
                .Line("exact", Nodes, exact)
        );
        report.Figure(
            "figure-5.1d",
            new Chart($"Figure 5.1 (d): {count} Zolotarev steps", "x", "u")
                .Line("Zolotarev", Nodes, optimal)
                .Line("exact", Nodes, exact)
        );
        double[] rates = Generate.LogSpaced(400, 0, Math.Log10(Bound));
        report.Figure(
            "figure-5.1efg",
            new Chart("Figure 5.1 (e–g): stability functions", "λ", "R", logX: true)
                .Line("three equal steps", rates, rates.Select(rate => Equal(rate, 3)))
                .Line("Zolotarev", rates, rates.Select(steps.Amplification))
                .Line("exact", rates, rates.Select(rate => Math.Exp(-Step * rate)))
        );
        report.Figure(
            "figure-5.2",
            new Chart("Figure 5.2: Fourier coefficients", "k (odd; the even ones vanish)", "|c|", logY: true)
                .Line("(a) initial", Odd(Modes), Odd(Coefficients(initial)), markers: true)
                .Line("(b) three equal steps", Odd(Modes), Odd(Coefficients(equal)), markers: true)
                .Line("(c) Zolotarev", Odd(Modes), Odd(Coefficients(optimal)), markers: true)
        );

        double[] Solve(Scheme scheme, int parts, double at = Step)
        {
            Solution1D solution = rod.Solve(
                0,
                Step,
                new SolverOptions { Scheme = scheme, Controller = new FixedStepController(Step / parts) }
            );
            return [.. Nodes.Select(x => solution.ValueAt(x, at))];
        }

        object[] Row(string name, double[] values, double left) =>
            [name, $"{Distance.Chebyshev(values, exact):F4}", $"{Math.Abs(left):F4}"];
    }

    private static double Equal(double rate, int count) =>
        Math.Pow(((2 * count) - (Step * rate)) / ((2 * count) + (Step * rate)), count);

    private static IEnumerable<double> Odd(double[] byMode) => byMode.Where((_, i) => i % 2 == 0).Select(Math.Abs);

    private static double[] Coefficients(double[] values) => [.. Sines(values).Select(sum => sum / Cells)];

    private static double[] Sines(double[] weights) =>
        [.. Modes.Select(k => Math.Sqrt(2) * weights.Zip(Nodes, (w, x) => w * double.SinPi(k * x)).Sum())];
}
