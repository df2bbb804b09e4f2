namespace AdaptiveTimeStepping;

/// <summary>All that a solution knows of its run besides the states. It holds none of the run's workspace.</summary>
internal sealed class RunHistory(string scheme, string controller, bool keepsLog)
{
    private readonly Dictionary<Func<double, double>, InputTape> _tapes = [];

    public WorkCounters Work { get; } = new();

    public SolverLog Log { get; } = new();

    public bool KeepsLog => keepsLog;

    /// <summary>See <see cref="ControllerRun.Report"/>.</summary>
    public object? Report { get; set; }

    public List<EventOccurrence> Events { get; } = [];

    public StopReason StopReason { get; set; }

    /// <summary>The sorted times at which the data may jump.</summary>
    public double[] Breakpoints { get; init; } = [];

    /// <summary>Solves on from the state reached to a later end; null if the run cannot be continued.</summary>
    public Func<double, SolverOptions?, Solution>? Continuation { get; set; }

    /// <summary>The array that holds the state reached.</summary>
    public double[] LastState { get; set; } = [];

    /// <summary>A run that continues one which missed its tolerance is taken to miss it by as much.</summary>
    public double? GlobalErrorEstimate => Work.GlobalError is { } own ? Math.Max(own, InheritedError) : null;

    public double InheritedError { get; set; }

    public SolverStatistics Statistics => new(Work.ChosenScheme ?? scheme, controller, Work);

    /// <summary>The sign that each event's condition had when the run finished.</summary>
    public Dictionary<SolverEvent, int> EventSigns { get; } = [];

    /// <summary>A function of time as the run sees it, even once an input that it reads has been switched.</summary>
    public Func<double, double> Replay(Func<double, double> function)
    {
        _tapes.TryAdd(function, new InputTape(function));
        return _tapes[function].ValueAt;
    }

    /// <summary>Notes those functions in the part of a step that stands.</summary>
    public void NoteInputs(in Segment segment, in TimeStep step, double end, bool isAfterRestart)
    {
        foreach (InputTape tape in _tapes.Values)
        {
            tape.Note(segment.DataTime(step.Start + (0.382 * (step.End - step.Start))), end, isAfterRestart);
            tape.Note(segment.DataTime(step.End), end, isAfterRestart: false);
        }
    }

    /// <summary>The state at a breakpoint is the one reached from before it, so the data must come from that side too.</summary>
    public double DataTime(double t, double start)
    {
        int index = Array.BinarySearch(Breakpoints, t - Timeline.Rounding(t));
        index = index < 0 ? ~index : index;
        return
            index < Breakpoints.Length && Breakpoints[index] <= t + Timeline.Rounding(t) && Breakpoints[index] > start
            ? Math.Min(t, Segment.Inside(start, start, Breakpoints[index]).Last)
            : t;
    }

    public void Count(double time, in TimeStep step, StepOutcome outcome)
    {
        Work.AcceptedSteps += outcome == StepOutcome.Accepted ? 1 : 0;
        Work.RejectedSteps += outcome == StepOutcome.Rejected ? 1 : 0;
        Work.FailedSolves += outcome == StepOutcome.SolveFailed ? 1 : 0;
        if (keepsLog)
        {
            Log.Add(time, step, outcome, Work);
        }
    }
}
