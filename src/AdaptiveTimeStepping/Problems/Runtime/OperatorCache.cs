using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// The last few values of M(t) or A(t) in a run, so that nothing unchanged is assembled or factored again.
/// </summary>
internal sealed class OperatorCache(TimeOperator source, string name, WorkCounters work)
{
    private readonly List<Slot> _slots = [];

    // The weights of a separable matrix's terms at the time last looked for.
    private readonly double[] _weights = new double[source.Terms.Length];
    private Slot? _spare;
    private long _clock;

    /// <summary>How many times are in use at once.</summary>
    public int Capacity { get; set; } = 1;

    public StampedOperator At(double time)
    {
        Slot slot = FindByTime(time) ?? FindByWeights(time) ?? Assemble(time);
        _clock++;
        slot.LastUse = _clock;
        return slot.Value;
    }

    private Slot? FindByTime(double time)
    {
        foreach (Slot slot in _slots)
        {
            if (source.Dependence == TimeDependence.Constant || slot.Time == time)
            {
                return slot;
            }
        }

        return null;
    }

    private Slot? FindByWeights(double time)
    {
        if (source.Dependence == TimeDependence.General)
        {
            return null;
        }

        source.EvaluateWeights(time, _weights);
        foreach (Slot slot in _slots)
        {
            if (slot.Weights.AsSpan().SequenceEqual(_weights))
            {
                return slot;
            }
        }

        return null;
    }

    private Slot? FindByEntries(LinearOperator matrix)
    {
        if (source.Dependence != TimeDependence.General)
        {
            return null;
        }

        foreach (Slot slot in _slots)
        {
            if (slot.Value.Matrix.HasSameEntries(matrix))
            {
                return slot;
            }
        }

        return null;
    }

    // The new matrix is built in a spare slot, so that it can be compared with all those in use before one is given up.
    private Slot Assemble(double time)
    {
        _spare ??= new Slot(source.CreateAssembler(), new double[_weights.Length]);
        Slot fresh = _spare;
        LinearOperator? matrix = fresh.Assemble(time);
        work.MatrixAssemblies++;
        if (matrix?.Size != source.Size)
        {
            throw WrongSize(matrix?.Size ?? 0, time);
        }

        if (FindByEntries(matrix) is { } unchanged)
        {
            unchanged.Time = time;
            return unchanged;
        }

        _spare = _slots.Count >= Capacity ? RemoveLeastRecentlyUsed() : null;
        _slots.Add(fresh);
        _weights.CopyTo(fresh.Weights, 0);
        _clock++;
        fresh.Time = time;
        fresh.Value = new StampedOperator(matrix, _clock);
        return fresh;
    }

    private Slot RemoveLeastRecentlyUsed()
    {
        Slot oldest = _slots[0];
        foreach (Slot slot in _slots)
        {
            if (slot.LastUse < oldest.LastUse)
            {
                oldest = slot;
            }
        }

        _slots.Remove(oldest);
        return oldest;
    }

    private StepFailureException WrongSize(int size, double time)
    {
        string message = Invariant($"{name} must have size {source.Size}, but has size {size} at t = {time}.");
        return new StepFailureException(FailureCause.InvalidData, message) { ParameterName = name };
    }

    private sealed class Slot(Func<double, LinearOperator> assemble, double[] weights)
    {
        public Func<double, LinearOperator> Assemble => assemble;

        public double[] Weights => weights;

        public double Time { get; set; }

        public long LastUse { get; set; }

        public StampedOperator Value { get; set; }
    }
}
