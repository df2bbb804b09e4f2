namespace AdaptiveTimeStepping;

/// <summary>Looks for events on the dense output of each step, one interval at a time, and carries them out.</summary>
internal sealed class EventWatch
{
    // Each interval is a little longer than the widest that the last one could take whole, so a condition that
    // oscillates is followed from the start. The factor is irrational, so that samples do not keep meeting one phase.
    private const double Growth = 1.618033988749895;

    // An interval is stretched up to this much to reach a sample point, so that no sliver is left before it.
    private const double MostStretch = 1.2;

    // A condition may be undefined past the event that stops the run. If it throws, a shorter interval is tried.
    private const double CutAfterThrow = 4;
    private const int MostThrows = 30;

    private readonly Integrator _integrator;
    private readonly List<EventOccurrence> _occurrences;
    private readonly CancellationToken _cancellation;
    private readonly InterruptionRate _rate;
    private readonly WatchedEvent[] _events;
    private readonly CrossingSearch[] _searches;
    private readonly double _shortestInterval;
    private readonly List<(double Fraction, int Index, int Sign)> _crossings = [];
    private readonly List<WatchedEvent> _due = [];
    private readonly List<double> _samplePoints = [];

    // The searches mostly ask for the same fractions, so where the first one asks, all the conditions are read from
    // one interpolation. The dictionary says where in the list the values at a fraction begin.
    private readonly Dictionary<double, int> _sampleStarts = [];
    private readonly List<double> _samples = [];

    private TakenStep _step;
    private double _interval;

    public EventWatch(SolverOptions options, Integrator integrator, RunHistory history, Timeline timeline)
    {
        _integrator = integrator;
        _occurrences = history.Events;
        _cancellation = options.CancellationToken;
        _rate = new InterruptionRate(timeline.End);
        _shortestInterval = SampleSchedule.FirstGap * timeline.Span;
        _interval = _shortestInterval;
        IReadOnlyList<SolverEvent> definitions = options.Events ?? [];
        _events = new WatchedEvent[definitions.Count];
        _searches = new CrossingSearch[definitions.Count];
        for (int i = 0; i < definitions.Count; i++)
        {
            int index = i;
            integrator.RequireFits(definitions[i]);
            EventSide side = history.EventSides.GetValueOrDefault(definitions[i]);
            _events[i] = new WatchedEvent(definitions[i], i, integrator, side);
            _searches[i] = new CrossingSearch(fraction => ValueAt(index, fraction));
        }
    }

    /// <summary>Whether an event has changes waiting for <see cref="CarryOut"/>.</summary>
    public bool IsInterrupted => _due.Count > 0;

    /// <summary>Whether an event has ended the run.</summary>
    public bool HasStopped { get; private set; }

    /// <summary>The fraction of the step just accepted that has been searched and stands.</summary>
    public double Reached { get; private set; }

    /// <summary>Finds the events in the step just accepted, up to the first that interrupts the run.</summary>
    public void Scan(in TakenStep step)
    {
        if (_events.Length == 0)
        {
            Reached = 1;
            return;
        }

        _step = step;
        Reached = 0;
        _samplePoints.Clear();
        _integrator.AddSamplePoints(_samplePoints);
        int nextPoint = 1;
        int throws = 0;
        while (Reached < 1 && !IsInterrupted)
        {
            if (_samplePoints[nextPoint] <= Reached)
            {
                nextPoint++;
            }

            double to = EndOfInterval(_samplePoints[nextPoint]);
            try
            {
                FindCrossings(to);
            }
            catch (Exception exception) when (CanRetreatFrom(exception) && throws + 1 < MostThrows)
            {
                throws++;
                _interval = (to - Reached) * step.Step.Size / CutAfterThrow;
                continue;
            }

            AdvanceTo(to);
        }
    }

    /// <summary>
    /// Takes up the signs after a restart. A dose or a jump in the data that carries a condition across zero is an
    /// occurrence.
    /// </summary>
    public void Resume(double time)
    {
        foreach (WatchedEvent watched in _events)
        {
            int sign = watched.PresentSign(_integrator.Segment.First);
            bool hasCrossed = sign != 0 && watched.Sign == -sign;
            watched.Sign = sign;
            if (hasCrossed)
            {
                Occur(watched, time);
            }
        }
    }

