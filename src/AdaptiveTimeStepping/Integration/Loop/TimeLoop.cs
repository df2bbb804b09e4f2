namespace AdaptiveTimeStepping;

/// <summary>
/// The one loop. Every run, on a fixed mesh or a changing one, advances by <see cref="StepToward"/>. The loop owns the
/// stops, doses, events, outputs, progress and failures, and leaves the mathematics to an <see cref="Integrator"/>.
/// </summary>
internal sealed class TimeLoop
{
    // The least share of the span between two reports of progress.
    private const double ProgressInterval = 0.001;

    private readonly Integrator _integrator;
    private readonly Timeline _timeline;
    private readonly SolverOptions _options;
    private readonly Recorder _recorder;
    private readonly RunHistory _history;
    private readonly StepAttempts _attempts;
    private readonly DoseSchedule _doses;
    private readonly EventWatch _events;
    private double _reportedFraction;
    private bool _needsRestart = true;
    private bool _isAbandoned;

    /// <summary>Checks the doses and events, and records the state at the start.</summary>
    /// <param name="integrator">What to advance.</param>
    /// <param name="timeline">The span and its stops.</param>
    /// <param name="options">The doses, events and limits.</param>
    /// <param name="recorder">What keeps the results.</param>
    /// <param name="solution">The user's view of the recorder, which a failure hands out.</param>
    public TimeLoop(
        Integrator integrator,
        Timeline timeline,
        SolverOptions options,
        Recorder recorder,
        Solution solution
    )
    {
        _integrator = integrator;
        _timeline = timeline;
        _options = options;
        _recorder = recorder;
        _history = recorder.History;
        _attempts = new StepAttempts(integrator, options, _history);
        _doses = new DoseSchedule(options.Doses ?? [], recorder.End, integrator);
        _events = new EventWatch(options, integrator, _history, timeline);
        Solution = solution;
        RememberState();
        recorder.Restart(integrator.State, integrator.Nodes);
    }

    public Solution Solution { get; }

    /// <summary>What ends the run at a steady state, if the options ask for that.</summary>
    public SteadyState? SteadyState { get; init; }

    /// <summary>What saves the run, if the options ask for that.</summary>
    public CheckpointKeeper? Checkpoints { get; init; }

    /// <summary>The time reached.</summary>
    public double Time => _recorder.End;

    public bool IsFinished => _history.StopReason != StopReason.Unfinished;

    /// <summary>The last step, as long as the integrator's state is still the one at its end.</summary>
    public TakenStep? LastStep { get; private set; }

    /// <summary>Takes one step that does not pass <paramref name="target"/>.</summary>
    /// <returns>False if the run has finished or is at the target already.</returns>
    public bool StepToward(double target)
    {
        if (IsFinished || HasReached(target))
        {
            return false;
        }

        if (_isAbandoned)
        {
            const string Message = "The run has failed, been cancelled or been disposed, and cannot go on.";
            throw new InvalidOperationException(Message);
        }

        try
        {
            Advance(Math.Min(target, _timeline.OutputStop(Time)));
            _integrator.InnerProduct.Agree();
            return true;
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            throw Fail(exception);
        }
    }

    /// <summary>Makes the next step start afresh, since the data may have changed.</summary>
    public void RequestRestart() => _needsRestart = true;

    /// <summary>Learns that the state has been changed since the last step.</summary>
    public void NoteStateChanged()
    {
        _needsRestart = true;
        LastStep = null;
        AnnounceStateChange();
    }

    /// <summary>Refuses all further steps.</summary>
    public void Abandon() => _isAbandoned = true;

    /// <summary>Ends the run, and returns the exception that hands the caller the solution so far.</summary>
    public Exception Fail(Exception cause)
    {
        _integrator.InnerProduct.Announce(cause);
        Abandon();
        cause = SaveIfSound(cause);
        _recorder.KeepLast(_history.LastState, _history.LastNodes);
        _integrator.KeepLast();
        return SolverException.From(cause, _attempts.StepSize, Solution);
    }

    // Within a segment its own clock decides, which tells apart times that the user's doubles cannot.
    private bool HasReached(double target) =>
        _needsRestart ? Time >= target : _attempts.Elapsed >= target - _integrator.Segment.Origin;

