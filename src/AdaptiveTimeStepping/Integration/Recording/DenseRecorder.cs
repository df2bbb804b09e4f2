namespace AdaptiveTimeStepping;

/// <summary>Keeps the interpolant of every step, so that any time can be read.</summary>
internal sealed class DenseRecorder(double start, StateKeeper keeper, RunHistory history)
    : Recorder(start, keeper, history)
{
    private const int SharedStates = 6;

    private readonly List<(TakenStep When, SavedStep Interpolant)> _steps = [];
    private readonly double[][] _recent = new double[SharedStates][];
    private double[] _initial = [];

    public override bool IsDense => true;

    public override void Restart(ReadOnlySpan<double> state)
    {
        _recent[0] = Keeper.Keep(state);
        if (KeptTimes.Count == 0)
        {
            _initial = _recent[0];
            KeptTimes.Add(Start);
        }
    }

    protected override void ReadKept(double t, int offset, Span<double> result)
    {
        t = Timeline.Within(t, Start, End, nameof(t));
        if (t == Start)
        {
            _initial.AsSpan(offset, result.Length).CopyTo(result);
            return;
        }

        int low = 0,
            high = _steps.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = _steps[middle].When.EndsBefore(t) ? (middle + 1, high) : (low, middle);
        }

        _steps[low].Interpolant.Evaluate(_steps[low].When.FractionAt(t), offset, result);
    }

    protected override void Keep(
        in TakenStep step,
        SchemeRun scheme,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next
    )
    {
        Array.Copy(_recent, 0, _recent, 1, SharedStates - 1);
        _recent[0] = Keeper.Keep(next);
        _steps.Add((step, scheme.Save(state, next, _recent, Keeper)));
        if (step.EndTime > KeptTimes[^1])
        {
            KeptTimes.Add(step.EndTime);
        }
    }
}
