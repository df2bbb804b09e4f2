namespace AdaptiveTimeStepping;

/// <summary>How an equation in space becomes a system on its grid. All are of second order.</summary>
public enum Discretization
{
    /// <summary>Vertex-centred finite volumes, with a diagonal mass matrix.</summary>
    FiniteVolumes,

    /// <summary>Linear finite elements with the consistent, tridiagonal mass matrix.</summary>
    FiniteElements,

    /// <summary>
    /// Linear finite elements with each row of the mass and reaction matrices summed onto the diagonal.
    /// </summary>
    LumpedFiniteElements,
}
