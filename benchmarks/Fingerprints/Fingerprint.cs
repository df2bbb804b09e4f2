using System.Runtime.InteropServices;
using System.Security.Cryptography;
using static System.FormattableString;

namespace AdaptiveTimeStepping.Fingerprints;

/// <summary>Sums up a run in one line, through the public API of the first release.</summary>
internal static class Fingerprint
{
    private const int MostTimes = 12;
    private const int HashDigits = 10;

    public static string Of(Func<Solution> solve)
    {
        try
        {
            return Describe(solve());
        }
        catch (Exception exception) when (exception is SolverException or ArgumentException)
        {
            return $"{exception.GetType().Name} {exception.Message}";
        }
    }

    private static string Describe(Solution solution)
    {
        int stride = 1 + (solution.Times.Count / MostTimes);
        IEnumerable<double> times = solution.Times.Where((_, i) => i % stride == 0);
        if (solution.IsDense)
        {
            times = times.Append(double.Lerp(solution.Start, solution.End, 0.37));
        }

        double[] last = solution.OutputsAt(solution.End);
        double[] state = [.. times.SelectMany(solution.OutputsAt), .. last, .. solution.Events.Select(e => e.Time)];
        double[] readings = [.. Readings(solution, solution.End)];
        SolverStatistics work = solution.Statistics;
        return string.Join(
            " ",
            $"state={Hash(state)} readings={Hash(readings)}",
            Invariant($"sum={last.Sum():G11} read={readings.Sum():G11} estimate={solution.GlobalErrorEstimate:G6}"),
            $"[{work.Scheme}] steps={work.AcceptedSteps}+{work.RejectedSteps} assemblies={work.MatrixAssemblies}",
            $"factors={work.Factorizations} solves={work.LinearSolves} iterations={work.LinearIterations}"
        );
    }

    private static IEnumerable<double> Readings(Solution solution, double t) =>
        solution switch
        {
            Solution1D line =>
            [
                line.ValueAt(0.43, t),
                line.GradientAt(0.43, t),
                line.BoundaryFlux(Side.Left, t),
                line.BoundaryFlux(Side.Right, t),
                line.Integral(t),
                line.Content(t),
            ],
            Solution2D plate => [plate.ValueAt(0.4, 0.3, t), plate.GradientAt(0.4, 0.3, t).Y, .. Totals(plate, t)],
            Solution3D box => [box.ValueAt(0.4, 0.3, 0.6, t), box.GradientAt(0.4, 0.3, 0.6, t).Z, .. Totals(box, t)],
            CoupledSolution1D fields => [.. Readings(fields.Field(0), t), .. Readings(fields.Field(1), t)],
            _ => [],
        };

    private static double[] Totals(GridSolution grid, double t) =>
        [grid.BoundaryFlux(Face.Left, t), grid.BoundaryFlux(Face.Top, t), grid.Integral(t), grid.Content(t)];

    private static string Hash(double[] values) =>
        Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(values.AsSpan())))[..HashDigits];
}
