using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// Which 4 × 4 tiles of a Cholesky factor are not zero, as compressed sparse rows. Rows and columns count tiles.
/// </summary>
internal sealed class TilePattern
{
    /// <summary>The unknowns along the side of a tile: the doubles in a 256-bit register.</summary>
    public const int Edge = 4;
    public const int Area = Edge * Edge;

    /// <summary>The multiplications and additions in a product of two tiles.</summary>
    public const int FlopsPerProduct = 2 * Edge * Area;

    // Only the first capacity of a list that grows.
    private const int ExpectedTilesPerRow = 4;

    private TilePattern(Ordering ordering, int[] starts, int[] columns, double products)
    {
        Ordering = ordering;
        Starts = starts;
        Columns = columns;
        Products = products;
    }

    public Ordering Ordering { get; }

    public int Rows => Starts.Length - 1;

    /// <summary>Where each row starts in <see cref="Columns"/>, and last where the final row ends.</summary>
    public int[] Starts { get; }

    /// <summary>
    /// The column of each tile. Within a row each comes after those that it depends on, and the diagonal comes last.
    /// </summary>
    public int[] Columns { get; }

    /// <summary>The products of two tiles that a factorisation takes.</summary>
    public double Products { get; }

    /// <summary>The pattern, or null if it has more than <paramref name="mostTiles"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TilePattern? Find(MatrixGraph graph, Ordering ordering, double mostTiles)
    {
        int rows = (graph.Size + Edge - 1) / Edge;
        int[] starts = new int[rows + 1];
        var columns = new List<int>(ExpectedTilesPerRow * rows);
        var tree = new EliminationTree(graph, ordering, rows);
        for (int row = 0; row < rows; row++)
        {
            columns.AddRange(tree.AddRow(row));
            columns.Add(row);
            if (columns.Count > mostTiles)
            {
                return null;
            }

            starts[row + 1] = columns.Count;
        }

        return new TilePattern(ordering, starts, CollectionsMarshal.AsSpan(columns).ToArray(), tree.Products);
    }
}
