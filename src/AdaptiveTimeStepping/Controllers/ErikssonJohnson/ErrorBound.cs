namespace AdaptiveTimeStepping;

/// <summary>
/// What <see cref="ErikssonJohnsonController"/> knows of the time-stepping error after one accepted step, in the
/// problem's norm.
/// </summary>
public readonly record struct ErrorBound
{
    /// <summary>The time at the end of the step.</summary>
    public double Time { get; internal init; }

    /// <summary>The size of the step.</summary>
    public double StepSize { get; internal init; }

    /// <summary>The step's own term in the bound, which the controller holds at or below its tolerance.</summary>
    public double Estimate { get; internal init; }

    /// <summary>
    /// The a posteriori bound on the global error at <see cref="Time"/>: the largest estimate so far, times
    /// √(log(t/k) + 1).
    /// </summary>
    public double Bound { get; internal init; }
}
