using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdaptiveTimeStepping;

/// <summary>Which 4 × 4 tiles of a Cholesky factor are not zero, by rows of tiles.</summary>
/// <remarks>A row is the union of the paths from its entries up the elimination tree (Liu, "The role of elimination trees in sparse factorization").</remarks>
internal sealed class TilePattern
{
    public const int Edge = 4;
    public const int Area = Edge * Edge;

    private TilePattern(Ordering ordering, int[] starts, int[] columns, double products) =>
        (Ordering, Starts, Columns, Products) = (ordering, starts, columns, products);

    public Ordering Ordering { get; }

    public int Rows => Starts.Length - 1;

    public int[] Starts { get; }

    /// <summary>The column of each tile. Within a row each comes after those that it depends on, and the diagonal comes last.</summary>
    public int[] Columns { get; }

    /// <summary>The products of two tiles that a factorisation takes.</summary>
    public double Products { get; }

    /// <summary>The pattern, or null if it has more than <paramref name="mostTiles"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TilePattern? Find(MatrixGraph graph, Ordering ordering, double mostTiles)
    {
        int rows = (graph.Size + Edge - 1) / Edge;
        int[] starts = new int[rows + 1],
            parents = new int[rows],
            marks = new int[rows],
            path = new int[rows],
            heights = new int[rows],
            positions = ordering.Positions;
        List<int> columns = new(4 * rows);
        double products = 0;
        for (int row = 0; row < rows; starts[++row] = columns.Count)
        {
            int top = rows;
            marks[row] = row;
            foreach (int unknown in ordering.Unknowns.AsSpan(Edge * row, Math.Min(Edge, graph.Size - (Edge * row))))
            {
                foreach (int next in graph.Neighbours(unknown))
                {
                    int length = 0;
                    for (
                        int column = positions[next] / Edge;
                        column < row && marks[column] != row;
                        column = parents[column]
                    )
                    {
                        (marks[column], path[length++]) = (row, column);
                        parents[column] = parents[column] == 0 ? row : parents[column];
                        products += ++heights[column];
                    }

                    while (length > 0)
                    {
                        path[--top] = path[--length];
                    }
                }
            }

            columns.AddRange(path.AsSpan(top));
            columns.Add(row);
            if (columns.Count > mostTiles)
            {
                return null;
            }
        }

        return new TilePattern(ordering, starts, CollectionsMarshal.AsSpan(columns).ToArray(), products);
    }
}
