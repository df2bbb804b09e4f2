using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>A matrix at one time. Equal stamps mean the same object with the same entries.</summary>
internal readonly record struct StampedOperator(LinearOperator Matrix, long Stamp);

/// <summary>The last few values of M(t) or A(t) in a run, so that nothing unchanged is assembled or factored again.</summary>
internal sealed class OperatorCache(TimeOperator source, string name, WorkCounters work)
{
    private readonly List<Slot> _slots = [];
    private readonly double[] _weights = new double[source.Terms.Length];
    private Slot? _spare;
    private long _clock;

    /// <summary>How many times are in use at once.</summary>
    public int Capacity { get; set; } = 1;

    public StampedOperator At(double time)
    {
        Slot slot = Find(time) ?? Assemble(time);
        slot.LastUse = ++_clock;
        return slot.Value;
    }

    private Slot? Find(double time)
    {
        foreach (Slot slot in _slots)
        {
            if (source.Dependence == TimeDependence.Constant || slot.Time == time)
            {
                return slot;
            }
        }

        if (source.Dependence != TimeDependence.General)
        {
            source.EvaluateWeights(time, _weights);
            foreach (Slot slot in _slots)
            {
                if (slot.Weights.AsSpan().SequenceEqual(_weights))
                {
                    return slot;
                }
            }
        }

        return null;
    }

    // The new matrix is built in a spare slot, so that it can be compared with all those in use before one is given up.
    private Slot Assemble(double time)
    {
        Slot fresh = _spare ??= new Slot(source.CreateAssembler(), new double[_weights.Length]);
        LinearOperator? matrix = fresh.Assemble(time);
        work.MatrixAssemblies++;
        if (matrix?.Size != source.Size)
        {
            throw new StepFailureException(
                FailureCause.InvalidData,
                Invariant($"{name} must have size {source.Size}, but has size {matrix?.Size ?? 0} at t = {time}.")
            )
            {
                ParameterName = name,
            };
        }

        Slot? oldest = null;
        foreach (Slot slot in _slots)
        {
            if (source.Dependence == TimeDependence.General && slot.Value.Matrix.HasSameEntries(matrix))
            {
                slot.Time = time;
                return slot;
            }

            oldest = oldest?.LastUse < slot.LastUse ? oldest : slot;
        }

        _spare = _slots.Count >= Capacity && _slots.Remove(oldest!) ? oldest : null;
        _slots.Add(fresh);
        _weights.CopyTo(fresh.Weights, 0);
        (fresh.Time, fresh.Value) = (time, new StampedOperator(matrix, ++_clock));
        return fresh;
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
