using MathNet.Numerics;

namespace Papers;

/// <summary>Medovikov and Lebedev, "Variable time steps optimization of L_ω stable Crank–Nicolson method".</summary>
internal static class Zolotarev
{
    // The text does not give its grid.
    private const int Cells = 100;
    private const double Step = 1.0 / Cells;
    private const double SpectralBound = 4.0 * Cells * Cells;
    private const double Damping = 0.05;

    // The η of Table 3.1.
    private const double Ratio = 0.01;

    private static readonly double[] Modes = [.. Enumerable.Range(1, Cells - 1).Select(k => (double)k)];
    private static readonly double[] Nodes = [.. Modes.Select(i => i / Cells)];

    private static readonly ZolotarevSteps SubSteps = ZolotarevSteps.ForTotal(Step, SpectralBound, Damping);

    private static readonly Diffusion1D Rod = new(Grid1D.Uniform(0, 1, Cells))
    {
        Left = Boundary.Dirichlet(0),
        Right = Boundary.Dirichlet(0),
        Initial = x => x is > 1.0 / 3 and < 2.0 / 3 ? 1 : 0,
    };

    public static void Run(Report report)
    {
        PrintMeanSubSteps(report);

        double[] initial = [.. Nodes.Select(Rod.Initial)];
        double[] exact = ExactStep(initial);
        double[] equal = OneStep(new CrankNicolson(), parts: 3);
        double[] optimal = OneStep(new ZolotarevCrankNicolson(Damping), parts: 1);
        PrintErrors(report, exact, equal, optimal);
        DrawProfiles(report, initial, exact, equal, optimal);
        DrawStabilityFunctions(report);
        DrawCoefficients(report, initial, equal, optimal);
    }

    private static void PrintMeanSubSteps(Report report)
    {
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
        List<object[]> rows = [Row("", m => $"m = {m}")];
        foreach ((int? terms, double[] values) in printed)
        {
            string name = terms is null ? "exact" : $"n = {terms}";
            Func<int, double> ours = terms is { } n ? m => MeanBySeries(m, n) : m => Exact(m).Total / m;
            rows.Add(Row($"{name}, text", m => $"{values[m - 1]:F4}"));
            rows.Add(Row("  ours", m => $"{ours(m):F4}"));
        }

        rows.Add(Row("by (3.28)", m => $"{ZolotarevSteps.Approximate(m, 1, Ratio).Total / m:F4}"));
        rows.Add(Row("deviation", m => $"{Exact(m).Deviation:F5}"));
        report.Table(
            "Table 3.1: the mean sub-step times the spectral bound at η = 0.01, exact and from n terms of (3.26)",
            rows
        );

        static ZolotarevSteps Exact(int m) => ZolotarevSteps.Exact(m, spectralBound: 1, Ratio);
        static object[] Row(string name, Func<int, string> cell) => [name, .. Enumerable.Range(1, 8).Select(cell)];
    }

    /// <summary>The mean of m sub-steps, from the first terms of the series (3.26).</summary>
    private static double MeanBySeries(int m, int terms)
    {
        double period = QuarterPeriod(Ratio);
        double complementaryPeriod = QuarterPeriod(Math.Sqrt(1 - (Ratio * Ratio)));
        double nome = Math.Exp(-Math.PI * complementaryPeriod / period);
        double sum = 0;
        for (int p = 1; p <= terms; p++)
        {
            sum += Math.Pow(-1, p) * Math.Pow(nome, 2 * m * p) / (1 + Math.Pow(nome, 4 * m * p));
        }

        return Math.PI / (period * Ratio) * (1 + (4 * sum));
    }

    /// <summary>K of the modulus whose complement is given, by the arithmetic–geometric mean.</summary>
    private static double QuarterPeriod(double complement)
    {
        double arithmetic = 1;
        double geometric = complement;
        for (int i = 0; i < 10; i++)
        {
            double product = arithmetic * geometric;
            arithmetic = (arithmetic + geometric) / 2;
            geometric = Math.Sqrt(product);
        }

        return Math.PI / 2 / arithmetic;
    }

