using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>An order of the unknowns, and the band that the matrix has in it.</summary>
internal sealed class Ordering
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Ordering(MatrixGraph graph, int[] unknowns)
    {
        (Unknowns, Positions) = (unknowns, new int[unknowns.Length]);
        for (int i = 0; i < unknowns.Length; i++)
        {
            Positions[unknowns[i]] = i;
        }

        double links = 0;
        for (int i = 0; i < unknowns.Length; i++)
        {
            int width = 0;
            foreach (int next in graph.Neighbours(unknowns[i]))
            {
                width = Math.Max(width, i - Positions[next]);
            }

            links += graph.Neighbours(unknowns[i]).Length - 1;
            HalfWidth = Math.Max(HalfWidth, width);
            Envelope += width;
            SquaredWidths += (double)width * width;
        }

        IsFull = links == HalfWidth * ((2.0 * unknowns.Length) - HalfWidth - 1);
    }

    /// <summary>The unknown at each position.</summary>
    public int[] Unknowns { get; }

    /// <summary>The position of each unknown.</summary>
    public int[] Positions { get; }

    public int HalfWidth { get; }

    /// <summary>Whether the band has no gap, so that no order can narrow it.</summary>
    public bool IsFull { get; }

    /// <summary>The sum over the rows of the distance from the first entry to the diagonal.</summary>
    public double Envelope { get; }

    /// <summary>The sum of the squares of those distances: about the flops of a Cholesky factorisation.</summary>
    public double SquaredWidths { get; }

    /// <summary>The reverse Cuthill–McKee order if it narrows the band, and otherwise the order given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Ordering Narrowest(MatrixGraph graph)
    {
        var given = new Ordering(graph, [.. Enumerable.Range(0, graph.Size)]);
        if (given.IsFull)
        {
            return given;
        }

        int[] unknowns = new int[graph.Size];
        for (int node = 0, count = 0; node < graph.Size; node++)
        {
            if (!graph.IsTaken(node))
            {
                graph.Search(node);
                for (int levels = 0; graph.Levels > levels; )
                {
                    levels = graph.Levels;
                    graph.SearchFromFarEnd();
                }

                count = Number(graph, graph.Queue[0], unknowns, count);
            }
        }

        graph.ReleaseAll();
        Array.Reverse(unknowns);
        var reversed = new Ordering(graph, unknowns);
        return
            reversed.HalfWidth < given.HalfWidth
            || (reversed.HalfWidth == given.HalfWidth && reversed.Envelope < given.Envelope)
            ? reversed
            : given;
    }

    // Cuthill and McKee: breadth first, with the new neighbours of each node in order of degree.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Number(MatrixGraph graph, int root, int[] unknowns, int count)
    {
        // The bound on the insertion keeps a node with very many neighbours from taking quadratic time.
        const int MostMoves = 32;
        graph.Take(unknowns[count++] = root);
        for (int head = count - 1; head < count; head++)
        {
            int first = count;
            foreach (int next in graph.Neighbours(unknowns[head]))
            {
                if (!graph.IsTaken(next))
                {
                    int place = count++;
                    for (
                        ;
                        place > first
                            && count - place < MostMoves
                            && graph.Neighbours(unknowns[place - 1]).Length > graph.Neighbours(next).Length;
                        place--
                    )
                    {
                        unknowns[place] = unknowns[place - 1];
                    }

                    graph.Take(unknowns[place] = next);
                }
            }
        }

        return count;
    }
}
