using System.Runtime.CompilerServices;
using static AdaptiveTimeStepping.TilePattern;

namespace AdaptiveTimeStepping;

/// <summary>
/// Finds the rows of a <see cref="TilePattern"/> in turn. The parent of a column is the first row below the diagonal in
/// which L has a tile. A row of L is the union of the paths up this tree from the matrix's entries in that row (Liu,
/// "The role of elimination trees in sparse factorization").
/// </summary>
internal sealed class EliminationTree(MatrixGraph graph, Ordering ordering, int rows)
{
    // A parent comes after its child, so row 0 is never one.
    private const int NoParent = 0;

    private readonly int[] _parents = new int[rows];

    // For each column, the last row that has a tile in it, and its number of tiles below the diagonal so far.
    private readonly int[] _lastRows = new int[rows];
    private readonly int[] _columnCounts = new int[rows];

    // The path being climbed grows from the front, and the row's finished paths from the back.
    private readonly int[] _paths = new int[rows];

    /// <summary>The products of two tiles that it takes to factor the rows so far.</summary>
    public double Products { get; private set; }

    /// <summary>
    /// The columns of the next row, left of its diagonal, each before its ancestors. They hold until the next call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> AddRow(int row)
    {
        int[] parents = _parents;
        int[] lastRows = _lastRows;
        int[] columnCounts = _columnCounts;
        int[] paths = _paths;
        int[] positions = ordering.Positions;
        double products = Products;
        int finishedStart = paths.Length;
        int firstPosition = Edge * row;
        foreach (int unknown in ordering.Unknowns.AsSpan(firstPosition, Math.Min(Edge, graph.Size - firstPosition)))
        {
            foreach (int neighbour in graph.Neighbours(unknown))
            {
                // A path ends at the diagonal, or where it joins one that this row has climbed before.
                int length = 0;
                int column = positions[neighbour] / Edge;
                while (column < row && lastRows[column] != row)
                {
                    lastRows[column] = row;
                    paths[length++] = column;
                    if (parents[column] == NoParent)
                    {
                        parents[column] = row;
                    }

                    // The new tile is multiplied by each tile of its column, itself included.
                    columnCounts[column]++;
                    products += columnCounts[column];
                    column = parents[column];
                }

                for (int k = length - 1; k >= 0; k--)
                {
                    finishedStart--;
                    paths[finishedStart] = paths[k];
                }
            }
        }

        Products = products;
        return paths.AsSpan(finishedStart);
    }
}
