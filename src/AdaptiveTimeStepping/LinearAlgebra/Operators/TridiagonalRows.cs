namespace AdaptiveTimeStepping;

/// <summary>
/// The diagonal and the row sums of a tridiagonal matrix. Unlike its column sums, they do not mix the scales of
/// different equations.
/// </summary>
internal sealed class TridiagonalRows(double[] diagonal, double[] sums)
{
    public TridiagonalRows(int size)
        : this(new double[size], new double[size]) { }

    public double[] Diagonal => diagonal;

    public double[] Sums => sums;

    /// <summary>Whether a matrix keeps these, because its column sums cannot stand for its diagonal.</summary>
    public static bool AreKeptBy(LinearOperator matrix) => matrix is TridiagonalOperator { Rows: not null };

    /// <summary>Those of a diagonal or tridiagonal matrix: its own if it has them, and otherwise new ones.</summary>
    public static TridiagonalRows Of(LinearOperator matrix)
    {
        TridiagonalRows? workspace = null;
        return Of(matrix, ref workspace);
    }

    /// <summary>The same, in a workspace that is made when it is first needed.</summary>
    public static TridiagonalRows Of(LinearOperator matrix, ref TridiagonalRows? workspace)
    {
        if (matrix is TridiagonalOperator { Rows: { } own })
        {
            return own;
        }

        workspace ??= new TridiagonalRows(matrix.Size);
        if (matrix is TridiagonalOperator band)
        {
            for (int i = 0; i < band.Size; i++)
            {
                workspace.Diagonal[i] = band.DiagonalAt(i);
                workspace.Sums[i] = band.RowSumAt(i);
            }
        }
        else
        {
            ReadOnlySpan<double> entries = ((DiagonalOperator)matrix).Diagonal;
            entries.CopyTo(workspace.Diagonal);
            entries.CopyTo(workspace.Sums);
        }

        return workspace;
    }
}