    private static void PrintErrors(Report report, double[] exact, double[] equal, double[] optimal)
    {
        int count = SubSteps.Sizes.Count;
        object[][] rows =
        [
            ["sub-steps", "largest error", "stiffest mode left"],
            Row("3 equal", equal, EqualAmplification(SpectralBound, 3)),
            Row($"{count} equal", OneStep(new CrankNicolson(), count), EqualAmplification(SpectralBound, count)),
            Row($"{count} Zolotarev", optimal, SubSteps.Amplification(SpectralBound)),
        ];
        report.Table($"Section 5: one step of {Step} on {Cells - 1} unknowns, ω = {Damping}", rows);
        report.Text($"The sub-steps as taken: {string.Join(", ", SubSteps.SizesAsTaken.Select(size => $"{size:G6}"))}");

        object[] Row(string name, double[] values, double amplification) =>
            [name, $"{Distance.Chebyshev(values, exact):F4}", $"{Math.Abs(amplification):F4}"];
    }

    private static void DrawProfiles(Report report, double[] initial, double[] exact, double[] equal, double[] optimal)
    {
        Chart problem = new Chart("Figure 5.1 (a, b): initial value and exact solution", "x", "u")
            .Line("t = 0", Nodes, initial)
            .Line("t = Δx", Nodes, exact);
        Chart equalSteps = new Chart("Figure 5.1 (c): three equal steps", "x", "u")
            .Line("Crank–Nicolson", Nodes, equal)
            .Line("exact", Nodes, exact);
        Chart optimalSteps = new Chart($"Figure 5.1 (d): {SubSteps.Sizes.Count} Zolotarev steps", "x", "u")
            .Line("Zolotarev", Nodes, optimal)
            .Line("exact", Nodes, exact);
        report.Figure("figure-5.1ab", problem);
        report.Figure("figure-5.1c", equalSteps);
        report.Figure("figure-5.1d", optimalSteps);
    }

    private static void DrawStabilityFunctions(Report report)
    {
        double[] rates = Generate.LogSpaced(400, 0, Math.Log10(SpectralBound));
        Chart chart = new Chart("Figure 5.1 (e–g): stability functions", "λ", "R", logX: true)
            .Line("three equal steps", rates, rates.Select(rate => EqualAmplification(rate, 3)))
            .Line("Zolotarev", rates, rates.Select(SubSteps.Amplification))
            .Line("exact", rates, rates.Select(rate => Math.Exp(-Step * rate)));
        report.Figure("figure-5.1efg", chart);
    }

    private static void DrawCoefficients(Report report, double[] initial, double[] equal, double[] optimal)
    {
        Chart chart = new Chart("Figure 5.2: Fourier coefficients", "k (odd; the even ones vanish)", "|c|", logY: true)
            .Line("(a) initial", Odd(Modes), Odd(Coefficients(initial)), markers: true)
            .Line("(b) three equal steps", Odd(Modes), Odd(Coefficients(equal)), markers: true)
            .Line("(c) Zolotarev", Odd(Modes), Odd(Coefficients(optimal)), markers: true);
        report.Figure("figure-5.2", chart);

        static IEnumerable<double> Odd(double[] byMode) => byMode.Where((_, i) => i % 2 == 0).Select(Math.Abs);
    }

    /// <summary>The values at the nodes after one step, which is taken in equal parts.</summary>
    private static double[] OneStep(Scheme scheme, int parts)
    {
        var options = new SolverOptions { Scheme = scheme, Controller = new FixedStepController(Step / parts) };
        Solution1D solution = Rod.Solve(0, Step, options);
        return [.. Nodes.Select(x => solution.ValueAt(x, Step))];
    }

    /// <summary>The same with no error in time: each mode decays at its rate under the three-point scheme.</summary>
    private static double[] ExactStep(double[] initial)
    {
        double[] decayed = [.. Coefficients(initial).Zip(Modes, (coefficient, k) => coefficient * Decay(k))];
        return SineTransform(decayed);

        static double Decay(double k) => Math.Exp(-Step * SpectralBound * Math.Pow(double.SinPi(k / Cells / 2), 2));
    }

    /// <summary>What equal sub-steps of Crank–Nicolson leave of a mode with the given rate.</summary>
    private static double EqualAmplification(double rate, int count) =>
        Math.Pow(((2 * count) - (Step * rate)) / ((2 * count) + (Step * rate)), count);

    private static double[] Coefficients(double[] values) => [.. SineTransform(values).Select(sum => sum / Cells)];

    private static double[] SineTransform(double[] weights) =>
        [.. Modes.Select(k => Math.Sqrt(2) * weights.Zip(Nodes, (w, x) => w * double.SinPi(k * x)).Sum())];
}
