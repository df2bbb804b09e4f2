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

    public double StartTime => Origin + Step.Start;

    public bool IsCut => Reached < 1;

    /// <summary>The user's time at a fraction of the step.</summary>
    public double TimeAt(double fraction) => fraction == 1 ? EndTime : Math.Min(Origin + Step.At(fraction), EndTime);

    /// <summary>The part of the step up to a fraction. Its size, to which fractions refer, stays the same.</summary>
    public TakenStep CutAt(double fraction)
    {
        if (fraction == 1)
        {
            return this;
        }

        double time = TimeAt(fraction);
        return new TakenStep(Origin, Step with { End = time - Origin }, time, fraction);
    }

    /// <summary>Compares by the step's own clock, where steps below the spacing of the user's times differ.</summary>
    public bool EndsBefore(double time)
    {
        bool belongsToBreakpoint = EndsSegment && time - EndTime <= Timeline.Rounding(EndTime);
        return Step.End < time - Origin && !belongsToBreakpoint;
    }

    public double FractionAt(double time) =>
        time - Origin >= Step.End ? Reached : Math.Max((time - Origin - Step.Start) / Step.Size, 0);
}
