namespace AdaptiveTimeStepping;

/// <summary>Why a run is where it is.</summary>
public enum StopReason
{
    /// <summary>It has not finished: it is under way, or it failed or was cancelled.</summary>
    Unfinished,

    /// <summary>It reached the end of its span.</summary>
    ReachedEnd,

    /// <summary>An event stopped it.</summary>
    Event,

    /// <summary>The solution stopped changing.</summary>
    SteadyState,
}
