namespace AdaptiveTimeStepping;

/// <summary>
/// Keeps what the options ask for as a run goes on. If the mesh changes, each state is kept with its nodes.
/// </summary>
internal abstract class Recorder(double start, StateKeeper keeper, RunHistory history) : ITrajectory
{
    public double Start { get; } = start;

    public double End { get; protected set; } = start;

    public IReadOnlyList<double> Times => field ??= KeptTimes.AsReadOnly();

    public abstract bool IsDense { get; }

    public bool CanContinue => true;

    public RunHistory History => history;

    public int Size => keeper.Size;

    public OutputMap? Map => keeper.Map;

    protected StateKeeper Keeper => keeper;

    protected List<double> KeptTimes { get; } = [];

    /// <summary>The recorder that the options ask for, for states of the given size.</summary>
    /// <exception cref="ArgumentException">What they ask to keep is known to pass the limit on memory.</exception>
    public static Recorder For(int size, Timeline timeline, SolverOptions options, RunHistory history)
    {
        var keeper = new StateKeeper(size, options.Outputs);
        var memory = new MemoryGuard(keeper, timeline, options);
        return timeline.Outputs is { } outputs
            ? new OutputRecorder(timeline.Start, outputs, keeper, history, options.OnOutput)
            : new DenseRecorder(timeline.Start, keeper, history, memory);
    }

    /// <summary>An empty recorder of the same times, which shares the limit on memory and calls nobody back.</summary>
    public abstract Recorder Twin();

    /// <summary>Learns the state from which a segment starts.</summary>
    public abstract void Restart(ReadOnlySpan<double> state, double[]? nodes);

    /// <summary>Keeps what is asked for of the integrator's last step.</summary>
    public void Add(in TakenStep step, IStepSource integrator)
    {
        // The step stands even if the user's callback for an output throws.
        End = step.EndTime;
        Keep(step, integrator);
    }

    /// <summary>Called after each step. Ends the run if what is kept outgrows the limit on memory.</summary>
    public virtual void CheckMemory() { }

    /// <summary>Makes sure that the last state of a run that ends early can be read.</summary>
    public virtual void KeepLast(ReadOnlySpan<double> state, double[]? nodes) { }

    /// <summary>The nodes of the state at a time; null if the mesh is fixed.</summary>
    public abstract double[]? NodesAt(double t);

    public void Read(double t, int offset, Span<double> result)
    {
        if (result.IsEmpty)
        {
            // The caller only wants to know whether the time was kept.
            ReadKept(t, 0, result);
        }
        else if (keeper.Map is { } map)
        {
            ReadThrough(map, t, offset, result);
        }
        else
        {
            ReadKept(t, offset, result);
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

    protected abstract void Keep(in TakenStep step, IStepSource integrator);

    /// <summary>Reads unknowns that are among the outputs kept.</summary>
    private void ReadThrough(OutputMap map, double t, int offset, Span<double> result)
    {
        for (int i = 0; i < result.Length; i++)
        {
            int output = map.OutputOf(offset + i);
            if (output < 0)
            {
                throw new InvalidOperationException(
                    $"Unknown {offset + i} was not kept: the options name only some Outputs. "
                        + "Add a probe there, or leave Outputs unset."
                );
            }

            ReadKept(t, output, result.Slice(i, 1));
        }
    }
}
