using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>The graph of A + Aᵀ, and breadth-first searches of those nodes that an ordering has not yet taken.</summary>
internal sealed class MatrixGraph
{
    private readonly int[] _starts;
    private readonly int[] _neighbours;
    private readonly int[] _visits;
    private int _visit;

    public MatrixGraph(SparseOperator matrix)
    {
        Size = matrix.Size;
        (_starts, _neighbours) = Symmetrise(matrix);
        (_visits, Queue, LevelStarts) = (new int[Size], new int[Size + 1], new int[Size + 1]);
    }

    public int Size { get; }

    /// <summary>The nodes that the last search reached, level by level.</summary>
    public int[] Queue { get; }

    /// <summary>Where each level of the last search starts in <see cref="Queue"/>, and where the last ends.</summary>
    public int[] LevelStarts { get; }

    public int Levels { get; private set; }

    public Span<int> Reached => Queue.AsSpan(0, LevelStarts[Levels]);

    /// <summary>The neighbours of a node, itself among them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Neighbours(int node) =>
        _neighbours.AsSpan(_starts[node], _starts[node + 1] - _starts[node]);

    public ReadOnlySpan<int> Level(int level) => Queue.AsSpan(LevelStarts[level]..LevelStarts[level + 1]);

    public bool IsTaken(int node) => _visits[node] == int.MaxValue;

    /// <summary>Hides a node from later searches.</summary>
    public void Take(int node) => _visits[node] = int.MaxValue;

    public void ReleaseAll() => Array.Clear(_visits);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Search(int root)
    {
        int[] queue = Queue,
            visits = _visits;
        int visit = ++_visit,
            count = 1,
            levels = 0;
        (queue[0], visits[root]) = (root, visit);
        for (int head = 0; head < count; LevelStarts[++levels] = head)
        {
            for (int end = count; head < end; head++)
            {
                foreach (int next in Neighbours(queue[head]))
                {
                    // Without a branch, which would be mispredicted for most nodes.
                    int isNew = visits[next] < visit ? 1 : 0;
                    (queue[count], visits[next]) = (next, visits[next] + (isNew * (visit - visits[next])));
                    count += isNew;
                }
            }
        }

        Levels = levels;
    }

    /// <summary>Searches again from the node of least degree in the last level (George and Liu's step towards a peripheral node).</summary>
    public void SearchFromFarEnd()
    {
        int root = Reached[^1];
        foreach (int node in Level(Levels - 1))
        {
            root = Neighbours(node).Length < Neighbours(root).Length ? node : root;
        }

        Search(root);
    }

    /// <summary>The sum of the squared sizes of the levels, in a search from a far end of the first node's component.</summary>
    public double SquaredLevels()
    {
        if (Size == 0)
        {
            return 0;
        }

        Search(0);
        SearchFromFarEnd();
        return Enumerable.Range(0, Levels).Sum(level => Math.Pow(Level(level).Length, 2));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Starts, int[] Neighbours) Symmetrise(SparseOperator matrix)
    {
        int[] starts = matrix.RowStarts.ToArray(),
            columns = matrix.Columns.ToArray(),
            cursors = starts[..^1];
        List<(int Row, int Column)> missing = [];
        for (int row = 0; row < matrix.Size; row++)
        {
            // Rows are sorted, so the mirror images of the entries are met in the order in which they are stored.
            foreach (int column in columns.AsSpan(starts[row]..starts[row + 1]))
            {
                int k = cursors[column],
                    end = starts[column + 1];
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

        if (missing.Count == 0)
        {
            return (starts, columns);
        }

        missing.Sort();
        List<int> all = new(columns.Length + missing.Count);
        for (int row = 0, k = 0; row < matrix.Size; starts[++row] = all.Count)
        {
            all.AddRange(matrix.Columns[matrix.RowStarts[row]..matrix.RowStarts[row + 1]]);
            for (; k < missing.Count && missing[k].Row == row; k++)
            {
                all.Add(missing[k].Column);
            }
        }

        return (starts, [.. all]);
    }
}
