namespace AdaptiveTimeStepping;

/// <summary>Some unknowns, and the kind of matrix that can couple them.</summary>
internal interface IMatrixSpace
{
    /// <summary>The number of unknowns.</summary>
    int Count { get; }

    /// <summary>A zero matrix with room for the transport, and the arrays through which to fill it.</summary>
    (LinearOperator Matrix, MatrixArrays Arrays) CreateMatrix(bool isSymmetric);
}
