namespace AdaptiveTimeStepping;

/// <summary>How initial data and doses become values at the nodes.</summary>
public enum InitialSampling
{
    /// <summary>Each node takes the value at its own position.</summary>
    AtNodes,

    /// <summary>
    /// Each node takes the mean over its share of the cells around it, weighted by a capacity that does not change with
    /// time. Data with a jump or a kink then keep their content and the second order, wherever that lies.
    /// </summary>
    CellAverages,
}
