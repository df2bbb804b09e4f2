using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// Orders a graph for a narrow band. Each component is numbered breadth first from one of its ends, with the new
/// neighbours of each node in order of rising degree (Cuthill and McKee). Reversing that order keeps the bandwidth, and
/// can only shrink the envelope.
/// </summary>
internal static class ReverseCuthillMcKee
{
    // Bounding the insertion sort keeps a node with very many neighbours from taking quadratic time.
    private const int MostMoves = 31;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Ordering Order(MatrixGraph graph)
    {
        int[] unknowns = new int[graph.Size];
        int count = 0;
        for (int node = 0; node < graph.Size; node++)
        {
            if (!graph.IsTaken(node))
            {
                count = NumberComponent(graph, FindPeripheralNode(graph, node), unknowns, count);
            }
        }

        graph.ReleaseAll();
        Array.Reverse(unknowns);
        return new Ordering(graph, unknowns);
    }

    /// <summary>Moves to the far end of the component until the number of levels stops growing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FindPeripheralNode(MatrixGraph graph, int start)
    {
        graph.Search(start);
        int levels = 0;
        while (graph.Levels > levels)
        {
            levels = graph.Levels;
            graph.SearchFromFarEnd();
        }

        return graph.Reached[0];
    }

    /// <summary>Appends the root's component to the unknowns numbered so far, and returns their new count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int NumberComponent(MatrixGraph graph, int root, int[] unknowns, int count)
    {
        // The numbered unknowns also serve as the queue of the search.
        int head = count;
        unknowns[count++] = root;
        graph.Take(root);
        for (; head < count; head++)
        {
            int firstNew = count;
            foreach (int neighbour in graph.Neighbours(unknowns[head]))
            {
                if (!graph.IsTaken(neighbour))
                {
                    InsertByDegree(graph, neighbour, unknowns, Math.Max(firstNew, count - MostMoves), count);
                    graph.Take(neighbour);
                    count++;
                }
            }
        }

        return count;
    }

    /// <summary>Puts a node at the end, and moves it past those of higher degree, as far as the first place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void InsertByDegree(MatrixGraph graph, int node, int[] unknowns, int first, int end)
    {
        int place = end;
        while (place > first && graph.Degree(unknowns[place - 1]) > graph.Degree(node))
        {
            unknowns[place] = unknowns[place - 1];
            place--;
        }

        unknowns[place] = node;
    }
}
