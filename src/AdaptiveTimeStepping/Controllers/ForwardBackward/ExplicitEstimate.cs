namespace AdaptiveTimeStepping;

/// <summary>
/// The explicit steps whose mismatch a <see cref="ForwardBackwardController"/> holds to its tolerance.
/// </summary>
public enum ExplicitEstimate
{
    /// <summary>
    /// An explicit step forward, and the implicit scheme's formula read backward: Vabishchevich (3.10), or its
    /// second-order analogue.
    /// </summary>
    ForwardBackward,

    /// <summary>
    /// One explicit step against two halves: Vabishchevich (4.4). It acts as 4 times the tolerance at first order, and
    /// twice at second.
    /// </summary>
    StepDoubling,

    /// <summary>
    /// Vabishchevich (6.6) and (6.7), carried out as printed, for <see cref="CrankNicolson"/>. They apply A four times,
    /// so the steps shrink as the grid is refined, and their mismatch does not bound the scheme's error.
    /// </summary>
    SecondOrderRoundTrip,
}
