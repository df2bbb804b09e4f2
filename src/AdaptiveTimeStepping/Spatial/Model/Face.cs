namespace AdaptiveTimeStepping;

/// <summary>A side of a rectangle or a box.</summary>
public enum Face
{
    /// <summary>At the least x.</summary>
    Left,

    /// <summary>At the greatest x.</summary>
    Right,

    /// <summary>At the least y.</summary>
    Bottom,

    /// <summary>At the greatest y.</summary>
    Top,

    /// <summary>At the least z.</summary>
    Back,

    /// <summary>At the greatest z.</summary>
    Front,
}
