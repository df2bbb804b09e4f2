namespace AdaptiveTimeStepping;

/// <summary>One end of the grid, or one side of a contact or an interface.</summary>
public enum Side
{
    /// <summary>Toward smaller x.</summary>
    Left,

    /// <summary>Toward larger x.</summary>
    Right,
}
