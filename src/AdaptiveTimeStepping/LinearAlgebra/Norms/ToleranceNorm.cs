namespace AdaptiveTimeStepping;

/// <summary>How the errors of the unknowns, each over its own tolerance, are combined into the one that must be at most 1.</summary>
public enum ToleranceNorm
{
    /// <summary>Their root mean square. The error at a single point can be several times its tolerance.</summary>
    RootMeanSquare,

    /// <summary>The largest of them, so that the tolerances hold at every point.</summary>
    Maximum,
}
