namespace AdaptiveTimeStepping;

/// <summary>Keeps what the options ask for as a run goes on.</summary>
internal abstract class Recorder(double start, StateKeeper keeper, RunHistory history) : ITrajectory
{
    public double Start { get; } = start;

    public double End { get; private set; } = start;

    public IReadOnlyList<double> Times => field ??= KeptTimes.AsReadOnly();

    public abstract bool IsDense { get; }

    public RunHistory History => history;

    public int Size => keeper.Size;

    public OutputMap? Map => keeper.Map;

    protected StateKeeper Keeper => keeper;

    protected List<double> KeptTimes { get; } = [];

    /// <summary>Learns the state from which a segment starts.</summary>
    public abstract void Restart(ReadOnlySpan<double> state);

    public void Add(in TakenStep step, SchemeRun scheme, ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        // The step stands even if the user's callback for an output throws.
        End = step.EndTime;
        Keep(step, scheme, state, next);
    }

    /// <summary>Makes sure that the last state of a run that ends early can be read.</summary>
    public virtual void KeepLast(ReadOnlySpan<double> state) { }

    public void Read(double t, int offset, Span<double> result)
    {
        if (keeper.Map is not { } map || result.IsEmpty)
        {
            ReadKept(t, result.IsEmpty ? 0 : offset, result);
            return;
        }

        for (int i = 0; i < result.Length; i++)
        {
            int output = map.OutputOf(offset + i);
            ReadKept(
                t,
                output >= 0
                    ? output
                    : throw new InvalidOperationException(
                        $"Unknown {offset + i} was not kept: the options name only some Outputs. Add a probe there, or leave Outputs unset."
                    ),
                result.Slice(i, 1)
            );
        }
    }

    public double[] ReadOutputs(double t)
    {
        double[] kept = new double[keeper.Map?.KeptCount ?? Size];
        ReadKept(t, 0, kept);
        return Outputs(Math.Clamp(t, Start, End), kept);
    }

    protected double[] Outputs(double t, double[] kept) => keeper.Map?.Read(history.DataTime(t, Start), kept) ?? kept;

    protected abstract void ReadKept(double t, int offset, Span<double> result);

    protected abstract void Keep(
        in TakenStep step,
        SchemeRun scheme,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> next
    );
}
