using System.Diagnostics;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>
/// The core's direct solver against CSparse, on generated matrices and on a pair of Matrix Market files E and A of E x′
/// = A x.
/// </summary>
internal static class DirectReport
{
    private const int Solves = 25;

    // Each time is the best of at least so many runs, over at least so long.
    private const int LeastRuns = 3;
    private const double LeastSeconds = 0.3;

    public static void Run(string[] files)
    {
        Table.Header("Matrix", "Unknowns", "Prepare again, ms", "Solve, ms", "Whole, ms", "CSparse whole, ms", "Ratio");
        Report("Half-bandwidth 3", Stencil([100_000], reach: 3, drift: 0));
        Report("Half-bandwidth 3, nonsymmetric", Stencil([100_000], reach: 3, drift: 0.3));
        Report("Half-bandwidth 9, nonsymmetric", Stencil([10_000], reach: 9, drift: 0.3));
        Report("2D grid", Stencil([200, 200], reach: 1, drift: 0));
        Report("2D grid, nonsymmetric", Stencil([100, 100], reach: 1, drift: 0.3));
        Report("3D grid", Stencil([20, 20, 20], reach: 1, drift: 0));
        if (files is [var massFile, var stateFile])
        {
            var mass = (SparseOperator)MatrixMarket.Read(massFile).ToOperator();
            var stiffness = (SparseOperator)(-MatrixMarket.Read(stateFile)).ToOperator();
            Report(Path.GetFileName(stateFile), mass, stiffness);
        }
    }

    /// <summary>
    /// Couples each point of a grid to those within reach along each axis. Drift breaks the symmetry.
    /// </summary>
    private static SparseOperator Stencil(int[] shape, int reach, double drift)
    {
        int size = shape.Aggregate((product, points) => product * points);
        List<int> starts = [0];
        List<int> columns = [];
        List<double> values = [];
        for (int row = 0; row < size; row++)
        {
            int stride = 1;
            foreach (int points in shape)
            {
                int place = row / stride % points;
                int lastOffset = Math.Min(reach, points - 1 - place);
                for (int offset = -Math.Min(reach, place); offset <= lastOffset; offset++)
                {
                    columns.Add(row + (offset * stride));
                    values.Add(offset == 0 ? 2 * reach : -1 + (drift * Math.Sign(offset)));
                }

                stride *= points;
            }

            starts.Add(columns.Count);
        }

        return new SparseOperator([.. starts], [.. columns], [.. values]);
    }

    private static void Report(string name, SparseOperator stiffness)
    {
        int[] indices = [.. Enumerable.Range(0, stiffness.Size)];
        var identity = new SparseOperator([.. indices, indices.Length], indices, [.. indices.Select(_ => 1.0)]);
        Report(name, identity, stiffness);
    }

    private static void Report(string name, SparseOperator mass, SparseOperator stiffness)
    {
        double[] right = [.. Enumerable.Range(0, mass.Size).Select(i => Math.Sin(i))];
        double[] solution = new double[mass.Size];
        using ShiftedSolver ready = Whole(new BandedSolver());
        double ours = BestMilliseconds(() => Whole(new BandedSolver()));
        double peer = BestMilliseconds(() => Whole(new SparseDirectSolver()));
        double prepare = BestMilliseconds(() => ready.Prepare(0.02, mass, stiffness));
        double solve = BestMilliseconds(() => ready.Solve(right, default, solution));
        Table.Row(
            name,
            $"{mass.Size}",
            $"{prepare:0.0}",
            $"{solve:0.00}",
            $"{ours:0.0}",
            $"{peer:0.0}",
            $"{peer / ours:0.0}"
        );

        ShiftedSolver Whole(LinearSolver method)
        {
            ShiftedSolver solver = method.Create(mass, stiffness, new InnerProduct());
            solver.Prepare(0.01, mass, stiffness);
            for (int i = 0; i < Solves; i++)
            {
                solver.Solve(right, default, solution);
            }

            return solver;
        }
    }

    private static double BestMilliseconds(Action action)
    {
        List<double> times = [];
        var clock = Stopwatch.StartNew();
        while (times.Count < LeastRuns || clock.Elapsed.TotalSeconds < LeastSeconds)
        {
            long start = Stopwatch.GetTimestamp();
            action();
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        return times.Min();
    }
}
