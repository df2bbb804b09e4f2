namespace AdaptiveTimeStepping;

/// <summary>What elimination without pivoting found out about a matrix.</summary>
internal enum EliminationOutcome
{
    /// <summary>Factored: every column is diagonally dominant.</summary>
    Dominant,

    /// <summary>
    /// Factored: the pivots stayed positive and did not grow, as when the rows are dominant and the columns are not.
    /// </summary>
    DominantIfScaled,

    /// <summary>The pivots or multipliers span too many decades for the vector sweeps.</summary>
    TooWideForVectors,

    /// <summary>A pivot was not positive, grew, or was not finite.</summary>
    NeedsPivoting,

    /// <summary>A column became zero, which no pivoting can mend.</summary>
    Singular,
}
