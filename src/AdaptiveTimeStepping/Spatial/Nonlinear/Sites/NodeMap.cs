namespace AdaptiveTimeStepping;

/// <summary>
/// Moves entries between an array over nodes and their places in another, by whole runs where it can.
/// </summary>
internal sealed class NodeMap
{
    // Shorter runs are not worth a call each.
    private const int ShortestRun = 8;

    private readonly (int Node, int Place, int Length)[] _runs;
    private readonly (int Node, int Place)[] _singles;

    /// <param name="places">The place of each node; negative for none. Several nodes may share one.</param>
    public NodeMap(int[] places)
    {
        List<(int, int, int)> runs = [];
        List<(int, int)> singles = [];
        int start = 0;
        while (start < places.Length)
        {
            int length = LengthOfRun(places, start);
            if (length >= ShortestRun)
            {
                runs.Add((start, places[start], length));
            }
            else if (length > 0)
            {
                singles.Add((start, places[start]));
            }

            start += length >= ShortestRun ? length : 1;
        }

        _runs = [.. runs];
        _singles = [.. singles];
    }

    /// <summary>Gives each node that has a place the entry there.</summary>
    public void Read(ReadOnlySpan<double> source, Span<double> nodal)
    {
        foreach ((int node, int place, int length) in _runs)
        {
            source.Slice(place, length).CopyTo(nodal[node..]);
        }

        foreach ((int node, int place) in _singles)
        {
            nodal[node] = source[place];
        }
    }

    /// <summary>The other way round.</summary>
    public void Write(ReadOnlySpan<double> nodal, Span<double> target)
    {
        foreach ((int node, int place, int length) in _runs)
        {
            nodal.Slice(node, length).CopyTo(target[place..]);
        }

        foreach ((int node, int place) in _singles)
        {
            target[place] = nodal[node];
        }
    }

    /// <summary>Adds the entry of each node that has a place to the one there.</summary>
    public void Add(ReadOnlySpan<double> nodal, Span<double> target)
    {
        foreach ((int node, int place, int length) in _runs)
        {
            VectorMath.AddScaled(1, nodal.Slice(node, length), target.Slice(place, length));
        }

        foreach ((int node, int place) in _singles)
        {
            target[place] += nodal[node];
        }
    }

    /// <summary>Sets to zero the entries of the nodes that have a place.</summary>
    public void Clear(Span<double> nodal)
    {
        foreach ((int node, _, int length) in _runs)
        {
            nodal.Slice(node, length).Clear();
        }

        foreach ((int node, _) in _singles)
        {
            nodal[node] = 0;
        }
    }

    /// <summary>How many nodes from one on have places that follow each other.</summary>
    private static int LengthOfRun(int[] places, int start)
    {
        int end = start;
        while (end < places.Length && places[start] >= 0 && places[end] == places[start] + end - start)
        {
            end++;
        }

        return end - start;
    }
}
