namespace AdaptiveTimeStepping;

/// <summary>The result of a run. Once the run has ended, it is safe to read from several threads.</summary>
public class Solution
{
    internal Solution(ITrajectory trajectory) => Trajectory = trajectory;

    /// <summary>The time at which the run started.</summary>
    public double Start => Trajectory.Start;

    /// <summary>The time that the run reached.</summary>
    public double End => Trajectory.End;

    /// <summary>The output times reached or, if none were given, the start and the end of every step.</summary>
    public IReadOnlyList<double> Times => Trajectory.Times;

    /// <summary>Whether any time in the span can be read, and not only the <see cref="Times"/>.</summary>
    public bool IsDense => Trajectory.IsDense;

    /// <summary>The method used and the work done.</summary>
    public SolverStatistics Statistics => Trajectory.History.Statistics;

    /// <summary>
    /// The estimated time-integration error at the worst output, in the weighted norm in which the tolerances are 1.
    /// The default method estimates it, and so does <c>SolveAdaptive</c>, for space and time together and in its own
    /// norm. With a scheme or a controller of your choice it is null.
    /// </summary>
    public double? GlobalErrorEstimate => Trajectory.History.GlobalErrorEstimate;

    /// <summary>
    /// Whether that estimate is within the tolerances; null if there is none. It is false where rounding or growth puts
    /// them out of reach, and the accuracy reached is then the tolerances times the <see cref="GlobalErrorEstimate"/>.
    /// </summary>
    public bool? MeetsTolerance => GlobalErrorEstimate is { } error ? error <= 1 : null;

    /// <summary>Why the run is at <see cref="End"/>.</summary>
    public StopReason StopReason => Trajectory.History.StopReason;

    /// <summary>The events that occurred, in order.</summary>
    public IReadOnlyList<EventOccurrence> Events => Trajectory.Events;

    /// <summary>
    /// Every attempted step. It is empty if output times were given and <see cref="SolverOptions.KeepLog"/> was not
    /// set.
    /// </summary>
    public SolverLog Log => Trajectory.History.Log;

    /// <summary>What the run's controller gave as its <see cref="ControllerRun.Report"/>; null for most.</summary>
    public object? ControllerReport => Trajectory.History.Report;

    internal ITrajectory Trajectory { get; }

    /// <summary>
    /// Solves on from the state at <see cref="End"/>, and returns the new part. This solution stays as it is.
    /// </summary>
    /// <param name="end">The new end.</param>
    /// <param name="options">
    /// By default, those of this run; if they have output times, the new end is the only one. Any given replace them
    /// all, doses and events too.
    /// </param>
    public virtual Solution Continue(double end, SolverOptions? options = null)
    {
        if (!Trajectory.CanContinue || Trajectory.History.Continuation is not { } solveOn)
        {
            throw new NotSupportedException("Only a whole run can be continued, not one of its fields.");
        }

        return solveOn(end, options);
    }

    /// <summary>The unknowns at a time: any in the span, or one of the output times if those were given.</summary>
    public double[] StateAt(double t)
    {
        double[] state = new double[Trajectory.Size];
        Trajectory.Read(t, 0, state);
        return state;
    }

    /// <summary>The <see cref="SolverOptions.Outputs"/> at a time; the whole state if none were named.</summary>
    public double[] OutputsAt(double t)
    {
        // Probes prefer to read the solution by position, which knows the past of a boundary that has been switched.
        return Trajectory.Map?.FromSolution?.Invoke(this, t) ?? (Trajectory as Recorder)?.ReadOutputs(t) ?? StateAt(t);
    }

    /// <summary>One unknown at a time, at a cost that does not grow with the number of unknowns.</summary>
    public double ComponentAt(int index, double t)
    {
        double value = 0;
        Trajectory.Read(t, Require.InRange(index, 0, Trajectory.Size - 1), new Span<double>(ref value));
        return value;
    }

    /// <summary>One field of a coupled solution. Any other is its own only field.</summary>
    internal virtual Solution FieldAt(int index) =>
        index == 0 ? this : throw Require.OutOfRange("Field", index, "0, since the equation has one field");
}
