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

    /// <summary>A block for each pair of fields that some terms tie.</summary>
    /// <param name="fields">The number of fields.</param>
    /// <param name="terms">The terms.</param>
    /// <param name="isWide">Whether a term needs more than a diagonal.</param>
    /// <param name="create">Makes a block that is wide, or one that is not.</param>
    public static MatrixArrays?[][] CreateBlocks(
        int fields,
        NonlinearTerm[] terms,
        Func<NonlinearTerm, bool> isWide,
        Func<bool, MatrixArrays> create
    )
    {
        MatrixArrays?[][] blocks = [.. Enumerable.Range(0, fields).Select(_ => new MatrixArrays?[fields])];
        foreach (NonlinearTerm term in terms.OrderByDescending(isWide))
        {
            foreach (Variable variable in term.Formula.Variables)
            {
                blocks[term.Field][variable.Field] ??= create(isWide(term));
            }
        }

        return blocks;
    }

    public virtual void Clear()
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
