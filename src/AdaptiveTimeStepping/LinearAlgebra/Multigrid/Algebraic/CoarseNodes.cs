using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// Chooses the nodes of the next level by the first pass of Ruge and Stüben, "Algebraic multigrid". The node on which
/// most others depend becomes coarse, and those others fine.
/// </summary>
internal sealed class CoarseNodes
{
    private readonly SparseRows _strong;
    private readonly SparseRows _dependants;
    private readonly Kind[] _kinds;

    // How many depend on each node, with the fine ones counted twice. A node waits in the queue of each count that it
    // has had, and is taken only from that of its present one.
    private readonly int[] _counts;
    private readonly List<Queue<int>> _queues = [];
    private int _highest;

    private CoarseNodes(SparseRows strong)
    {
        (_strong, _dependants) = (strong, strong.Transposed());
        (_kinds, _counts) = (new Kind[strong.Height], new int[strong.Height]);
    }

    private enum Kind : byte
    {
        Open,
        Fine,
        Coarse,
    }

    /// <summary>The number of each node on the next level; −1 for a fine one.</summary>
    public static int[] Choose(SparseRows strong) => new CoarseNodes(strong).Choose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Choose()
    {
        for (int node = 0; node < _kinds.Length; node++)
        {
            _kinds[node] = _strong.ColumnsOf(node).IsEmpty ? Kind.Fine : Kind.Open;
            Raise(node, _dependants.ColumnsOf(node).Length);
        }

        while (_highest > 0)
        {
            if (!_queues[_highest].TryDequeue(out int node))
            {
                _highest--;
            }
            else if (_kinds[node] == Kind.Open && _counts[node] == _highest)
            {
                MakeCoarse(node);
            }
        }

        int count = 0;
        return Array.ConvertAll(_kinds, kind => kind == Kind.Coarse ? count++ : -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MakeCoarse(int node)
    {
        _kinds[node] = Kind.Coarse;
        foreach (int dependant in _dependants.ColumnsOf(node))
        {
            if (_kinds[dependant] == Kind.Open)
            {
                _kinds[dependant] = Kind.Fine;
                foreach (int other in _strong.ColumnsOf(dependant))
                {
                    Raise(other, 1);
                }
            }
        }

        foreach (int other in _strong.ColumnsOf(node))
        {
            Raise(other, -1);
        }
    }

    private void Raise(int node, int change)
    {
        if (_kinds[node] != Kind.Open)
        {
            return;
        }

        int count = _counts[node] += change;
        while (_queues.Count <= count)
        {
            _queues.Add([]);
        }

        _queues[count].Enqueue(node);
        _highest = Math.Max(_highest, count);
    }
}
