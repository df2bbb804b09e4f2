namespace AdaptiveTimeStepping;

/// <summary>Follows the global error of a run of BDF, exact minus computed.</summary>
internal interface IGlobalError
{
    /// <summary>The error of the newest state.</summary>
    double[] Newest { get; }

    /// <summary>Starts from the error that another route has left.</summary>
    void Inherit(double[] error);

    /// <summary>Follows a restart of the scheme, whose invented past state has the same error as the first.</summary>
    void Restart();

    /// <summary>Looks for growth at a time between two steps, if that is due.</summary>
    /// <returns>The longest step that would not damp it.</returns>
    double WatchForGrowth(double time);

    /// <summary>Advances over the step just accepted, and returns the norm at its end.</summary>
    double Advance(in TimeStep step);

    /// <summary>The norm at a fraction of that step, as the norm is now weighed.</summary>
    double At(double fraction, Span<double> scratch);
}
