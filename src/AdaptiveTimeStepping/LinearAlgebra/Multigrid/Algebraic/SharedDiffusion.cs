using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// One scalar matrix over the nodes that stands for the diffusion of all fields, and has none of their reactions.
/// Fields that are interpolated alike by it keep their balance under a reaction, however stiff that is.
/// </summary>
internal static class SharedDiffusion
{
    /// <summary>The sum of the fields' own links, each field scaled so that all count equally.</summary>
    public static SparseRows Of(SparseRows matrix, NodeBlocks blocks)
    {
        double[] sizes = [.. Enumerable.Range(0, matrix.Height).Select(row => SizeOfLinks(row, matrix, blocks))];
        double[] totals = new double[blocks.Fields.Max() + 1];
        for (int row = 0; row < sizes.Length; row++)
        {
            totals[blocks.Fields[row]] += sizes[row];
        }

        var shared = new SparseRowsBuilder(blocks.Count, blocks.Count, matrix.Starts[^1] / totals.Length);
        for (int node = 0; node < blocks.Count; node++)
        {
            double damping = LeastDamping(node, matrix, blocks, sizes);
            for (int row = blocks.Starts[node]; row < blocks.Starts[node + 1]; row++)
            {
                if (sizes[row] > 0)
                {
                    double scale = 1 / totals[blocks.Fields[row]];
                    AddLinks(row, scale, matrix, blocks, shared);
                    shared.Add(node, scale * sizes[row] * damping);
                }
            }

            shared.EndRow();
        }

        return shared.Build();
    }

    private static bool IsLink(int row, int column, NodeBlocks blocks) =>
        column != row && blocks.Fields[column] == blocks.Fields[row];

    private static double SizeOfLinks(int row, SparseRows matrix, NodeBlocks blocks)
    {
        double size = 0;
        for (int k = matrix.Starts[row]; k < matrix.Starts[row + 1]; k++)
        {
            size += IsLink(row, matrix.Columns[k], blocks) ? Math.Abs(matrix.Values[k]) : 0;
        }

        return size;
    }

    /// <summary>
    /// The least row sum of a node's fields, over the size of their links. A gain in one field shows that the loss in
    /// another is a reaction, which damps no error that is in balance.
    /// </summary>
    private static double LeastDamping(int node, SparseRows matrix, NodeBlocks blocks, double[] sizes)
    {
        double least = double.PositiveInfinity;
        for (int row = blocks.Starts[node]; row < blocks.Starts[node + 1]; row++)
        {
            double sum = TensorPrimitives.Sum(matrix.ValuesOf(row));
            least = Math.Min(least, sum <= 0 ? 0 : sum / sizes[row]);
        }

        return least;
    }

    private static void AddLinks(int row, double scale, SparseRows matrix, NodeBlocks blocks, SparseRowsBuilder shared)
    {
        for (int k = matrix.Starts[row]; k < matrix.Starts[row + 1]; k++)
        {
            if (IsLink(row, matrix.Columns[k], blocks))
            {
                shared.Add(blocks.NodeOf[matrix.Columns[k]], scale * matrix.Values[k]);
                shared.Add(blocks.NodeOf[row], -scale * matrix.Values[k]);
            }
        }
    }
}
