using AdaptiveTimeStepping.Tests;

namespace Papers;

/// <summary>
/// Problem (3.1) of Eriksson, Johnson and Lennblad, with the mesh adapted too. The errors are against the equation's
/// own solution.
/// </summary>
internal static class AdaptiveMesh
{
    private const int Rows = 10;

    // Constant data need h near δ² at the start.
    private static readonly (string Data, double Tolerance)[] Cases =
    [
        ("sine", 1e-4),
        ("hat", 1e-4),
        ("constant", 1e-2),
    ];

    private static readonly (string Name, Func<Diffusion1D, double, AdaptiveSolution1D> Solve)[] Methods =
    [
        ("eriksson-johnson", (rod, tolerance) => rod.SolveErikssonJohnson(0, 1, tolerance)),
        ("bornemann", (rod, tolerance) => rod.SolveAdaptive(0, 1, tolerance)),
    ];

    public static void Run(Report report)
    {
        List<object[]> summary =
        [
            ["u0", "delta", "method", "steps", "rejected", "most nodes", "sum of nodes", "error/delta"],
        ];
        foreach ((string data, double tolerance) in Cases)
        {
            Func<double, double, double> exact = KnownSolutions.Named(data);
            foreach ((string method, Func<Diffusion1D, double, AdaptiveSolution1D> solve) in Methods)
            {
                AdaptiveSolution1D solution = solve(KnownSolutions.Equation(exact), tolerance);
                IReadOnlyList<AdaptiveStep> steps = solution.Steps;
                report.Table($"{method}, {data} data, delta = {tolerance:0e0}", History(solution, exact));
                report.Figure($"{method}-{data}", solution.PlotMesh(logTime: true));
                double error = KnownSolutions.LargestError(solution, exact);
                summary.Add([
                    data,
                    $"{tolerance:0e0}",
                    method,
                    steps.Count,
                    solution.Statistics.RejectedSteps,
                    steps.Max(step => step.NodeCount),
                    steps.Sum(step => step.NodeCount),
                    $"{error / tolerance:F2}",
                ]);
            }
        }

        report.Table("The largest error at the start and in the middle and at the end of each step, to t = 1", summary);
    }

    private static IEnumerable<object[]> History(AdaptiveSolution1D solution, Func<double, double, double> exact)
    {
        yield return ["step", "t", "least h", "k", "nodes", "L2 error"];
        int last = solution.Steps.Count - 1;
        IEnumerable<int> shown = Enumerable.Range(0, Rows).Select(row => row * last / (Rows - 1)).Distinct();
        foreach (int n in shown)
        {
            AdaptiveStep step = solution.Steps[n];
            double[] nodes = solution.NodesAt(step.Time);
            double leastWidth = nodes.Skip(1).Zip(nodes, (right, left) => right - left).Min();
            yield return
            [
                n + 1,
                $"{step.Time:0.00e0}",
                $"2^{Math.Log2(leastWidth):F0}",
                $"{step.StepSize:0.00e0}",
                step.NodeCount,
                $"{KnownSolutions.Error(solution, exact, step.Time):0.00e0}",
            ];
        }
    }
}
