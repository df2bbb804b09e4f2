namespace AdaptiveTimeStepping;

/// <summary>
/// The last few prepared matrices σM + A of a run. The one least recently used makes way for a new one.
/// </summary>
internal sealed class FactorizationCache(LinearSolver solver, InnerProduct innerProduct, WorkCounters work)
    : IDisposable
{
    private readonly List<Entry> _entries = [];
    private long _clock;

    /// <summary>How many matrices are in use at once.</summary>
    public int Capacity { get; set; } = 1;

    /// <summary>Makes one more workspace. A solver that cannot handle the matrices says so here.</summary>
    public void AddWorkspace(LinearOperator mass, LinearOperator stiffness) =>
        _entries.Add(new Entry(solver.Create(mass, stiffness, innerProduct)));

    /// <summary>The solver for shift · M + A, or null if that is singular.</summary>
    public ShiftedSolver? Prepare(double shift, StampedOperator mass, StampedOperator stiffness)
    {
        var key = (shift, mass.Stamp, stiffness.Stamp);
        foreach (Entry entry in _entries)
        {
            if (entry.Key == key)
            {
                return Use(entry);
            }
        }

        Entry chosen = EntryToOverwrite(mass.Matrix, stiffness.Matrix);
        work.Factorizations++;

        // If preparing fails or throws, the entry stays empty and is the first to be used again.
        chosen.Key = null;
        chosen.LastUse = 0;
        if (!chosen.Solver.Prepare(shift, mass.Matrix, stiffness.Matrix))
        {
            return null;
        }

        chosen.Key = key;
        return Use(chosen);
    }

    public void Dispose()
    {
        foreach (Entry entry in _entries)
        {
            entry.Solver.Dispose();
        }

        _entries.Clear();
    }

    private ShiftedSolver Use(Entry entry)
    {
        _clock++;
        entry.LastUse = _clock;
        return entry.Solver;
    }

    /// <summary>An empty entry, or else a new one if there is room, or else the one least recently used.</summary>
    private Entry EntryToOverwrite(LinearOperator mass, LinearOperator stiffness)
    {
        Entry? oldest = null;
        foreach (Entry entry in _entries)
        {
            if (oldest is null || entry.LastUse <= oldest.LastUse)
            {
                oldest = entry;
            }
        }

        bool isFull = _entries.Count >= Capacity;
        if (oldest is not null && (oldest.Key is null || isFull))
        {
            return oldest;
        }

        AddWorkspace(mass, stiffness);
        return _entries[^1];
    }

    private sealed class Entry(ShiftedSolver solver)
    {
        public ShiftedSolver Solver => solver;

        /// <summary>What the solver is prepared for; null if nothing.</summary>
        public (double Shift, long Mass, long Stiffness)? Key { get; set; }

        public long LastUse { get; set; }
    }
}
