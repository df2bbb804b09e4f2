namespace AdaptiveTimeStepping;

/// <summary>Keeps the interpolant of every step, so that any time can be read.</summary>
internal sealed class DenseRecorder(double start, StateKeeper keeper, RunHistory history, MemoryGuard memory)
    : Recorder(start, keeper, history)
{
    // The interpolant of BDF 5 passes through six states, which it shares with those of the steps before.
    private const int SharedStates = 6;

    // Just after a restart the rounding of a time is much of the time since, and only the step's own clock will do.
    // After this many roundings the time that was reported for a step can stand for its end.
    private const double RoundingsUntilReliable = 1e9;

    private readonly List<KeptStep> _steps = [];
    private readonly double[][] _recent = new double[SharedStates][];
    private double[] _initial = [];
    private double[]? _initialNodes;

    public override bool IsDense => true;

    public override Recorder Twin() => new DenseRecorder(Start, Keeper, History, memory);

    public override void Restart(ReadOnlySpan<double> state, double[]? nodes)
    {
        _recent[0] = Keeper.Keep(state);
        if (KeptTimes.Count == 0)
        {
            _initial = _recent[0];
            _initialNodes = nodes;
            KeptTimes.Add(Start);
        }
    }

    public override void CheckMemory() => memory.Check(End);

    public override double[]? NodesAt(double t)
    {
        t = Timeline.Within(t, Start, End, nameof(t));
        return t == Start ? _initialNodes : StepAt(t).Nodes;
    }

    protected override void ReadKept(double t, int offset, Span<double> result)
    {
        t = Timeline.Within(t, Start, End, nameof(t));
        if (t == Start)
        {
            _initial.AsSpan(offset, result.Length).CopyTo(result);
            return;
        }

        KeptStep step = StepAt(t);
        step.Interpolant.Evaluate(step.When.FractionAt(t), offset, result);
    }

    protected override void Keep(in TakenStep step, IStepSource integrator)
    {
        Array.Copy(_recent, 0, _recent, 1, SharedStates - 1);
        _recent[0] = Keeper.Keep(integrator.State);
        _steps.Add(new KeptStep(step, integrator.Save(_recent, Keeper), integrator.Nodes));
        if (step.EndTime > KeptTimes[^1])
        {
            KeptTimes.Add(step.EndTime);
        }
    }

    /// <summary>The first step that reaches a time.</summary>
    private KeptStep StepAt(double t)
    {
        int low = 0;
        int high = _steps.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (IsBefore(middle, t))
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return _steps[low];
    }

    /// <summary>Whether a time belongs to a later step than the one at an index.</summary>
    private bool IsBefore(int index, double t)
    {
        // A breakpoint claims the times within rounding of it, but not once the steps after it tell them apart.
        bool hasEnded = _steps[index].When.EndsBefore(t) || _steps[index + 1].When.EndsBefore(t);
        return hasEnded && !IsLastOnItsMesh(index, t);
    }

    /// <summary>
    /// Whether a step was reported to end at this time, and the mesh changes there. The time then means that step and
    /// its mesh, although rounding may have put it just past the step's end.
    /// </summary>
    private bool IsLastOnItsMesh(int index, double t)
    {
        KeptStep step = _steps[index];
        KeptStep next = _steps[index + 1];
        bool isReportedEnd = step.When.EndTime == t && next.When.EndTime > t;
        bool isReliable = step.When.Step.End > RoundingsUntilReliable * VectorMath.Epsilon * Math.Abs(t);
        return step.Nodes != next.Nodes && isReportedEnd && isReliable;
    }

    private readonly record struct KeptStep(TakenStep When, SavedStep Interpolant, double[]? Nodes);
}
