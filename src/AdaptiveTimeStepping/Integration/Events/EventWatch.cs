using System.Runtime.InteropServices;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Looks for events on the dense output of each step, and carries them out.</summary>
internal sealed class EventWatch
{
    // A run is given up if its last interruptions come so fast that it would need this many more.
    private const double MostInterruptions = 1e6;
    private const int Window = 200;

    private readonly SolverEvent[] _events;
    private readonly CrossingSearch[] _searches;
    private readonly StepLoop _loop;
    private readonly ProblemRun _problem;
    private readonly List<EventOccurrence> _record;
    private readonly List<(double Fraction, int Index, int Sign)> _found = [];
    private readonly List<SolverEvent> _due = [];
    private readonly List<double> _points = [];
    private readonly double[] _state;

    // The searches mostly ask for the same points, so where the first one asks, all the conditions are read from one interpolation.
    private readonly Dictionary<double, int> _sampled = [];
    private readonly List<double> _samples = [];
    private TimeStep _step;
    private double _windowStart = double.NaN;
    private int _interruptions;

    public EventWatch(IEnumerable<SolverEvent> events, StepLoop loop, ProblemRun problem, List<EventOccurrence> record)
    {
        (_events, _loop, _problem, _record) = ([.. events], loop, problem, record);
        _state = new double[_events.Length > 0 ? problem.Size : 0];
        _searches = [.. _events.Select((_, index) => new CrossingSearch(fraction => ValueAt(index, fraction)))];
    }

    /// <summary>Whether an event has changes waiting for <see cref="CarryOut"/>.</summary>
    public bool IsInterrupted => _due.Count > 0;

    /// <summary>Whether an event has ended the run.</summary>
    public bool HasStopped { get; private set; }

    /// <summary>Finds the events in the step just accepted, up to the first that interrupts the run.</summary>
    /// <returns>The fraction of the step that stands.</returns>
    public double Scan(in TimeStep step, double endTime)
    {
        if (_events.Length == 0)
        {
            return 1;
        }

        _step = step;
        _points.Clear();
        _found.Clear();
        _sampled.Clear();
        _samples.Clear();
        _loop.Attempts.AddFeatures(_points);
        for (int i = 0; i < _events.Length; i++)
        {
            int before = _searches[i].Sign;
            _searches[i].Search(CollectionsMarshal.AsSpan(_points));
            foreach ((double fraction, int sign) in _searches[i].Crossings)
            {
                _found.Add((fraction, i, sign));
            }

            _searches[i].Sign = _searches[i].Crossings.Count > 0 ? before : _searches[i].Sign;
        }

        _found.Sort();
        double reached = 1;
        foreach ((double fraction, int index, int sign) in _found)
        {
            if (fraction <= reached && Occur(index, sign, fraction == 1 ? endTime : Math.Min(_problem.Origin + step.At(fraction), endTime)))
            {
                reached = fraction;
            }
        }

        return reached;
    }

    /// <summary>Takes up the signs after a restart. A dose or a jump in the data that carries a function across zero is an occurrence.</summary>
    public void Resume(double time, ReadOnlySpan<double> state)
    {
        for (int i = 0; i < _events.Length; i++)
        {
            int sign = Math.Sign(Checked(_events[i], _problem.Segment.First, state));
            if (sign != 0 && _searches[i].Sign == -sign)
            {
                Occur(i, sign, time);
            }

            _searches[i].Sign = sign;
        }
    }

    /// <summary>Makes the changes of the events that interrupted the run.</summary>
    public void CarryOut(double time, double remaining, Span<double> state)
    {
        SolverEvent last = _due[^1];
        foreach (SolverEvent due in _due)
        {
            due.Change?.Invoke(time, state);
            HasStopped |= due.Stops;

            // An event's own change does not set it off again. Where it stays at its zero, the run's next move decides its sign.
            CrossingSearch search = _searches[Array.FindIndex(_events, other => ReferenceEquals(other, due))];
            search.Sign = Math.Sign(Checked(due, Math.Min(time, _problem.Segment.Last), state));
        }

        _due.Clear();
        if (_interruptions++ % Window == 0)
        {
            _windowStart = (time - _windowStart) * MostInterruptions < Window * remaining
                ? throw new StepFailure(FailureCause.EventLoop, Invariant($"The event {Describe(last)} keeps repeating: events interrupted the run {Window} times within {time - _windowStart:G3}."))
                : time;
        }
    }

    /// <summary>Records a crossing, and returns whether it interrupts the run.</summary>
    private bool Occur(int index, int sign, double time)
    {
        SolverEvent watched = _events[index];
        EventDirection direction = sign > 0 ? EventDirection.Rising : EventDirection.Falling;
        _searches[index].Sign = sign;
        if (watched.Direction != EventDirection.Either && watched.Direction != direction)
        {
            return false;
        }

        _record.Add(new EventOccurrence(watched, time, direction));
        if (watched.Interrupts)
        {
            _due.Add(watched);
        }

        return watched.Interrupts;
    }

    private double ValueAt(int index, double fraction)
    {
        if (_sampled.TryGetValue(fraction, out int first))
        {
            return _samples[first + index];
        }

        _problem.CancellationToken.ThrowIfCancellationRequested();
        if (fraction is > 0 and < 1)
        {
            _loop.Attempts.Interpolate(fraction, _loop.Previous, _loop.State, _state);
        }

        double time = _problem.Segment.DataTime(_step.At(fraction));
        ReadOnlySpan<double> state = fraction == 0 ? _loop.Previous : fraction == 1 ? _loop.State : _state;
        if (index > 0)
        {
            return Checked(_events[index], time, state);
        }

        _sampled[fraction] = first = _samples.Count;
        foreach (SolverEvent watched in _events)
        {
            _samples.Add(Checked(watched, time, state));
        }

        return _samples[first];
    }

    private double Checked(SolverEvent watched, double time, ReadOnlySpan<double> state)
    {
        double value = watched.Condition(time, state);
        return double.IsFinite(value) ? value : StepFailure.CheckData(value, $"The condition of the event {Describe(watched)}", time);
    }

    private string Describe(SolverEvent watched) => watched.Name is { } name ? $"'{name}'" : Invariant($"at index {Array.IndexOf(_events, watched)}");
}
