using System.Diagnostics;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Resumes one run from its <see cref="Checkpoint"/>, and saves it between steps.</summary>
internal sealed class CheckpointKeeper
{
    private readonly Checkpoint _checkpoint;
    private readonly SolverEvent[] _events;
    private readonly RunDigest _digest;
    private readonly Timeline _timeline;
    private long _savedAt = Stopwatch.GetTimestamp();
    private (SchemeIntegrator Integrator, OutputRecorder Recorder) _run;
    private double _savedTime;
    private double _firstChange;
    private double _lastChange = double.NaN;

    /// <exception cref="ArgumentException">
    /// The options do not allow a checkpoint, or it is from another run.
    /// </exception>
    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public CheckpointKeeper(LinearProblem problem, Timeline timeline, SolverOptions options)
    {
        if (Obstacle(problem, options) is { } obstacle)
        {
            throw new ArgumentException($"A Checkpoint {obstacle}.", nameof(options));
        }

        (_checkpoint, _timeline) = (options.Checkpoint!, timeline);
        _events = [.. options.Events ?? []];
        _digest = new RunDigest(problem, timeline, options);
        Saved = File.Exists(_checkpoint.Path) ? CheckpointFile.Read(_checkpoint.Path) : null;
        (_savedTime, _firstChange) = (Saved?.Time ?? double.NaN, Saved?.FirstChange ?? double.PositiveInfinity);
        string? difference = Saved is null ? null : _digest.Difference(Saved);
        if (difference is not null)
        {
            throw new ArgumentException(
                $"The checkpoint {_checkpoint.Path} is from another run, which differs in its {difference}. "
                    + "Choose another path, or delete it.",
                nameof(options)
            );
        }

        if (_savedTime > timeline.End)
        {
            throw new ArgumentException(
                Invariant($"The checkpoint {_checkpoint.Path} has reached t = {_savedTime}, which is beyond the end."),
                nameof(options)
            );
        }
    }

    /// <summary>What the file held when the run was set up; null if there was none.</summary>
    public SavedRun? Saved { get; }

    public bool IsDue => Stopwatch.GetElapsedTime(_savedAt) >= _checkpoint.Interval;

    /// <summary>Learns the run to save, and puts all of the saved one but its state into it.</summary>
    public void Attach(SchemeIntegrator integrator, OutputRecorder recorder)
    {
        _run = (integrator, recorder);
        if (Saved is not { } saved)
        {
            return;
        }

        RunHistory history = recorder.History;
        recorder.Resume(saved.Time, saved.Outputs);
        saved.Scales.CopyTo(integrator.Problem.Norm.Scales);
        integrator.Automatic?.Inherit(saved.Error);
        history.Work.Add(saved.Work);
        history.InheritedError = double.IsNaN(saved.ErrorEstimate) ? 0 : saved.ErrorEstimate;
        history.Events.AddRange(
            saved.Occurrences.Select(met => new EventOccurrence(_events[met.Event], met.Time, met.Direction))
        );
        foreach ((SolverEvent watched, int side) in _events.Zip(saved.Sides))
        {
            history.EventSides[watched] = new EventSide(side, 0);
        }

        bool goesFurther = saved.Stop == StopReason.ReachedEnd && saved.Time < _timeline.End;
        history.StopReason = goesFurther ? StopReason.Unfinished : saved.Stop;
        bool hasEndedEarly = saved.Stop is StopReason.Event or StopReason.SteadyState;
        if (hasEndedEarly || (history.StopReason == StopReason.ReachedEnd && recorder.Streams))
        {
            recorder.KeepLast(saved.State, null);
        }

        Replay(history.Watcher, saved);
    }

    public void NoteStateChange(double time) => (_firstChange, _lastChange) = (Math.Min(_firstChange, time), time);

    /// <summary>
    /// Saves the run, unless it has not moved, or has had a dose that a resumed run would give again.
    /// </summary>
    public void Save()
    {
        (SchemeIntegrator integrator, OutputRecorder recorder) = _run;
        (double time, RunHistory history) = (recorder.End, recorder.History);
        bool isFinished = history.StopReason != StopReason.Unfinished;
        if (!isFinished && (time == _savedTime || time == _lastChange))
        {
            return;
        }

        double[] scales = integrator.Problem.Norm.Scales.ToArray();
        var run = new SavedRun(
            time,
            _firstChange,
            history.GlobalErrorEstimate ?? double.NaN,
            history.StopReason,
            integrator.State,
            integrator.Automatic?.Error ?? [],
            scales,
            history.Work.Totals(),
            Array.ConvertAll(_events, watched => history.EventSides.GetValueOrDefault(watched).Sign),
            [.. history.Events.Select(met => (Array.IndexOf(_events, met.Event), met.Time, met.Direction))],
            recorder.KeptOutputs(),
            _digest.At(time, integrator.State, scales)
        );
        try
        {
            CheckpointFile.Write(_checkpoint.Path, run);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new StepFailureException(
                FailureCause.CheckpointFailed,
                $"The checkpoint {_checkpoint.Path} could not be written. {fault.Message}"
            )
            {
                ParameterName = "options",
            };
        }

        (_savedTime, _savedAt) = (time, Stopwatch.GetTimestamp());
    }

    private static string? Obstacle(LinearProblem problem, SolverOptions options)
    {
        if (options.OutputTimes is null)
        {
            return "needs OutputTimes, since it cannot hold every step";
        }

        if (options.HasEventWithChange)
        {
            return "cannot be combined with an event that has a Change, since it cannot hold what that has switched";
        }

        if (options.Sensitivities is [_, ..])
        {
            return "cannot be combined with Sensitivities";
        }

        return problem.InnerProduct.IsDistributed ? "cannot be combined with a distributed run" : null;
    }

    /// <summary>Takes what follows the run for the sake of its results through the part that was saved.</summary>
    private void Replay(IRunWatcher? watcher, SavedRun saved)
    {
        double until = Math.Min(saved.Time, saved.FirstChange);
        for (double time = _timeline.Start; watcher is not null && time < until; time = _timeline.From(time).End)
        {
            Segment segment = _timeline.From(time);
            watcher.NoteStep(segment.First, Math.Min(segment.Last, until));
        }

        if (saved.FirstChange <= saved.Time)
        {
            watcher?.NoteStateChange();
        }
    }
}
