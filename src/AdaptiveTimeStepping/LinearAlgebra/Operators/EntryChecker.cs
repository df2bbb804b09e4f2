using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Checks the entries that a user's operator writes, on their way to a sink of ours.</summary>
internal sealed class EntryChecker(IEntrySink target) : IEntrySink
{
    // As a share of the largest entry in the row. It is ten times the rounding of single precision.
    private const double MostAsymmetry = 1e-6;

    private LinearOperator? _matrix;

    /// <summary>
    /// Our own operators are checked when they are made. If a sum of them overflows, the solver reports that.
    /// </summary>
    public static bool IsNeededFor(LinearOperator matrix) =>
        matrix is not (DiagonalOperator or TridiagonalOperator or StencilOperator or SparseOperator);

    /// <summary>Refuses a sum whose terms all claim to be symmetric, if it is not.</summary>
    /// <remarks>A Cholesky factorisation reads only one triangle, and would go wrong with no other sign.</remarks>
    public static void CheckSymmetry(SparseOperator sum, LinearOperator claimant)
    {
        for (int row = 0; row < sum.Size; row++)
        {
            for (int k = sum.RowStarts[row]; k < sum.RowStarts[row + 1]; k++)
            {
                int column = sum.Columns[k];
                int mirror = sum.IndexOf(column, row);
                double gap = Math.Abs(sum.Values[k] - (mirror >= 0 ? sum.Values[mirror] : 0));
                if (gap > 0 && gap > MostAsymmetry * sum.LargestInRow(row))
                {
                    throw new ArgumentException(
                        Invariant($"{claimant.GetType().Name} is declared symmetric, but entry ({row}, {column}) ")
                            + Invariant($"differs from entry ({column}, {row}). ")
                            + "Write both triangles, or leave IsSymmetric false."
                    );
                }
            }
        }
    }

    /// <summary>Writes the entries of <paramref name="matrix"/> to the target.</summary>
    public void Write(LinearOperator matrix)
    {
        _matrix = matrix;
        matrix.WriteEntries(IsNeededFor(matrix) ? this : target);
    }

    public void Add(int row, int column, double value)
    {
        int size = _matrix!.Size;
        if ((uint)row >= size || (uint)column >= size)
        {
            throw BadEntry(row, column, value, Invariant($"rows and columns must be from 0 to {size - 1}"));
        }

        if (!double.IsFinite(value))
        {
            throw BadEntry(row, column, value, "entries must be finite");
        }

        target.Add(row, column, value);
    }

    private ArgumentException BadEntry(int row, int column, double value, string rule) =>
        new(Invariant($"{_matrix!.GetType().Name}.WriteEntries gave {value} for entry ({row}, {column}), but {rule}."));
}
