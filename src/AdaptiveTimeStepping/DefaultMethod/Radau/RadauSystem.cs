using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Stages = System.Runtime.Intrinsics.Vector256<double>;

namespace AdaptiveTimeStepping;

/// <summary>
/// Solves M Σⱼ Dᵢⱼ Zⱼ/τ + Aᵢ Zᵢ = Rᵢ for the four stages of a step, when M is constant and both matrices are
/// tridiagonal. It eliminates with 4 × 4 blocks, and keeps the stages of each unknown together in one vector.
/// </summary>
/// <remarks>Like the scalar solver, it carries column sums in place of the diagonal.</remarks>
internal sealed class RadauSystem(ProblemRun problem, StageStiffness stiffness)
{
    // A larger multiplier would lose too many digits without pivoting.
    private const double MostMultiplier = 1e3;

    private readonly StageBlock _derivative = StageBlock.FromRows(RadauStep.Rule.Derivative);
    private readonly TridiagonalOperator _mass = StageStiffness.AsTridiagonal(problem.Mass(0));
    private readonly bool _isLumped = IsDiagonal(problem.Mass(0));

    // For each unknown: the inverse of its pivot, and its multipliers in the two substitutions.
    private readonly StageBlock[] _inverses = new StageBlock[problem.Size];
    private readonly StageBlock[] _forward = new StageBlock[problem.Size];
    private readonly StageBlock[] _backward = new StageBlock[problem.Size];

    // The step size of the factors, or 0 if there are none.
    private double _size;

    /// <summary>Whether the matrices have the form that it needs.</summary>
    public static bool Handles(ProblemRun problem)
    {
        LinearProblem data = problem.Problem;
        if (data.Mass.Dependence != TimeDependence.Constant || data.Stiffness.Dependence == TimeDependence.General)
        {
            return false;
        }

        bool isStiffnessPlain = data.Stiffness.Terms.All(term => StageStiffness.IsPlain(term.Matrix));
        return isStiffnessPlain && StageStiffness.IsPlain(problem.Mass(0)) && problem.HasCheapSolves;
    }

    /// <summary>Reads A in a step and factors its matrix. It returns false if that needs pivoting.</summary>
    public bool Prepare(in TimeStep step)
    {
        bool hasChanged = stiffness.MoveTo(step);
        if (hasChanged || step.Size != _size)
        {
            problem.Work.Factorizations++;
            _size = Eliminate(1 / step.Size) ? step.Size : 0;
        }

        return _size > 0;
    }

    /// <summary>Replaces R by Z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<Stages> values)
    {
        problem.Work.LinearSolves++;
        Stages carried = Stages.Zero;
        for (int i = 0; i < values.Length; i++)
        {
            Stages reduced = values[i] - carried;
            values[i] = _inverses[i] * reduced;
            carried = _forward[i] * reduced;
        }

        carried = Stages.Zero;
        for (int i = values.Length - 1; i >= 0; i--)
        {
            carried = values[i] - (_backward[i] * carried);
            values[i] = Subnormals.Flush(carried);
        }
    }

    private static bool IsDiagonal(LinearOperator matrix) =>
        matrix is not TridiagonalOperator bands || bands.Lower.Concat(bands.Upper).All(entry => entry == 0);

    private bool Eliminate(double shift)
    {
        if (_isLumped)
        {
            EliminateLumped(shift);
        }
        else
        {
            EliminateConsistent(shift);
        }

        Stages largest = Stages.Zero;
        foreach (ref readonly StageBlock multiplier in _forward.AsSpan())
        {
            largest = Vector256.Max(largest, multiplier.RowMagnitudes());
        }

        return Vector256.LessThanAll(largest, Vector256.Create(MostMultiplier));
    }

    // With a diagonal M, the blocks off the diagonal are diagonal themselves.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EliminateLumped(double shift)
    {
        StageBlock carried = default;
        for (int i = 0; i < _inverses.Length; i++)
        {
            Stages lower = stiffness.Lower[i];
            StageBlock sums = _derivative.Mix(shift * _mass.ColumnSums[i], stiffness.ColumnSums[i]) - carried;
            StageBlock inverse = sums.PlusDiagonal(-lower).Inverse();
            _inverses[i] = inverse;
            _forward[i] = inverse.ScaleRows(lower);
            StageBlock backward = inverse.ScaleColumns(stiffness.Upper[i]);
            _backward[i] = backward;
            carried = sums * backward;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EliminateConsistent(double shift)
    {
        StageBlock carried = default;
        for (int i = 0; i < _inverses.Length; i++)
        {
            StageBlock lower = _derivative.Mix(shift * _mass.Lower[i], stiffness.Lower[i]);
            StageBlock sums = _derivative.Mix(shift * _mass.ColumnSums[i], stiffness.ColumnSums[i]) - carried;
            StageBlock inverse = (sums - lower).Inverse();
            _inverses[i] = inverse;
            _forward[i] = lower * inverse;
            StageBlock backward = inverse * _derivative.Mix(shift * _mass.Upper[i], stiffness.Upper[i]);
            _backward[i] = backward;
            carried = sums * backward;
        }
    }
}
