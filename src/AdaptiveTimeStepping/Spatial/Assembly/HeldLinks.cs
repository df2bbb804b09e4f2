namespace AdaptiveTimeStepping;

/// <summary>The links through which the values of a held part of the boundary enter the rows of unknowns.</summary>
/// <param name="HeldNodes">The held node of each link.</param>
/// <param name="Rows">The row that each link enters; −1 for none.</param>
/// <param name="Sites">Where the conductivity and the velocity of each link are sampled.</param>
/// <param name="Shapes">The conductance of each link for a conductivity of 1.</param>
/// <param name="Areas">The flow along each link, away from its held node, for a velocity of 1.</param>
internal sealed record HeldLinks(ISites HeldNodes, int[] Rows, ISites Sites, double[] Shapes, double[] Areas)
{
    /// <summary>What a link brings to its row for a held value of 1.</summary>
    public double Weight(int link, double conductivity, double velocity) =>
        CellFlux.Fitted(Shapes[link] * conductivity, Areas[link] * velocity).Forward;
}
