namespace AdaptiveTimeStepping;

/// <summary>
/// The Jacobian of nonlinear terms. They add to blocks over all the nodes, one for each pair of fields, and a subclass
/// gathers those into a matrix over the unknowns.
/// </summary>
internal abstract class NodalJacobian
{
    protected NodalJacobian(Lattice lattice, int fields, NonlinearTerm[] terms)
    {
        Blocks = [.. Enumerable.Range(0, fields).Select(_ => new MatrixArrays?[fields])];
        foreach (NonlinearTerm term in terms.OrderByDescending(term => term.ReadsNeighbours))
        {
            int axes = term.ReadsNeighbours ? lattice.Dimensions : 0;
            foreach (Variable variable in term.Formula.Variables)
            {
                Blocks[term.Field][variable.Field] ??= new MatrixArrays(
                    new double[lattice.NodeCount],
                    VectorMath.Allocate(axes, lattice.NodeCount),
                    VectorMath.Allocate(axes, lattice.NodeCount)
                );
            }
        }
    }

    /// <summary>
    /// By the field of the equation, and then that of the variable; null where there is no dependence.
    /// </summary>
    public MatrixArrays?[][] Blocks { get; }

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
