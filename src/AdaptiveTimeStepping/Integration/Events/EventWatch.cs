using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Looks for events on the dense output of each step, and carries them out.</summary>
internal sealed class EventWatch
{
    // A run is given up if its last interruptions come so fast that it would need this many more.
    private const double MostInterruptions = 1e6;
    private const int Window = 200;

    // Each interval is a little longer than the widest that the last one could take whole, so a condition that oscillates is followed
    // from the start. The factor is irrational, so that the samples do not keep meeting one phase.
    private const double Growth = 1.618033988749895;
    private const int MostRetreats = 30;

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
    private readonly double _shortest;
    private TimeStep _step;
    private double _interval;
    private double _windowStart = double.NaN;
    private int _interruptions;

    public EventWatch(
        SolverOptions options,
        StepLoop loop,
        ProblemRun problem,
        List<EventOccurrence> record,
        double span
    )
    {
        (_events, _loop, _problem, _record) = ([.. options.Events ?? []], loop, problem, record);
        Array.ForEach(_events, watched => Require.MadeFor(watched.StateSize, problem.Size, nameof(options.Events)));
        _interval = _shortest = Lookout.FirstGap * span;
        _state = new double[_events.Length > 0 ? problem.Size : 0];
        _searches =
        [
            .. _events.Select(
                (watched, index) =>
                    new CrossingSearch(fraction => ValueAt(index, fraction))
                    {
                        Sign = options.Past?.EventSigns.GetValueOrDefault(watched) ?? 0,
                    }
            ),
        ];
    }

    /// <summary>Whether an event has changes waiting for <see cref="CarryOut"/>.</summary>
    public bool IsInterrupted => _due.Count > 0;

    /// <summary>Whether an event has ended the run.</summary>
    public bool HasStopped { get; private set; }

    /// <summary>The fraction of the step just accepted that has been searched and stands.</summary>
    public double Reached { get; private set; }

    public IEnumerable<(SolverEvent Event, int Sign)> Signs =>
        _events.Zip(_searches, (watched, search) => (watched, search.Sign));

    /// <summary>Finds the events in the step just accepted, up to the first that interrupts the run.</summary>
    public void Scan(in TimeStep step, double endTime)
    {
        (_step, Reached) = (step, _events.Length == 0 ? 1 : 0);
        if (Reached == 1)
        {
            return;
        }

        _points.Clear();
        _loop.Attempts.AddSamplePoints(_points);
        for (int next = 1, retreats = 0; Reached < 1 && !IsInterrupted; )
        {
            next += _points[next] <= Reached ? 1 : 0;
            double length = _interval / step.Size,
                to = Reached + (1.2 * length) < _points[next] ? Reached + length : _points[next];
            try
            {
                Search(to, endTime);
            }
            catch (Exception exception)
                when (exception is not OperationCanceledException
                    && ++retreats < MostRetreats
                    && !_problem.Problem.InnerProduct.IsDistributed
                )
            {
                // A condition may be undefined past the event that stops the run.
                _interval = (to - Reached) * step.Size / 4;
            }
        }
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
            _windowStart =
                (time - _windowStart) * MostInterruptions < Window * remaining
                    ? throw new StepFailureException(
                        FailureCause.EventLoop,
                        Invariant(
                            $"The event {Describe(last)} keeps repeating: events interrupted the run {Window} times within {time - _windowStart:G3}."
                        )
                    )
                    : time;
        }
    }

    private void Search(double to, double endTime)
    {
        _found.Clear();
        _sampled.Clear();
        _samples.Clear();
        double widest = to - Reached;
        Span<int> signs = stackalloc int[_events.Length];
        for (int i = 0; i < _events.Length; i++)
        {
            signs[i] = _searches[i].Search(Reached, to);
            widest = Math.Min(widest, _searches[i].Widest);
            foreach ((double fraction, int sign) in _searches[i].Crossings)
            {
                _found.Add((fraction, i, sign));
            }
        }

        _interval = Math.Max(Growth * widest * _step.Size, widest < to - Reached ? _shortest : _interval);
        Reached = to;
        _found.Sort();
        foreach ((double fraction, int index, int sign) in _found)
        {
            if (
                fraction <= Reached
                && Occur(index, sign, fraction == 1 ? endTime : Math.Min(_problem.Origin + _step.At(fraction), endTime))
            )
            {
                Reached = fraction;
            }
        }

        for (int i = 0; i < _events.Length; i++)
        {
            _searches[i].Sign = _searches[i].Sign == 0 && Reached == to ? signs[i] : _searches[i].Sign;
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
        ReadOnlySpan<double> state =
            fraction == 0 ? _loop.Previous
            : fraction == 1 ? _loop.State
            : _state;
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
        return double.IsFinite(value)
            ? value
            : StepFailureException.CheckData(value, $"The condition of the event {Describe(watched)}", time);
    }

    private string Describe(SolverEvent watched) =>
        watched.Name is { } name ? $"'{name}'" : Invariant($"at index {Array.IndexOf(_events, watched)}");
}
