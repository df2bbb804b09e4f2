namespace AdaptiveTimeStepping;

/// <summary>
/// Moves entries between an array over nodes and their places in another, by whole runs where it can.
/// </summary>
internal sealed class NodeMap
{
    // Shorter runs are not worth a call each.
    private const int LeastMeanRun = 8;

    private readonly int[] _places;
    private readonly (int Node, int Place, int Length)[]? _runs;

    /// <param name="places">The place of each node; negative for none. Several nodes may share one.</param>
    public NodeMap(int[] places)
    {
        _places = places;
        List<(int, int, int)> runs = [];
        int start = 0;
        for (int node = 1; node <= places.Length; node++)
        {
            if (node == places.Length || places[start] < 0 || places[node] != places[node - 1] + 1)
            {
                if (places[start] >= 0)
                {
                    runs.Add((start, places[start], node - start));
                }

                start = node;
            }
        }

        _runs = runs.Count * LeastMeanRun <= places.Length ? [.. runs] : null;
    }

    /// <summary>Gives each node that has a place the entry there.</summary>
    public void Read(ReadOnlySpan<double> source, Span<double> nodal)
    {
        foreach ((int node, int place, int length) in _runs ?? [])
        {
            source.Slice(place, length).CopyTo(nodal[node..]);
        }

        for (int node = 0; _runs is null && node < _places.Length; node++)
        {
            if (_places[node] >= 0)
            {
                nodal[node] = source[_places[node]];
            }
        }
    }

    /// <summary>Adds the entry of each node that has a place to the one there.</summary>
    public void Add(ReadOnlySpan<double> nodal, Span<double> target)
    {
        foreach ((int node, int place, int length) in _runs ?? [])
        {
            VectorMath.AddScaled(1, nodal.Slice(node, length), target.Slice(place, length));
        }

        for (int node = 0; _runs is null && node < _places.Length; node++)
        {
            if (_places[node] >= 0)
            {
                target[_places[node]] += nodal[node];
            }
        }
    }
}
