namespace AdaptiveTimeStepping;

/// <summary>
/// The Jacobian of one field on a mesh. Terms at quadrature points add straight to its entries, and lumped ones to sums
/// over the nodes.
/// </summary>
internal sealed class MeshJacobian(LinearOperator matrix, MatrixArrays arrays, MatrixArrays block, NodeMap unknowns)
    : NodalJacobian([
        [block],
    ])
{
    public static MeshJacobian For(ElementSet domain, NodeMap unknowns, bool isDiagonal)
    {
        double[] nodalSums = new double[domain.Space.NodeCount];
        if (isDiagonal)
        {
            var diagonal = new DiagonalOperator(domain.Count);
            return new(
                diagonal,
                new MatrixArrays(diagonal.Entries, [], []),
                new MatrixArrays(nodalSums, [], []),
                unknowns
            );
        }

        (SparseOperator sparse, SparseArrays own) = domain.Pattern.CreateMatrix(isSymmetric: false);
        return new(sparse, own, new SparseArrays(nodalSums, sparse.Entries, []), unknowns);
    }

    public override LinearOperator Gather()
    {
        Array.Clear(arrays.Sums);
        unknowns.Add(block.Sums, arrays.Sums);
        arrays.Finish();
        return matrix;
    }
}
