namespace AdaptiveTimeStepping;

/// <summary>What a <see cref="Boundary"/> prescribes.</summary>
internal enum BoundaryKind
{
    Dirichlet,
    Flux,
    Robin,
    Outflow,
    Periodic,
}
