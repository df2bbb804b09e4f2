namespace AdaptiveTimeStepping;

/// <summary>
/// The Jacobian of one field on a mesh. Terms at quadrature points add straight to its entries, and lumped ones to sums
/// over the nodes.
/// </summary>
/// <param name="matrix">The result.</param>
/// <param name="byUnknown">Its own arrays.</param>
/// <param name="byNode">What the terms add to: the same entries, but sums with a place for every node.</param>
/// <param name="unknowns">The unknown of each node.</param>
internal sealed class MeshJacobian(LinearOperator matrix, MatrixArrays byUnknown, MatrixArrays byNode, NodeMap unknowns)
    : NodalJacobian([
        [byNode],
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
        return new(sparse, own, new SparseArrays(nodalSums, sparse, []), unknowns);
    }

    public override LinearOperator Gather()
    {
        Array.Clear(byUnknown.Sums);
        unknowns.Add(byNode.Sums, byUnknown.Sums);
        byUnknown.Finish();
        return matrix;
    }
}
