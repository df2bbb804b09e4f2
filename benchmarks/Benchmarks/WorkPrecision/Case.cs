namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>A benchmark problem, with the SUNDIALS set-ups worth trying on it, the likely winner first.</summary>
/// <param name="Name">Its name, which the peer program knows too.</param>
/// <param name="Cells">The cells along an axis.</param>
/// <param name="End">The end of the run. The state is saved at each tenth of it.</param>
/// <param name="Build">Makes the problem. This is timed.</param>
/// <param name="Peers">Integrator and variant, as the peer program takes them.</param>
internal sealed record Case(string Name, int Cells, double End, Func<LinearProblem> Build, string[] Peers)
{
    // At t = 0.01 the thirtieth mode is below 10⁻³⁸.
    private const int SeriesTerms = 30;

    public string Label { get; init; } = Name;

    public double[] Breakpoints { get; init; } = [];

    /// <summary>Whether errors are relative to the size of the state.</summary>
    public bool IsRelative { get; init; }

    /// <summary>The mass, the stiffness and the source, for a peer that cannot build them itself.</summary>
    public Action<string>? WriteMatrices { get; init; }

    public double[] Outputs => [.. Enumerable.Range(1, 10).Select(k => End * k / 10)];

    /// <summary>Builds the problem and solves it, keeping the states at <see cref="Outputs"/>.</summary>
    public Solution Solve(SolverOptions options) =>
        Build().Solve(0, End, options with { OutputTimes = Outputs, Breakpoints = Breakpoints });

    /// <summary>
    /// The saved states of the space-discrete system: by sine series where there is one, and otherwise by BDF at a
    /// tolerance of 10⁻¹³.
    /// </summary>
    public double[][] Reference()
    {
        if (Name == "box")
        {
            return [.. Outputs.Select(BoxSeries)];
        }

        if (Name == "plate")
        {
            return [.. Outputs.Select(BoxSeries).Select(OuterProduct)];
        }

        Solution solution = Solve(
            new()
            {
                Scheme = new Bdf(),
                RelativeTolerance = 1e-13,
                AbsoluteTolerance = 1e-14,
            }
        );
        return [.. Outputs.Select(solution.StateAt)];
    }

    private static double[] OuterProduct(double[] line) => [.. line.SelectMany(y => line.Select(x => x * y))];

    private double[] BoxSeries(double t)
    {
        double[] nodes = [.. Enumerable.Range(1, Cells - 1).Select(i => (double)i / Cells)];
        double[] sum = new double[nodes.Length];
        for (int k = 1; k <= SeriesTerms; k++)
        {
            double[] mode = [.. nodes.Select(x => double.SinPi(k * x))];
            double coefficient = 2 * nodes.Zip(mode, (x, sine) => Cases.MiddleThird(x) * sine).Sum() / Cells;
            double rate = Math.Pow(2 * Cells * double.SinPi(0.5 * k / Cells), 2);
            double amplitude = coefficient * Math.Exp(-t * rate);
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] += amplitude * mode[i];
            }
        }

        return sum;
    }
}
