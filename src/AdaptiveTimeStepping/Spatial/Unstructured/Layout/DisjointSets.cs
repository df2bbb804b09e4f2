namespace AdaptiveTimeStepping;

/// <summary>Joins indices into sets. The least index of a set is its root.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parents = [.. Enumerable.Range(0, count)];

    public int RootOf(int index)
    {
        while (_parents[index] != index)
        {
            _parents[index] = _parents[_parents[index]];
            index = _parents[index];
        }

        return index;
    }

    public void Join(int first, int second)
    {
        (int one, int other) = (RootOf(first), RootOf(second));
        _parents[Math.Max(one, other)] = Math.Min(one, other);
    }
}