    /// <summary>Makes the changes of the events that interrupted the run.</summary>
    public void CarryOut(double time)
    {
        WatchedEvent last = _due[^1];
        foreach (WatchedEvent due in _due)
        {
            due.Definition.Change?.Invoke(time, _integrator.State);
            HasStopped |= due.Definition.Stops;

            // An event's own change does not set it off again. If it stays at zero, the next move decides its sign.
            due.Sign = due.PresentSign(Math.Min(time, _integrator.Segment.Last));
        }

        _due.Clear();
        _rate.Count(time, last);
    }

    /// <summary>Writes down where each condition stands, for a run that continues this one.</summary>
    public void SaveSides(Dictionary<SolverEvent, EventSide> sides)
    {
        foreach (WatchedEvent watched in _events)
        {
            sides[watched.Definition] = watched.Side;
        }
    }

    // Other processes could not follow a retreat.
    private bool CanRetreatFrom(Exception exception) =>
        exception is not OperationCanceledException && !_integrator.InnerProduct.IsDistributed;

    private double EndOfInterval(double samplePoint)
    {
        double length = _interval / _step.Step.Size;
        return Reached + (MostStretch * length) < samplePoint ? Reached + length : samplePoint;
    }

    /// <summary>Moves over the interval that has been searched, up to its first interruption.</summary>
    private void AdvanceTo(double to)
    {
        Reached = to;
        RecordCrossings();
        if (Reached == to)
        {
            TakeFirstSigns();
        }
    }

    private void UpdateDeadBands()
    {
        foreach (WatchedEvent watched in _events)
        {
            if (watched.HasDeadBand)
            {
                watched.UpdateDeadBand(DataTimeAt(Reached), _integrator.StateAt(Reached));
            }
        }
    }

    /// <summary>Lists the crossings of all conditions from the fraction reached, and sizes the next interval.</summary>
    private void FindCrossings(double to)
    {
        UpdateDeadBands();
        _crossings.Clear();
        _sampleStarts.Clear();
        _samples.Clear();
        double widest = to - Reached;
        for (int i = 0; i < _events.Length; i++)
        {
            _searches[i].Search(Reached, to, _events[i].Sign);
            widest = Math.Min(widest, _searches[i].Widest);
            foreach ((double fraction, int sign) in _searches[i].Crossings)
            {
                _crossings.Add((fraction, i, sign));
            }
        }

        _crossings.Sort();
        bool wasHalved = widest < to - Reached;
        _interval = Math.Max(Growth * widest * _step.Step.Size, wasHalved ? _shortestInterval : _interval);
    }

    /// <summary>Records the crossings up to the first that interrupts the run, and those at that very time.</summary>
    private void RecordCrossings()
    {
        foreach ((double fraction, int index, int sign) in _crossings)
        {
            if (fraction > Reached)
            {
                return;
            }

            WatchedEvent watched = _events[index];
            watched.Sign = sign;
            if (_integrator.MeshNoise > 0)
            {
                watched.SetDeadBand(DataTimeAt(fraction), _integrator.StateAt(fraction));
            }

            Occur(watched, _step.TimeAt(fraction));
            if (IsInterrupted)
            {
                Reached = fraction;
            }
        }
    }

    /// <summary>A condition that started at zero gets its sign when it first moves, and that is no crossing.</summary>
    private void TakeFirstSigns()
    {
        for (int i = 0; i < _events.Length; i++)
        {
            if (_events[i].Sign == 0)
            {
                _events[i].Sign = _searches[i].Sign;
            }
        }
    }

    /// <summary>Records that a condition has crossed to its present sign, if that direction counts.</summary>
    private void Occur(WatchedEvent watched, double time)
    {
        SolverEvent definition = watched.Definition;
        EventDirection direction = watched.Sign > 0 ? EventDirection.Rising : EventDirection.Falling;
        if (definition.Direction != EventDirection.Either && definition.Direction != direction)
        {
            return;
        }

        _occurrences.Add(new EventOccurrence(definition, time, direction));
        if (definition.Interrupts)
        {
            _due.Add(watched);
        }
    }

    private double DataTimeAt(double fraction) => _integrator.Segment.DataTime(_step.Step.At(fraction));

    private double ValueAt(int index, double fraction)
    {
        if (_sampleStarts.TryGetValue(fraction, out int start))
        {
            return _samples[start + index];
        }

        _cancellation.ThrowIfCancellationRequested();
        ReadOnlySpan<double> state = _integrator.StateAt(fraction);
        double time = DataTimeAt(fraction);
        if (index > 0)
        {
            return _events[index].Value(time, state);
        }

        start = _samples.Count;
        _sampleStarts[fraction] = start;
        foreach (WatchedEvent watched in _events)
        {
            _samples.Add(watched.Value(time, state));
        }

        return _samples[start];
    }
}
