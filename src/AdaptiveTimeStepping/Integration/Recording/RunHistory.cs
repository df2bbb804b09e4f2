namespace AdaptiveTimeStepping;

/// <summary>All that a solution knows of its run besides the states. It holds none of the run's workspace.</summary>
internal sealed class RunHistory
{
    // Inputs are noted at the end of a step and at its golden section, with which no period is likely to fall in step.
    private const double InnerFraction = 0.382;

    private readonly string _scheme;
    private readonly string _controller;
    private readonly bool _keepsLog;
    private readonly Dictionary<Func<double, double>, InputTape> _tapes = [];

    public RunHistory(string scheme, string controller, Timeline timeline, SolverOptions options)
    {
        double pastError = options.Past?.GlobalErrorEstimate ?? 0;
        _scheme = scheme;
        _controller = controller;
        _keepsLog = options.KeepLog || options.OutputTimes is null;
        InheritedError = pastError > 1 ? pastError : 0;
        Breakpoints = timeline.Breakpoints;
        PastWatcher = options.Past?.Watcher;
        EventSides = new(options.Past?.EventSides ?? []);
        StopReason = timeline.Span == 0 ? StopReason.ReachedEnd : StopReason.Unfinished;
        Work = new WorkCounters { Pulses = new PulseMemory(timeline.Span, options.PulseWidth) };
    }

    public WorkCounters Work { get; }

    public SolverLog Log { get; } = new();

    /// <inheritdoc cref="ControllerRun.Report"/>
    public object? Report { get; set; }

    public List<EventOccurrence> Events { get; } = [];

    public List<SensitivityRecord> Sensitivities { get; } = [];

    public StopReason StopReason { get; set; }

    /// <summary>The sorted times at which the data may jump.</summary>
    public double[] Breakpoints { get; }

    /// <summary>Solves on from the state reached to a later end, with other options if any are given.</summary>
    public Func<double, SolverOptions?, Solution>? Continuation { get; set; }

    public IRunWatcher? Watcher { get; set; }

    /// <summary>That of the run which this one continues.</summary>
    public IRunWatcher? PastWatcher { get; }

    /// <summary>The array that holds the state reached.</summary>
    public double[] LastState { get; set; } = [];

    /// <summary>The nodes of that state; null if the mesh is fixed.</summary>
    public double[]? LastNodes { get; set; }

    /// <summary>
    /// Where each event's condition stood when the run was set up, and later when it was saved or finished.
    /// </summary>
    public Dictionary<SolverEvent, EventSide> EventSides { get; }

    /// <summary>
    /// The estimate of a run that this one resumes, or of one that it continues and that missed its tolerance.
    /// </summary>
    public double InheritedError { get; set; }

    public double? GlobalErrorEstimate =>
        Work.GlobalError is { } own ? Math.Max(own + Work.DifferenceError, InheritedError) : null;

    public SolverStatistics Statistics => new(Work.ChosenScheme ?? _scheme, _controller, Work);

    /// <summary>A function of time as the run sees it, even once an input that it reads has been switched.</summary>
    public Func<double, double> Replay(Func<double, double> function)
    {
        _tapes.TryAdd(function, new InputTape(function));
        return _tapes[function].ValueAt;
    }

    /// <summary>Notes the functions that are replayed, in the part of a step that stands.</summary>
    public void NoteInputs(in Segment segment, in TakenStep taken)
    {
        TimeStep step = taken.Step;
        double inner = step.Start + (InnerFraction * (step.End - step.Start));
        foreach (InputTape tape in _tapes.Values)
        {
            tape.Note(segment.DataTime(inner), taken.EndTime, isAfterRestart: step.Start == 0);
            tape.Note(segment.DataTime(step.End), taken.EndTime, isAfterRestart: false);
        }
    }

    /// <summary>
    /// The time at which to read the data to match the state at <paramref name="t"/>. The state at a breakpoint is the
    /// one reached from before it, so the data must come from that side too.
    /// </summary>
    public double DataTime(double t, double start)
    {
        int index = Timeline.IndexAtOrAfter(Breakpoints, t - Timeline.Rounding(t));
        double breakpoint = index < Breakpoints.Length ? Breakpoints[index] : double.PositiveInfinity;
        bool isAtBreakpoint = breakpoint <= t + Timeline.Rounding(t) && breakpoint > start;
        return isAtBreakpoint ? Math.Min(t, Segment.Inside(start, start, breakpoint).Last) : t;
    }

    /// <summary>Counts an attempt that ended at the given time, and logs it.</summary>
    public void Count(double time, in TimeStep step, StepOutcome outcome)
    {
        switch (outcome)
        {
            case StepOutcome.Accepted:
                Work.AcceptedSteps++;
                break;
            case StepOutcome.Rejected:
                Work.RejectedSteps++;
                break;
            case StepOutcome.SolveFailed:
                Work.FailedSolves++;
                break;
            case StepOutcome.NonlinearFailed:
                Work.NonlinearFailures++;
                break;
        }

        if (_keepsLog)
        {
            Log.Add(time, step, outcome, Work);
        }
    }
}
