namespace AdaptiveTimeStepping;

/// <summary>What became of an attempted step.</summary>
public enum StepOutcome
{
    /// <summary>The run advanced by it.</summary>
    Accepted,

    /// <summary>The controller rejected it.</summary>
    Rejected,

    /// <summary>A linear solve failed.</summary>
    SolveFailed,

    /// <summary>Newton's method did not converge, or an iterate left the domain of a coefficient.</summary>
    NonlinearFailed,
}
