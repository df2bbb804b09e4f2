using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>LU without fill, as a preconditioner. For a symmetric matrix it is the incomplete Cholesky factorisation.</summary>
internal sealed class IncompleteFactors(int size) : ShiftedSolver
{
    private const double LeastPivot = 1e-10;

    private readonly SparseSum _sum = new();
    private readonly int[] _diagonals = new int[size];
    private readonly int[] _places = new int[size];
    private double[] _factors = [];

    /// <summary>The matrix σM + A last prepared.</summary>
    public SparseOperator? Matrix { get; private set; }

    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        Matrix = _sum.Form([shift, 1], [mass, stiffness]);
        _factors = _factors.Length == Matrix.Entries.Length ? _factors : new double[Matrix.Entries.Length];

        // Manteuffel's remedy for pivots that vanish or change sign: strengthen the diagonal until none does.
        for (double boost = 0; boost < 1e4; boost = Math.Max(4 * boost, 0.01))
        {
            if (TryFactor(Matrix, boost))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override LinearSolveResult Solve(
        ReadOnlySpan<double> rightHandSide,
        in LinearSolveGoal goal,
        Span<double> solution
    )
    {
        ReadOnlySpan<int> starts = Matrix!.RowStarts,
            columns = Matrix.Columns,
            diagonals = _diagonals;
        double[] factors = _factors;
        for (int row = 0; row < diagonals.Length; row++)
        {
            double sum = rightHandSide[row];
            for (int k = starts[row]; k < diagonals[row]; k++)
            {
                sum -= factors[k] * solution[columns[k]];
            }

            solution[row] = Math.Abs(sum) < 1e-290 ? 0 : sum;
        }

        for (int row = diagonals.Length - 1; row >= 0; row--)
        {
            double sum = solution[row];
            for (int k = starts[row + 1] - 1; k > diagonals[row]; k--)
            {
                sum -= factors[k] * solution[columns[k]];
            }

            solution[row] = Math.Abs(sum) < 1e-290 ? 0 : sum * factors[diagonals[row]];
        }

        return LinearSolveResult.Direct;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFactor(SparseOperator matrix, double boost)
    {
        ReadOnlySpan<int> starts = matrix.RowStarts,
            columns = matrix.Columns;
        double[] factors = _factors;
        matrix.Values.CopyTo(factors);
        Array.Fill(_places, -1);
        for (int row = 0; row < size; row++)
        {
            int first = starts[row],
                end = starts[row + 1];
            for (int k = first; k < end; k++)
            {
                _places[columns[k]] = k;
            }

            int diagonal = _diagonals[row] = _places[row];
            double entry = factors[diagonal];
            factors[diagonal] += boost * (entry != 0 ? entry : VectorMath.MaxMagnitude(matrix.Values[first..end]));
            for (int k = first; k < diagonal; k++)
            {
                int above = columns[k];
                double multiplier = factors[k] *= factors[_diagonals[above]];
                for (int j = _diagonals[above] + 1; j < starts[above + 1]; j++)
                {
                    if (_places[columns[j]] is var place && place >= first)
                    {
                        factors[place] -= multiplier * factors[j];
                    }
                }
            }

            factors[diagonal] = 1 / factors[diagonal];
            if (!double.IsFinite(factors[diagonal]) || entry * factors[diagonal] is < 0 or > 1 / LeastPivot)
            {
                return false;
            }
        }

        return true;
    }
}
