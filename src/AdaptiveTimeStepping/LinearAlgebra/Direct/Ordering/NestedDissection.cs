using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// Orders a graph for little fill: a level of a breadth-first search cuts it in two and is numbered last, and so on in each part
/// (George and Liu, "An automatic nested dissection algorithm for irregular finite element problems").
/// </summary>
/// <remarks>Each part gives up to three nodes to the cut above it, so that no tile of the factor straddles two parts and joins them.</remarks>
internal sealed class NestedDissection(MatrixGraph graph)
{
    private const int SmallestCut = 32;

    private readonly int[] _unknowns = new int[graph.Size];
    private readonly int[] _marks = new int[graph.Size];
    private readonly Stack<int> _roots = new();
    private int _free = graph.Size,
        _mark;

    public static Ordering Order(MatrixGraph graph) => new NestedDissection(graph).Run();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Ordering Run()
    {
        _mark++;
        for (int node = 0; node < graph.Size; node++)
        {
            AddPart(node);
        }

        while (_roots.TryPop(out int root))
        {
            graph.Search(root);
            Cut();
        }

        graph.ReleaseAll();
        return new Ordering(graph, _unknowns);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cut()
    {
        int level = graph.Reached.Length < SmallestCut ? 0 : BestLevel(),
            end = _free;
        if (level == 0)
        {
            Number(graph.Reached);
            return;
        }

        // Only those nodes of the level that touch the next are needed to part the two sides.
        _mark++;
        foreach (int node in graph.Level(level + 1))
        {
            foreach (int next in graph.Neighbours(node))
            {
                _marks[next] = _mark;
            }
        }

        foreach (int node in graph.Level(level))
        {
            if (_marks[node] == _mark)
            {
                graph.Take(_unknowns[--_free] = node);
            }
        }

        _mark++;
        foreach (int node in _unknowns.AsSpan(_free..end))
        {
            foreach (int next in graph.Neighbours(node))
            {
                AddPart(next);
            }
        }
    }

    /// <summary>The level with the fewest nodes for the pairs that it parts, or 0 if none leaves a tenth on each side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BestLevel()
    {
        int best = 0,
            count = graph.Reached.Length;
        double least = double.PositiveInfinity;
        for (int level = 1; level < graph.Levels - 1; level++)
        {
            double before = graph.LevelStarts[level],
                after = count - graph.LevelStarts[level + 1],
                cost = (count - before - after) / (before * after);
            if (cost < least && 10 * Math.Min(graph.LevelStarts[level + 1], count - before) >= count)
            {
                (best, least) = (level, cost);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPart(int seed)
    {
        if (graph.IsTaken(seed) || _marks[seed] == _mark)
        {
            return;
        }

        graph.Search(seed);
        Span<int> part = graph.Reached;
        foreach (int node in part)
        {
            _marks[node] = _mark;
        }

        // The nodes reached last can go without splitting the rest, whose last is a far end to search from.
        int kept = part.Length - (part.Length % TilePattern.Edge);
        Number(part[kept..]);
        if (kept > 0)
        {
            _roots.Push(part[kept - 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Number(ReadOnlySpan<int> nodes)
    {
        foreach (int node in nodes)
        {
            graph.Take(_unknowns[--_free] = node);
        }
    }
}
