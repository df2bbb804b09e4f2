namespace AdaptiveTimeStepping;

/// <summary>
/// How the output times bear on the steps. For steps of your own, use a <see cref="ManualStepController"/>.
/// </summary>
public enum SteppingMode
{
    /// <summary>Not at all: outputs are interpolated.</summary>
    Free,

    /// <summary>A step ends at every output time.</summary>
    Strict,

    /// <summary>At least one step ends in each interval between output times.</summary>
    Intermediate,
}
