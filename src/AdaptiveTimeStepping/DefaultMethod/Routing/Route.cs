namespace AdaptiveTimeStepping;

/// <summary>The methods among which <see cref="RoutingPolicy"/> chooses.</summary>
internal enum Route
{
    /// <summary>See <see cref="ExponentialRun"/>.</summary>
    Exponential,

    /// <summary>See <see cref="ReducedBasisRun"/>.</summary>
    ReducedBasis,

    /// <summary>See <see cref="BudgetedBdfRun"/>.</summary>
    Bdf,

    /// <summary>See <see cref="RadauRun"/>.</summary>
    Radau,
}
