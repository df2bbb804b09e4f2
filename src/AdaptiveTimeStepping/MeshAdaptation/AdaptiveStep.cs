namespace AdaptiveTimeStepping;

/// <summary>
/// One accepted step of a run that adapts its mesh. The estimates are in the L₂ norm, like the tolerance.
/// </summary>
public readonly record struct AdaptiveStep
{
    /// <summary>The time at the end of the step.</summary>
    public double Time { get; internal init; }

    /// <summary>The size of the step.</summary>
    public double StepSize { get; internal init; }

    /// <summary>The order in time.</summary>
    public int Order { get; internal init; }

    /// <summary>The number of nodes in its mesh, both ends included.</summary>
    public int NodeCount { get; internal init; }

    /// <summary>The estimate of the error that is due to the mesh.</summary>
    public double SpaceError { get; internal init; }

    /// <summary>The estimate of the error that is due to the step size.</summary>
    public double TimeError { get; internal init; }
}
