using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;

namespace AdaptiveTimeStepping.Benchmarks;

/// <summary>
/// Our solve, and factor plus solve, beside LAPACK's: dpt* if the matrix is symmetric, dgt* if not. Ratio is how many
/// times faster ours is.
/// </summary>
/// <remarks>LAPACK works in place, so its times include copying the inputs that it destroys.</remarks>
[Config(typeof(ShortInProcess))]
[CategoriesColumn]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory, BenchmarkLogicalGroupRule.ByParams)]
public class TridiagonalBenchmarks
{
    private double[] _lower = [];
    private double[] _diagonal = [];
    private double[] _upper = [];
    private double[] _smooth = [];
    private double[] _spike = [];
    private double[] _x = [];
    private LinearOperator _mass = null!;
    private LinearOperator _stiffness = null!;
    private ShiftedSolver _solver = null!;

    // LAPACK's factors, under its own names.
    private double[] _dl = [];
    private double[] _d = [];
    private double[] _du = [];
    private double[] _du2 = [];
    private int[] _pivots = [];

    [Params(1_000, 10_000, 1_000_000)]
    public int Rows { get; set; }

    [Params(true, false)]
    public bool Symmetric { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        Lapack.RequireInstalled();

        // I + τA at τ/h² = 10. The multipliers exceed 1/2, so an unflushed tail would stick at the smallest subnormal.
        _lower = [.. Enumerable.Repeat(-10.0, Rows - 1)];
        _upper = [.. Enumerable.Repeat(Symmetric ? -10.0 : -9.0, Rows - 1)];
        _diagonal = [.. Enumerable.Repeat(1 - _lower[0] - _upper[0], Rows)];
        _smooth = [.. Enumerable.Range(0, Rows).Select(i => 2 + Math.Sin(7.0 * i / Rows))];
        _spike = new double[Rows];
        _spike[Rows / 2] = 1;
        _x = new double[Rows];
        _dl = new double[Rows];
        _d = new double[Rows];
        _du = new double[Rows];
        _du2 = new double[Rows];
        _pivots = new int[Rows];
        _mass = DiagonalOperator.Identity(Rows);
        _stiffness = new TridiagonalOperator(_lower, [.. _diagonal.Select(d => d - 1)], _upper);
        _solver = new TridiagonalSolver().Create(_mass, _stiffness, new InnerProduct());

        FactorAndSolve();
        double[] ours = [.. _x];
        int info = LapackFactorAndSolve();
        bool agree = ours.Zip(_x).All(pair => Math.Abs(pair.First - pair.Second) < 1e-12);
        if (info != 0 || !agree)
        {
            throw new InvalidOperationException("The two solvers disagree.");
        }
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("Solve")]
    public void Solve() => _solver.Solve(_smooth, default, _x);

    [Benchmark]
    [BenchmarkCategory("Solve")]
    public void SolveRough() => _solver.Solve(_spike, default, _x);

    [Benchmark]
    [BenchmarkCategory("Solve")]
    public int LapackSolve()
    {
        _smooth.CopyTo(_x, 0);
        int info;
        if (Symmetric)
        {
            Lapack.Dpttrs(Rows, 1, _d, _dl, _x, Rows, out info);
        }
        else
        {
            Lapack.Dgttrs((byte)'N', Rows, 1, _dl, _d, _du, _du2, _pivots, _x, Rows, out info, 1);
        }

        return info;
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("Factor")]
    public void FactorAndSolve()
    {
        _solver.Prepare(1, _mass, _stiffness);
        Solve();
    }

    [Benchmark]
    [BenchmarkCategory("Factor")]
    public int LapackFactorAndSolve()
    {
        _lower.CopyTo(_dl, 0);
        _diagonal.CopyTo(_d, 0);
        int info;
        if (Symmetric)
        {
            Lapack.Dpttrf(Rows, _d, _dl, out info);
        }
        else
        {
            _upper.CopyTo(_du, 0);
            Lapack.Dgttrf(Rows, _dl, _d, _du, _du2, _pivots, out info);
        }

        return info | LapackSolve();
    }

    private sealed class ShortInProcess : ManualConfig
    {
        public ShortInProcess() =>
            AddJob(
                Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance)
                    .WithEvaluateOverhead(false)
                    .WithUnrollFactor(1)
                    .WithIterationTime(TimeInterval.FromMilliseconds(20))
                    .WithWarmupCount(2)
                    .WithIterationCount(15)
            );
    }
}