    private void Advance(double target)
    {
        LastStep = null;
        if (_needsRestart)
        {
            BeginSegment();
            if (IsFinished)
            {
                return;
            }
        }

        TakenStep step = TakeStep(target);
        _needsRestart = step.EndsSegment;
        double? steadyFraction = null;
        try
        {
            _events.Scan(step);
            steadyFraction = _events.Reached < 1 ? null : SteadyState?.Find(step.Step);
        }
        finally
        {
            // What has been searched stands even if an event's function throws.
            Record(step.CutAt(steadyFraction ?? _events.Reached));
        }

        CarryOutEvents();
        FinishIfDone(isSteady: steadyFraction is not null);
        if (Checkpoints is not null && (IsFinished || Checkpoints.IsDue))
        {
            SaveCheckpoint();
        }

        ReportProgress();
    }

    /// <summary>Gives the doses that are due and restarts, again and again while that sets off events.</summary>
    private void BeginSegment()
    {
        Segment segment = _timeline.From(Time);
        if (_doses.Give(segment))
        {
            AnnounceStateChange();
        }

        do
        {
            CarryOutEvents();
            _attempts.Restart(segment);
            _events.Resume(Time);
        } while (_events.IsInterrupted && !IsFinished);

        _recorder.Restart(_integrator.State, _integrator.Nodes);
    }

    private TakenStep TakeStep(double target)
    {
        Segment segment = _integrator.Segment;
        bool isAtSegmentEnd = segment.End - target <= Timeline.Rounding(target);
        double stop = isAtSegmentEnd ? segment.End : target;
        TimeStep step = _attempts.TakeStep(stop - segment.Origin);
        RememberState();

        // The attempts may have found a jump, and ended the segment there.
        segment = _integrator.Segment;
        stop = Math.Min(stop, segment.End);
        bool hasLanded = step.End == stop - segment.Origin;
        double endTime = hasLanded ? stop : Math.Min(segment.Origin + step.End, stop);
        return new TakenStep(segment.Origin, step, endTime) { EndsSegment = hasLanded && stop == segment.End };
    }

    private void Record(in TakenStep step)
    {
        _recorder.Add(step, _integrator);
        _integrator.Complete(step);
        LastStep = step.IsCut ? null : step;
        if (_options.KeepsStates)
        {
            _history.NoteInputs(_integrator.Segment, step);
        }

        Segment segment = _integrator.Segment;
        _history.Watcher?.NoteStep(
            segment.DataTime(step.Step.Start),
            Math.Min(segment.DataTime(step.Step.End), step.EndTime)
        );
        _recorder.CheckMemory();
    }

    private void CarryOutEvents()
    {
        if (!_events.IsInterrupted)
        {
            return;
        }

        NoteStateChanged();
        RememberState();
        _events.CarryOut(Time);
        if (_events.HasStopped)
        {
            Finish(StopReason.Event);
        }
    }

    private void FinishIfDone(bool isSteady)
    {
        if (IsFinished)
        {
            return;
        }

        if (isSteady)
        {
            Finish(StopReason.SteadyState);
        }
        else if (_needsRestart && Time == _timeline.End)
        {
            // The time alone may round to the end a few steps early. A restart is due once the last segment is over.
            Finish(StopReason.ReachedEnd);
        }
    }

    private void Finish(StopReason reason)
    {
        _history.StopReason = reason;
        _events.SaveSides(_history.EventSides);
        if (reason != StopReason.ReachedEnd || _options.OnOutput is not null)
        {
            _recorder.KeepLast(_integrator.State, _integrator.Nodes);
            _integrator.KeepLast();
        }
    }

    /// <summary>Points the history at the state, so that the run can be continued from it.</summary>
    private void RememberState()
    {
        _history.LastState = _integrator.State;
        _history.LastNodes = _integrator.Nodes;
    }

    private void AnnounceStateChange()
    {
        _history.Watcher?.NoteStateChange();
        Checkpoints?.NoteStateChange(Time);
    }

    private void SaveCheckpoint()
    {
        _events.SaveSides(_history.EventSides);
        Checkpoints?.Save();
    }

    /// <summary>
    /// Saves a run that was only cut off. Returns the failure to report, which may be that of saving.
    /// </summary>
    private Exception SaveIfSound(Exception cause)
    {
        try
        {
            if (
                Checkpoints is not null
                && cause is OperationCanceledException or StepFailureException { Cause: FailureCause.StepLimit }
            )
            {
                SaveCheckpoint();
            }

            return cause;
        }
        catch (StepFailureException failure)
        {
            return failure;
        }
    }

    private void ReportProgress()
    {
        if (_options.Progress is not { } progress)
        {
            return;
        }

        double fraction = IsFinished ? 1 : (Time - _timeline.Start) / _timeline.Span;
        if (IsFinished || fraction >= _reportedFraction + ProgressInterval)
        {
            _reportedFraction = fraction;
            progress.Report(new SolverProgress(Time, fraction, _history.Work.AcceptedSteps));
        }
    }
}
