namespace AdaptiveTimeStepping;

/// <summary>
/// The arrays of a matrix that is being filled. Only the domain that made it knows how they are indexed.
/// </summary>
/// <param name="sums">The row or column sums, which are kept in place of the diagonal.</param>
/// <param name="lower">For each axis, the entries below the diagonal.</param>
/// <param name="upper">For each axis, those above it: the same arrays if the matrix is symmetric.</param>
internal class MatrixArrays(double[] sums, double[][] lower, double[][] upper) : IEntrySink
{
    /// <summary>Adding to one of these, and to nothing else, adds to the diagonal.</summary>
    public double[] Sums => sums;

    public double[][] Lower => lower;

    public double[][] Upper => upper;

    public bool IsSymmetric => lower.Length == 0 || lower[0] == upper[0];

    /// <summary>Adds to one entry, for which the matrix must have room. By default it is that of a line.</summary>
    public virtual void Add(int row, int column, double value)
    {
        sums[column] += value;
        bool isBelow = row == column + 1 || (row == 0 && column > 1);
        if (isBelow)
        {
            lower[0][column] += value;
        }
        else if (row != column && !IsSymmetric)
        {
            upper[0][row] += value;
        }
    }

    /// <summary>Makes the matrix hold all that has been added.</summary>
    public virtual void Finish() { }

    public virtual void Clear()
    {
        Array.Clear(sums);
        for (int axis = 0; axis < lower.Length; axis++)
        {
            Array.Clear(lower[axis]);
            if (!IsSymmetric)
            {
                Array.Clear(upper[axis]);
            }
        }
    }
}
