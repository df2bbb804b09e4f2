using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>The strong links of a scalar matrix, by which a level is coarsened.</summary>
internal static class StrongLinks
{
    // A link is strong if it has this share of its row's strongest: the usual choice since Ruge and Stüben.
    private const double StrongShare = 0.25;

    // The smoother alone serves a node whose diagonal is this many times the sum of its links.
    private const double Dominance = 2;

    /// <summary>Those links on which each node depends strongly. They are negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SparseRows Of(SparseRows matrix)
    {
        var strong = new SparseRowsBuilder(matrix.Height, matrix.Width, matrix.Starts[^1]);
        for (int row = 0; row < matrix.Height; row++)
        {
            ReadOnlySpan<int> columns = matrix.ColumnsOf(row);
            ReadOnlySpan<double> values = matrix.ValuesOf(row);
            (double diagonal, double size, double strongest) = (0, 0, 0);
            for (int k = 0; k < values.Length; k++)
            {
                double link = columns[k] == row ? 0 : values[k];
                diagonal += values[k] - link;
                size += Math.Abs(link);
                strongest = Math.Min(strongest, link);
            }

            for (int k = 0; diagonal < Dominance * size && k < values.Length; k++)
            {
                if (columns[k] != row && values[k] < StrongShare * strongest)
                {
                    strong.Add(columns[k], values[k]);
                }
            }

            strong.EndRow();
        }

        return strong.Build();
    }
}
