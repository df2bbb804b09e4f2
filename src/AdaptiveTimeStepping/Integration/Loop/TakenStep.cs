namespace AdaptiveTimeStepping;

/// <summary>An accepted step, placed in the user's time.</summary>
/// <param name="Origin">The time from which <paramref name="Step"/> counts.</param>
/// <param name="Step">The step.</param>
/// <param name="EndTime">The time at its end, exact if that is a stop.</param>
/// <param name="Reached">The fraction of the step that stands; less than 1 if an event cut it short.</param>
internal readonly record struct TakenStep(double Origin, TimeStep Step, double EndTime, double Reached = 1)
{
    /// <summary>Whether it ends at a breakpoint, to which a time belongs that only rounding puts past it.</summary>
    public bool EndsSegment { get; init; }

    /// <summary>Compares in the step's own time, where steps below the spacing of the user's times are still distinct.</summary>
    public bool EndsBefore(double time) =>
        Step.End < time - Origin && !(EndsSegment && time - EndTime <= Timeline.Rounding(EndTime));

    public double FractionAt(double time) =>
        time - Origin >= Step.End ? Reached : Math.Max((time - Origin - Step.Start) / Step.Size, 0);
}
