namespace AdaptiveTimeStepping;

/// <summary>
/// The Jacobian of nonlinear terms. They add to blocks over all the nodes, one for each pair of fields, and a subclass
/// gathers those into a matrix over the unknowns.
/// </summary>
internal abstract class NodalJacobian(MatrixArrays?[][] blocks)
{
    /// <summary>
    /// By the field of the equation, and then that of the variable; null where there is no dependence.
    /// </summary>
    public MatrixArrays?[][] Blocks { get; } = blocks;

    public void Clear()
    {
        foreach (MatrixArrays?[] row in Blocks)
        {
            foreach (MatrixArrays? block in row)
            {
                block?.Clear();
            }
        }
    }

    /// <summary>The matrix, which holds until the next call. The blocks may be overwritten.</summary>
    public abstract LinearOperator Gather();
}
