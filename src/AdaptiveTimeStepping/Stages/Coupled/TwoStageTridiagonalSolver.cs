using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// Solves the two stages of dG(1) directly when M and A are tridiagonal, by elimination with 2 × 2 blocks.
/// Like the scalar solver, it carries column sums in place of the diagonal.
/// </summary>
internal sealed class TwoStageTridiagonalSolver(ProblemRun problem, RadauRule rule) : ICoupledSystemSolver
{
    // A larger multiplier would lose too many digits without pivoting, so the iteration takes over.
    private const double MostMultiplier = 1e3;

    private readonly Factors[] _rows = new Factors[problem.Size];

    // The step size and the stamps of the four matrices that were last factored.
    private (double, long, long, long, long) _key;
    private StageIteration? _fallback;
    private bool _isFactored;

    public static bool Handles(ProblemRun problem, RadauRule rule)
    {
        if (rule.Stages != 2 || problem.LinearSolver is not TridiagonalSolver)
        {
            return false;
        }

        return IsPlain(problem.Mass(0)) && IsPlain(problem.Stiffness(0));
    }

    public void Solve(in TimeStep step, ReadOnlySpan<double> residuals, Span<double> increments)
    {
        FactorIfChanged(step);
        if (_isFactored)
        {
            problem.Work.LinearSolves++;
            Substitute(residuals, increments);
        }
        else
        {
            _fallback ??= new StageIteration(problem, rule);
            _fallback.Solve(step, residuals, increments);
        }
    }

    private static bool IsPlain(LinearOperator matrix) =>
        matrix is DiagonalOperator or TridiagonalOperator { IsPeriodic: false, Rows: null };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double, double) Flush(double p, double q) =>
        Math.Abs(p) + Math.Abs(q) < Subnormals.FlushLimit ? (0, 0) : (p, q);

    private void FactorIfChanged(in TimeStep step)
    {
        double early = step.At(rule.Points[0]);
        StampedOperator mass1 = problem.StampedMass(early);
        StampedOperator mass2 = problem.StampedMass(step.End);
        StampedOperator stiffness1 = problem.StampedStiffness(early);
        StampedOperator stiffness2 = problem.StampedStiffness(step.End);
        var key = (step.Size, mass1.Stamp, mass2.Stamp, stiffness1.Stamp, stiffness2.Stamp);
        if (key == _key)
        {
            return;
        }

        problem.Work.Factorizations++;
        _isFactored = Factor(1 / step.Size, new(mass1), new(mass2), new(stiffness1), new(stiffness2));
        _key = key;
    }

    /// <summary>Returns false if the matrix needs pivoting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Factor(double shift, Bands mass1, Bands mass2, Bands stiffness1, Bands stiffness2)
    {
        double[][] d = rule.Derivative;
        var scaled = new Block(shift * d[0][0], shift * d[0][1], shift * d[1][0], shift * d[1][1]);
        Block carried = default;
        for (int i = 0; i < _rows.Length; i++)
        {
            Block lower = scaled.Mix(mass1.Lower(i), mass2.Lower(i), stiffness1.Lower(i), stiffness2.Lower(i));
            Block upper = scaled.Mix(mass1.Upper(i), mass2.Upper(i), stiffness1.Upper(i), stiffness2.Upper(i));
            Block sums = scaled.Mix(mass1.Sums[i], mass2.Sums[i], stiffness1.Sums[i], stiffness2.Sums[i]) - carried;
            Block inverse = (sums - lower).Inverse();
            Block forward = lower * inverse;
            Block backward = inverse * upper;
            if (!(forward.Magnitude < MostMultiplier))
            {
                return false;
            }

            carried = sums * backward;
            _rows[i] = new Factors(inverse, forward, backward);
        }

        return true;
    }

    // (p, q) is the pair of values, one for each stage, that a row hands on to the next.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute(ReadOnlySpan<double> residuals, Span<double> increments)
    {
        int size = _rows.Length;
        double p = 0;
        double q = 0;
        for (int i = 0; i < size; i++)
        {
            (p, q) = Flush(residuals[i] - p, residuals[size + i] - q);
            (increments[i], increments[size + i]) = _rows[i].Inverse.Apply(p, q);
            (p, q) = _rows[i].Forward.Apply(p, q);
        }

        p = 0;
        q = 0;
        for (int i = size - 1; i >= 0; i--)
        {
            (p, q) = _rows[i].Backward.Apply(p, q);
            (p, q) = Flush(increments[i] - p, increments[size + i] - q);
            increments[i] = p;
            increments[size + i] = q;
        }
    }

    /// <summary>Reads a tridiagonal or a diagonal matrix alike.</summary>
    private readonly struct Bands
    {
        private readonly TridiagonalOperator? _band;

        public Bands(StampedOperator stamped)
        {
            _band = stamped.Matrix as TridiagonalOperator;
            Sums = _band?.ColumnSums ?? ((DiagonalOperator)stamped.Matrix).Entries;
        }

        public double[] Sums { get; }

        public double Lower(int i) => _band is null ? 0 : _band.Lower[i];

        public double Upper(int i) => _band is null ? 0 : _band.Upper[i];
    }

    /// <summary>The inverse of a row's pivot, and its multipliers in the two substitutions.</summary>
    [StructLayout(LayoutKind.Auto)]
    private readonly record struct Factors(Block Inverse, Block Forward, Block Backward);

    /// <summary>The matrix (A B; C D).</summary>
    [StructLayout(LayoutKind.Auto)]
    private readonly record struct Block(double A, double B, double C, double D)
    {
        public double Magnitude => Math.Abs(A) + Math.Abs(B) + Math.Abs(C) + Math.Abs(D);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Block operator -(Block x, Block y) => new(x.A - y.A, x.B - y.B, x.C - y.C, x.D - y.D);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Block operator *(Block x, Block y) =>
            new(
                (x.A * y.A) + (x.B * y.C),
                (x.A * y.B) + (x.B * y.D),
                (x.C * y.A) + (x.D * y.C),
                (x.C * y.B) + (x.D * y.D)
            );

        /// <summary>Each row times its stage's mass, plus that stage's stiffness on the diagonal.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Block Mix(double mass1, double mass2, double stiffness1, double stiffness2) =>
            new((A * mass1) + stiffness1, B * mass1, C * mass2, (D * mass2) + stiffness2);

        /// <summary>NaN if the determinant is zero or out of range.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Block Inverse()
        {
            double determinant = (A * D) - (B * C);
            double scale = double.IsNormal(determinant) ? 1 / determinant : double.NaN;
            return new Block(D * scale, -B * scale, -C * scale, A * scale);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double, double) Apply(double p, double q) => ((A * p) + (B * q), (C * p) + (D * q));
    }
}
