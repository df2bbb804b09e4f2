using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// Orders a graph for little fill. A level of a breadth-first search separates it into parts and is numbered last, and
/// so on in each part (George and Liu, "An automatic nested dissection algorithm for irregular finite element
/// problems").
/// </summary>
/// <remarks>
/// Positions are given out from the last to the first. Each part gives up to three nodes to the separator above it, so
/// that no tile of the factor straddles two parts and joins them.
/// </remarks>
internal sealed class NestedDissection(MatrixGraph graph)
{
    // Smaller parts are numbered as they are. This trades the time of further searches against a little fill.
    private const int SmallestDissectedPart = 32;

    // A separator's level, with either side of it, must hold one in this many of the part's nodes.
    private const int LargestImbalance = 10;

    // Level 0 is the root alone, which never serves as a separator.
    private const int NoSeparator = 0;

    private readonly int[] _unknowns = new int[graph.Size];

    // A node at a far end of each part that is still to be dissected.
    private readonly Stack<int> _roots = new();

    // A node is marked if its entry equals _mark, so a new value of that clears all marks.
    private readonly int[] _marks = new int[graph.Size];
    private int _mark;

    // The positions from this one on have been given out.
    private int _firstNumbered = graph.Size;

    public static Ordering Order(MatrixGraph graph) => new NestedDissection(graph).Run();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Ordering Run()
    {
        ClearMarks();
        for (int node = 0; node < graph.Size; node++)
        {
            QueuePart(node);
        }

        while (_roots.TryPop(out int root))
        {
            Dissect(root);
        }

        graph.ReleaseAll();
        return new Ordering(graph, _unknowns);
    }

    /// <summary>Numbers a separator of the root's part and queues the parts that remain, or numbers it all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Dissect(int root)
    {
        graph.Search(root);
        int level = graph.Reached.Length < SmallestDissectedPart ? NoSeparator : ChooseSeparatorLevel();
        if (level == NoSeparator)
        {
            NumberAll(graph.Reached);
            return;
        }

        ReadOnlySpan<int> separator = NumberSeparator(level);
        ClearMarks();
        foreach (int node in separator)
        {
            foreach (int neighbour in graph.Neighbours(node))
            {
                QueuePart(neighbour);
            }
        }
    }

    /// <summary>Of the levels that are balanced enough, that with the fewest nodes for the pairs it parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseSeparatorLevel()
    {
        int count = graph.Reached.Length;
        int best = NoSeparator;
        double leastCost = double.PositiveInfinity;
        for (int level = 1; level < graph.Levels - 1; level++)
        {
            double before = graph.LevelStarts[level];
            double after = count - graph.LevelStarts[level + 1];
            double within = count - before - after;
            double cost = within / (before * after);
            bool isBalanced = LargestImbalance * (within + Math.Min(before, after)) >= count;
            if (cost < leastCost && isBalanced)
            {
                best = level;
                leastCost = cost;
            }
        }

        return best;
    }

    /// <summary>Numbers and returns the nodes of a level that touch the next: only they part the two sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> NumberSeparator(int level)
    {
        ClearMarks();
        foreach (int node in graph.Level(level + 1))
        {
            foreach (int neighbour in graph.Neighbours(node))
            {
                _marks[neighbour] = _mark;
            }
        }

        int end = _firstNumbered;
        foreach (int node in graph.Level(level))
        {
            if (_marks[node] == _mark)
            {
                Number(node);
            }
        }

        return _unknowns.AsSpan(_firstNumbered..end);
    }

    /// <summary>Marks and queues the part that holds a node, unless the node is numbered or marked already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void QueuePart(int member)
    {
        if (graph.IsTaken(member) || _marks[member] == _mark)
        {
            return;
        }

        graph.Search(member);
        ReadOnlySpan<int> part = graph.Reached;
        foreach (int node in part)
        {
            _marks[node] = _mark;
        }

        // The part is trimmed to whole tiles. The nodes reached last can go without splitting the rest, whose last is
        // a far end to search from.
        int kept = part.Length - (part.Length % TilePattern.Edge);
        NumberAll(part[kept..]);
        if (kept > 0)
        {
            _roots.Push(part[kept - 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberAll(ReadOnlySpan<int> nodes)
    {
        foreach (int node in nodes)
        {
            Number(node);
        }
    }

    /// <summary>Gives a node the last free position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Number(int node)
    {
        _firstNumbered--;
        _unknowns[_firstNumbered] = node;
        graph.Take(node);
    }

    private void ClearMarks() => _mark++;
}
