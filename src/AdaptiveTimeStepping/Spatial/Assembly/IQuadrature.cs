namespace AdaptiveTimeStepping;

/// <summary>
/// A rule that integrates over a region: its sites, and how samples s there enter the rows of the unknowns.
/// </summary>
internal interface IQuadrature
{
    ISites Sites { get; }

    /// <summary>The room that <see cref="AddProduct"/> needs.</summary>
    MatrixShape Shape { get; }

    /// <summary>Adds ∫ s φᵢ to each entry i.</summary>
    void AddLoad(Samples samples, Span<double> result);

    /// <summary>Adds ∫ s φᵢ φⱼ to each entry (i, j) of the matrix for a kind of integral.</summary>
    void AddProduct(Samples samples, IntegralKind kind, MatrixArrays matrix);
}
