namespace AdaptiveTimeStepping;

/// <summary>
/// The arrays of a matrix that is being filled. Only the domain that made it knows how they are indexed.
/// </summary>
/// <param name="sums">The row or column sums, which are kept in place of the diagonal.</param>
/// <param name="lower">For each axis, the entries below the diagonal.</param>
/// <param name="upper">For each axis, those above it: the same arrays if the matrix is symmetric.</param>
internal class MatrixArrays(double[] sums, double[][] lower, double[][] upper)
{
    /// <summary>Adding to one of these, and to nothing else, adds to the diagonal.</summary>
    public double[] Sums => sums;

    public double[][] Lower => lower;

    public double[][] Upper => upper;

    public bool IsSymmetric => lower.Length == 0 || lower[0] == upper[0];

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
