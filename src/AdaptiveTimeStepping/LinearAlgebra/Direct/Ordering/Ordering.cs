using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>An order of the unknowns, and the band that the matrix has in it.</summary>
/// <remarks>The width of a row is the distance from its first entry to the diagonal.</remarks>
internal sealed class Ordering
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Ordering(MatrixGraph graph, int[] unknowns)
    {
        Unknowns = unknowns;
        Positions = new int[unknowns.Length];
        for (int i = 0; i < unknowns.Length; i++)
        {
            Positions[unknowns[i]] = i;
        }

        double offDiagonalEntries = 0;
        for (int i = 0; i < unknowns.Length; i++)
        {
            int width = 0;
            foreach (int neighbour in graph.Neighbours(unknowns[i]))
            {
                width = Math.Max(width, i - Positions[neighbour]);
            }

            offDiagonalEntries += graph.Degree(unknowns[i]) - 1;
            HalfWidth = Math.Max(HalfWidth, width);
            Envelope += width;
            SquaredWidths += (double)width * width;
        }

        double offDiagonalPlaces = HalfWidth * ((2.0 * unknowns.Length) - HalfWidth - 1);
        IsFull = offDiagonalEntries == offDiagonalPlaces;
    }

    /// <summary>The unknown at each position.</summary>
    public int[] Unknowns { get; }

    /// <summary>The position of each unknown.</summary>
    public int[] Positions { get; }

    /// <summary>The largest width of a row.</summary>
    public int HalfWidth { get; }

    /// <summary>Whether the band has no gap, so that no order can narrow it.</summary>
    public bool IsFull { get; }

    /// <summary>The sum of the widths of the rows.</summary>
    public double Envelope { get; }

    /// <summary>The sum of their squares: about the flops of a Cholesky factorisation.</summary>
    public double SquaredWidths { get; }

    /// <summary>The reverse Cuthill–McKee order if it narrows the band, and otherwise the order given.</summary>
    public static Ordering Narrowest(MatrixGraph graph)
    {
        var given = new Ordering(graph, [.. Enumerable.Range(0, graph.Size)]);
        if (given.IsFull)
        {
            return given;
        }

        Ordering reordered = ReverseCuthillMcKee.Order(graph);
        return reordered.IsNarrowerThan(given) ? reordered : given;
    }

    private bool IsNarrowerThan(Ordering other) =>
        HalfWidth == other.HalfWidth ? Envelope < other.Envelope : HalfWidth < other.HalfWidth;
}
