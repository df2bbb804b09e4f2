namespace AdaptiveTimeStepping;

/// <summary>One integral of M or A on a domain, with its data sampled.</summary>
internal interface IMatrixPart
{
    MatrixShape Shape { get; }

    /// <summary>
    /// Adds itself as constant matrices times functions of time if it can, and else as a general part.
    /// </summary>
    void AddTo(OperatorBuilder target);

    /// <summary>Adds its entries at one time. It allocates nothing, and several threads may call it at once.</summary>
    void AddAt(double t, MatrixArrays matrix);
}
