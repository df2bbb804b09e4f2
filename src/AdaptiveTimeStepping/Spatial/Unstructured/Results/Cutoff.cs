namespace AdaptiveTimeStepping;

/// <summary>
/// Cuts off values that lie beyond an <see cref="InitialLimit"/>, at the times at which that is known to hold. Even
/// with a lumped mass, obtuse elements undershoot ahead of a shock, and no linear scheme of the second order can
/// prevent it. The exact solution lies within the limits, so a value can only get better.
/// </summary>
internal sealed class Cutoff : IRunWatcher
{
    private readonly Watch _lower;
    private readonly Watch _upper;
    private readonly double _start;
    private readonly double _duration;

    // The time since the start of the next sample within a step.
    private double _offset;

    private Cutoff(InitialLimit lower, InitialLimit upper, ITrajectory run, double duration)
    {
        var past = (Cutoff?)run.History.PastWatcher;
        _lower = new Watch(lower) { HasEnded = past?._lower.HasEnded ?? false };
        _upper = new Watch(upper) { HasEnded = past?._upper.HasEnded ?? false };
        _start = run.Start;
        _duration = duration;
    }

    /// <summary>
    /// Gives a function that begins to watch a run of a problem, or one that continues it. That returns null if the
    /// equation has named its discretisation, and so gets the values of that.
    /// </summary>
    public static Func<ITrajectory, Cutoff?> For(MeshLayout layout, LinearProblem problem, double duration)
    {
        if (layout.Equation.Discretization is not null)
        {
            return _ => null;
        }

        double[] initial =
        [
            .. problem.Initial.ToArray().Select((state, i) => layout.States.Melting?.ValueOf(i, state) ?? state),
        ];
        var lower = new InitialLimit(layout, initial, inward: 1);
        var upper = new InitialLimit(layout, initial, inward: -1);
        return run =>
        {
            // States that no run has passed through, such as a steady one, have not been watched.
            if (run is not Recorder)
            {
                return null;
            }

            var cutoff = new Cutoff(lower, upper, run, duration);
            run.History.Watcher = cutoff;
            return cutoff;
        };
    }

    /// <summary>A value as it is to be shown.</summary>
    /// <param name="value">The scheme's own.</param>
    /// <param name="t">
    /// The time in the record of the run; null for a stepper's state, which may have been changed since.
    /// </param>
    public double Apply(double value, double? t)
    {
        value = _lower.HoldsAt(t) ? Math.Max(value, _lower.Limit.Value) : value;
        return _upper.HoldsAt(t) ? Math.Min(value, _upper.Limit.Value) : value;
    }

    public void NoteStep(double first, double last)
    {
        Check(first);

        // A step may be far longer than a pulse in the data, so they are sampled as for the search for pulses.
        double duration = Math.Max(_duration, last - _start);
        while (_start + _offset < last)
        {
            Check(Math.Max(_start + _offset, first));
            _offset = SampleSchedule.Next(_offset, duration, SampleSchedule.GapAfterStart);
        }

        Check(last);
    }

    public void NoteStateChange() => _lower.HasEnded = _upper.HasEnded = true;

    private void Check(double t)
    {
        _lower.Check(t);
        _upper.Check(t);
    }

    private sealed class Watch(InitialLimit limit)
    {
        private double _lastRespected = double.NegativeInfinity;

        public InitialLimit Limit => limit;

        public bool HasEnded { get; set; }

        public bool HoldsAt(double? t)
        {
            if (HasEnded)
            {
                return t is { } time && time <= _lastRespected;
            }

            // Times are not compared here: the last check lies a few roundings before the end of its step.
            bool hasBeenChecked = double.IsFinite(_lastRespected);
            return hasBeenChecked;
        }

        public void Check(double t)
        {
            HasEnded = HasEnded || !limit.IsRespectedAt(t);
            _lastRespected = HasEnded ? _lastRespected : t;
        }
    }
}
