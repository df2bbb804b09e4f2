namespace AdaptiveTimeStepping.Tests;

internal static class MeshMatrix
{
    /// <summary>
    /// Like the matrix of a mesh of tetrahedra: up to 14 neighbours, uneven links, unknowns in no order.
    /// </summary>
    public static SparseOperator Of(int width, int depth, int height, double drift = 0)
    {
        var random = new Random(1);
        int[] labels = [.. Enumerable.Range(0, width * depth * height)];
        random.Shuffle(labels);
        List<(int Row, int Column, double Value)> entries = [];
        for (int node = 0; node < labels.Length; node++)
        {
            // Each node is linked to the seven other corners of the cube that starts at it.
            for (int corner = 1; corner < 8; corner++)
            {
                int x = (node % width) + (corner & 1);
                int y = (node / width % depth) + ((corner >> 1) & 1);
                int z = (node / width / depth) + (corner >> 2);
                if (x < width && y < depth && z < height)
                {
                    (int from, int to) = (labels[node], labels[x + (width * (y + (depth * z)))]);
                    double link = Math.Pow(10, -2 * random.NextDouble());
                    entries.AddRange((from, from, link * (1 + drift)), (from, to, -link));
                    entries.AddRange((to, from, -link * (1 + drift)), (to, to, link));
                }
            }
        }

        int[] starts = new int[labels.Length + 1];
        (int[] columns, double[] values) = CompressedRows.FromEntries(entries, starts);
        return new SparseOperator(starts, columns, values);
    }
}
