using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>LU without fill, as a preconditioner. For a symmetric matrix it is incomplete Cholesky.</summary>
internal sealed class IncompleteFactors(int size) : ShiftedSolver
{
    // A pivot below this share of its diagonal entry has vanished.
    private const double LeastPivot = 1e-10;

    // The shares of itself that are added to the diagonal in turn. Faster growth takes fewer factorisations, but may
    // end on a larger boost, and so a weaker preconditioner.
    private const double FirstBoost = 0.01;
    private const double BoostGrowth = 4;
    private const double BoostLimit = 1e4;

    private readonly SparseSum _sum = new();

    // Where each row's diagonal entry is stored.
    private readonly int[] _diagonals = new int[size];

    // Where each column was last stored. A place before the row being factored means that this row lacks the column.
    private readonly int[] _places = new int[size];

    // L and U in the pattern of the matrix, with the inverses of the pivots on the diagonal.
    private double[] _factors = [];

    /// <summary>The matrix σM + A last prepared.</summary>
    public SparseOperator? Matrix { get; private set; }

    public override bool Prepare(double shift, LinearOperator mass, LinearOperator stiffness)
    {
        Matrix = _sum.Form([shift, 1], [mass, stiffness]);
        if (_factors.Length != Matrix.Entries.Length)
        {
            _factors = new double[Matrix.Entries.Length];
        }

        // Manteuffel's remedy for pivots that vanish or change sign: strengthen the diagonal until none does.
        for (double boost = 0; boost < BoostLimit; boost = Math.Max(BoostGrowth * boost, FirstBoost))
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
        ReadOnlySpan<int> starts = Matrix!.RowStarts;
        ReadOnlySpan<int> columns = Matrix.Columns;
        ReadOnlySpan<int> diagonals = _diagonals;
        double[] factors = _factors;
        for (int row = 0; row < diagonals.Length; row++)
        {
            double sum = rightHandSide[row];
            for (int k = starts[row]; k < diagonals[row]; k++)
            {
                sum -= factors[k] * solution[columns[k]];
            }

            solution[row] = Math.Abs(sum) < Subnormals.FlushLimit ? 0 : sum;
        }

        for (int row = diagonals.Length - 1; row >= 0; row--)
        {
            double sum = solution[row];
            for (int k = starts[row + 1] - 1; k > diagonals[row]; k--)
            {
                sum -= factors[k] * solution[columns[k]];
            }

            solution[row] = Math.Abs(sum) < Subnormals.FlushLimit ? 0 : sum * factors[diagonals[row]];
        }

        return LinearSolveResult.Direct;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFactor(SparseOperator matrix, double boost)
    {
        ReadOnlySpan<int> starts = matrix.RowStarts;
        ReadOnlySpan<int> columns = matrix.Columns;
        double[] factors = _factors;
        matrix.Values.CopyTo(factors);
        Array.Fill(_places, -1);
        for (int row = 0; row < size; row++)
        {
            int end = starts[row + 1];
            for (int k = starts[row]; k < end; k++)
            {
                _places[columns[k]] = k;
            }

            int diagonal = _places[row];
            _diagonals[row] = diagonal;
            double entry = factors[diagonal];
            factors[diagonal] += boost * (entry != 0 ? entry : matrix.LargestInRow(row));
            EliminateRow(starts, columns, starts[row], diagonal, factors);

            double inversePivot = 1 / factors[diagonal];
            factors[diagonal] = inversePivot;
            double shrinkage = entry * inversePivot;
            if (!double.IsFinite(inversePivot) || shrinkage is < 0 or > 1 / LeastPivot)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Eliminates the entries stored from <paramref name="first"/> to the diagonal, dropping fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EliminateRow(
        ReadOnlySpan<int> starts,
        ReadOnlySpan<int> columns,
        int first,
        int diagonal,
        double[] factors
    )
    {
        for (int k = first; k < diagonal; k++)
        {
            int above = columns[k];
            double multiplier = factors[k] * factors[_diagonals[above]];
            factors[k] = multiplier;
            for (int j = _diagonals[above] + 1; j < starts[above + 1]; j++)
            {
                int place = _places[columns[j]];
                if (place >= first)
                {
                    factors[place] -= multiplier * factors[j];
                }
            }
        }
    }
}
