namespace AdaptiveTimeStepping;

/// <summary>What the last few states store under a storage law. A multistep scheme asks for each many times.</summary>
internal sealed class StoredStates(IStorageLaw law, int size)
{
    // Enough for BDF of order 5 and its error equation.
    private const int Capacity = 14;

    // The most recently used comes last.
    private readonly List<(double[] State, double[] Stored)> _entries = [];

    public double[] Of(ReadOnlySpan<double> state)
    {
        int index = _entries.Count - 1;
        while (index >= 0 && !VectorMath.AreIdentical(state, _entries[index].State))
        {
            index--;
        }

        bool isKnown = index >= 0;
        if (!isKnown && _entries.Count < Capacity)
        {
            _entries.Insert(0, (new double[size], new double[size]));
        }

        (double[] State, double[] Stored) entry = _entries[Math.Max(index, 0)];
        _entries.RemoveAt(Math.Max(index, 0));
        if (!isKnown)
        {
            law.Store(state, entry.Stored);
            state.CopyTo(entry.State);
        }

        _entries.Add(entry);
        return entry.Stored;
    }
}
