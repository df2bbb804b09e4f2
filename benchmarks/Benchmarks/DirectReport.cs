using System.Diagnostics;
using static System.FormattableString;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>The core's direct solver against CSparse, on generated matrices and on a pair of Matrix Market files E and A of E x′ = A x.</summary>
internal static class DirectReport
{
    private const int Solves = 25;

    public static void Run(string[] files)
    {
        Console.WriteLine(
            "| Matrix | Unknowns | Prepare again, ms | Solve, ms | Whole, ms | CSparse whole, ms | Ratio |"
        );
        Console.WriteLine("|---|---|---|---|---|---|---|");
        Report("Half-bandwidth 3", [100_000], 3, 0);
        Report("Half-bandwidth 3, nonsymmetric", [100_000], 3, 0.3);
        Report("Half-bandwidth 9, nonsymmetric", [10_000], 9, 0.3);
        Report("2D grid", [200, 200], 1, 0);
        Report("2D grid, nonsymmetric", [100, 100], 1, 0.3);
        Report("3D grid", [20, 20, 20], 1, 0);
        if (files is [var e, var a])
        {
            Report(
                Path.GetFileName(a),
                (SparseOperator)MatrixMarket.Read(e).ToOperator(),
                (SparseOperator)(-MatrixMarket.Read(a)).ToOperator()
            );
        }
    }

    private static void Report(string name, int[] shape, int reach, double drift)
    {
        int size = shape.Aggregate((product, points) => product * points);
        List<int> starts = [0],
            columns = [];
        List<double> values = [];
        for (int i = 0; i < size; i++, starts.Add(columns.Count))
        {
            for (int axis = 0, stride = 1; axis < shape.Length; stride *= shape[axis++])
            {
                int place = i / stride % shape[axis];
                for (int offset = -Math.Min(reach, place); offset <= reach && place + offset < shape[axis]; offset++)
                {
                    columns.Add(i + (offset * stride));
                    values.Add(offset == 0 ? 2 * reach : -1 + (drift * Math.Sign(offset)));
                }
            }
        }

        var identity = new SparseOperator(
            [.. Enumerable.Range(0, size + 1)],
            [.. Enumerable.Range(0, size)],
            [.. Enumerable.Repeat(1.0, size)]
        );
        Report(name, identity, new SparseOperator([.. starts], [.. columns], [.. values]));
    }

    private static void Report(string name, SparseOperator mass, SparseOperator stiffness)
    {
        double[] right = [.. Enumerable.Range(0, mass.Size).Select(i => Math.Sin(i))],
            solution = new double[mass.Size];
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

        using ShiftedSolver ready = Whole(new BandedSolver());
        double ours = Best(() => Whole(new BandedSolver())),
            peer = Best(() => Whole(new SparseDirectSolver()));
        double prepare = Best(() => ready.Prepare(0.02, mass, stiffness)),
            solve = Best(() => ready.Solve(right, default, solution));
        Console.WriteLine(
            Invariant(
                $"| {name} | {mass.Size} | {prepare:0.0} | {solve:0.00} | {ours:0.0} | {peer:0.0} | {peer / ours:0.0} |"
            )
        );
    }

    private static double Best(Action action)
    {
        double best = double.PositiveInfinity;
        for (
            long first = Stopwatch.GetTimestamp(), runs = 0;
            runs < 3 || Stopwatch.GetElapsedTime(first).TotalSeconds < 0.3;
            runs++
        )
        {
            long began = Stopwatch.GetTimestamp();
            action();
            best = Math.Min(best, Stopwatch.GetElapsedTime(began).TotalMilliseconds);
        }

        return best;
    }
}
