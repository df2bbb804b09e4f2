namespace AdaptiveTimeStepping;

/// <summary>The least and the greatest value of each unknown.</summary>
internal interface IBounds
{
    /// <summary>
    /// The bounds at one of the user's times, infinite where there is none. They hold until the next call.
    /// </summary>
    (double[] Lower, double[] Upper) At(double time);
}
