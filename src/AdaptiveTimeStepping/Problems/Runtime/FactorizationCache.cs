namespace AdaptiveTimeStepping;

/// <summary>The last few prepared matrices σM + A of a run.</summary>
internal sealed class FactorizationCache(LinearSolver solver, InnerProduct innerProduct, WorkCounters work)
    : IDisposable
{
    private readonly List<Entry> _entries = [];
    private long _clock;

    /// <summary>How many matrices are in use at once.</summary>
    public int Capacity { get; set; } = 1;

    /// <summary>Makes the first workspace, so that a solver that cannot handle the matrices says so before any step.</summary>
    public void SetUp(LinearOperator mass, LinearOperator stiffness) =>
        _entries.Add(new Entry(solver.Create(mass, stiffness, innerProduct)));

    /// <summary>The solver for shift · M + A, or null if that is singular.</summary>
    public ShiftedSolver? Prepare(double shift, StampedOperator mass, StampedOperator stiffness)
    {
        (double, long, long) key = (shift, mass.Stamp, stiffness.Stamp);
        Entry? chosen = null;
        foreach (Entry entry in _entries)
        {
            if (entry.Key == key)
            {
                entry.LastUse = ++_clock;
                return entry.Solver;
            }

            chosen = chosen?.LastUse < entry.LastUse ? chosen : entry;
        }

        if (chosen is null || (chosen.Key is not null && _entries.Count < Capacity))
        {
            SetUp(mass.Matrix, stiffness.Matrix);
            chosen = _entries[^1];
        }

        work.Factorizations++;
        (chosen.Key, chosen.LastUse) = (null, 0);
        if (!chosen.Solver.Prepare(shift, mass.Matrix, stiffness.Matrix))
        {
            return null;
        }

        (chosen.Key, chosen.LastUse) = (key, ++_clock);
        return chosen.Solver;
    }

    public void Dispose()
    {
        foreach (Entry entry in _entries)
        {
            entry.Solver.Dispose();
        }

        _entries.Clear();
    }

    private sealed class Entry(ShiftedSolver solver)
    {
        public ShiftedSolver Solver => solver;

        public (double Shift, long Mass, long Stiffness)? Key { get; set; }

        public long LastUse { get; set; }
    }
}
