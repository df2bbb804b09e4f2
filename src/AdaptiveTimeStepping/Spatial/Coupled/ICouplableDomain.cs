namespace AdaptiveTimeStepping;

/// <summary>
/// What a domain must add for several fields to be coupled on it. Its product matrices must be diagonal.
/// </summary>
internal interface ICouplableDomain : IFixedDomain
{
    /// <summary>Whether its equation by itself moves nothing between nodes.</summary>
    bool IsImmobile { get; }

    /// <summary>The room that <see cref="Neighbours"/> needs.</summary>
    int MostNeighbours { get; }

    /// <summary>Writes an unknown and those linked with it, in rising order, and returns their number.</summary>
    int Neighbours(int unknown, Span<int> result);

    /// <summary>
    /// The columns of a diffusion or a reaction for the nodes on a part of the boundary, negated, as another field that
    /// holds those nodes moves them to the right-hand side. This domain itself must hold no node.
    /// </summary>
    HeldLinks ColumnsOf(BoundaryPart part, bool isDiffusion);
}
