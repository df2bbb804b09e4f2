using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>The graph of A + Aᵀ, and breadth-first searches of the nodes that an ordering has not yet taken.</summary>
/// <remarks>
/// The neighbours are stored as compressed sparse rows. A search sorts the nodes that it reaches into levels, by their
/// distance from its root. Its results hold until the next search.
/// </remarks>
internal sealed class MatrixGraph
{
    // Later than any search, so that every search finds a taken node already visited.
    private const int Taken = int.MaxValue;

    private readonly int[] _starts;
    private readonly int[] _neighbours;

    // For each node, the number of the last search that visited it. A new search so needs to clear nothing.
    private readonly int[] _lastVisits;

    // The nodes that the last search reached. It has a spare place, which a search writes to before it knows the need.
    private readonly int[] _queue;
    private int _searches;

    public MatrixGraph(SparseOperator matrix)
    {
        Size = matrix.Size;
        (_starts, _neighbours) = SymmetricPattern(matrix);
        _lastVisits = new int[Size];
        _queue = new int[Size + 1];
        LevelStarts = new int[Size + 1];
    }

    public int Size { get; }

    /// <summary>The nodes that the last search reached, level by level.</summary>
    public ReadOnlySpan<int> Reached => _queue.AsSpan(0, LevelStarts[Levels]);

    /// <summary>Where each level starts in <see cref="Reached"/>, and last where the final level ends.</summary>
    public int[] LevelStarts { get; }

    public int Levels { get; private set; }

    /// <summary>The neighbours of a node, itself among them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Neighbours(int node) =>
        _neighbours.AsSpan(_starts[node], _starts[node + 1] - _starts[node]);

    /// <summary>The number of <see cref="Neighbours"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Degree(int node) => _starts[node + 1] - _starts[node];

    public ReadOnlySpan<int> Level(int level) => _queue.AsSpan(LevelStarts[level]..LevelStarts[level + 1]);

    public bool IsTaken(int node) => _lastVisits[node] == Taken;

    /// <summary>Hides a node from later searches.</summary>
    public void Take(int node) => _lastVisits[node] = Taken;

    public void ReleaseAll() => Array.Clear(_lastVisits);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Search(int root)
    {
        _searches++;
        int search = _searches;
        int[] queue = _queue;
        int[] lastVisits = _lastVisits;
        queue[0] = root;
        lastVisits[root] = search;
        int count = 1;
        int levels = 0;
        int head = 0;
        while (head < count)
        {
            int levelEnd = count;
            for (; head < levelEnd; head++)
            {
                foreach (int next in Neighbours(queue[head]))
                {
                    // This queues the node if it is new, without a branch, which would be mispredicted for most nodes.
                    int lastVisit = lastVisits[next];
                    int isNew = lastVisit < search ? 1 : 0;
                    queue[count] = next;
                    lastVisits[next] = lastVisit + (isNew * (search - lastVisit));
                    count += isNew;
                }
            }

            levels++;
            LevelStarts[levels] = head;
        }

        Levels = levels;
    }

    /// <summary>
    /// Searches again from the node of least degree in the last level: George and Liu's step towards a peripheral node.
    /// </summary>
    public void SearchFromFarEnd()
    {
        int root = Reached[^1];
        foreach (int node in Level(Levels - 1))
        {
            root = Degree(node) < Degree(root) ? node : root;
        }

        Search(root);
    }

    /// <summary>
    /// Estimates <see cref="Ordering.Envelope"/> for a narrow band, from the first node's component alone. A band's
    /// rows are about as wide as the levels of a search from one end, so this is the sum of their squared sizes.
    /// </summary>
    public double EstimateEnvelope()
    {
        if (Size == 0)
        {
            return 0;
        }

        Search(0);
        SearchFromFarEnd();
        double envelope = 0;
        for (int level = 0; level < Levels; level++)
        {
            double width = Level(level).Length;
            envelope += width * width;
        }

        return envelope;
    }

    /// <summary>The pattern of the matrix, with the mirror image of each entry added if it is missing.</summary>
    private static (int[] Starts, int[] Neighbours) SymmetricPattern(SparseOperator matrix)
    {
        int[] starts = matrix.RowStarts.ToArray();
        int[] columns = matrix.Columns.ToArray();
        List<(int Row, int Column)> missing = FindMissingMirrors(starts, columns);
        return missing.Count == 0 ? (starts, columns) : AppendToRows(starts, columns, missing);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<(int Row, int Column)> FindMissingMirrors(int[] starts, int[] columns)
    {
        // Rows are sorted, so the mirror images are met in the order in which they are stored, and a cursor for each
        // row finds them all in one pass.
        int[] cursors = starts[..^1];
        List<(int Row, int Column)> missing = [];
        for (int row = 0; row < cursors.Length; row++)
        {
            foreach (int column in columns.AsSpan(starts[row]..starts[row + 1]))
            {
                int k = cursors[column];
                int end = starts[column + 1];
                while (k < end && columns[k] < row)
                {
                    k++;
                }

                bool isMirrored = k < end && columns[k] == row;
                cursors[column] = isMirrored ? k + 1 : k;
                if (!isMirrored)
                {
                    missing.Add((column, row));
                }
            }
        }

        return missing;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Starts, int[] Columns) AppendToRows(
        int[] starts,
        int[] columns,
        List<(int Row, int Column)> extra
    )
    {
        extra.Sort();
        int[] newStarts = new int[starts.Length];
        var newColumns = new List<int>(columns.Length + extra.Count);
        int next = 0;
        for (int row = 0; row < starts.Length - 1; row++)
        {
            newColumns.AddRange(columns.AsSpan(starts[row]..starts[row + 1]));
            while (next < extra.Count && extra[next].Row == row)
            {
                newColumns.Add(extra[next].Column);
                next++;
            }

            newStarts[row + 1] = newColumns.Count;
        }

        return (newStarts, [.. newColumns]);
    }
}
