using System.Numerics;

namespace AdaptiveTimeStepping;

/// <summary>
/// Orders elements so that those which follow each other lie close together. A mesh generator scatters them, and every
/// pass over a large mesh would then wait for memory.
/// </summary>
internal static class SpatialOrder
{
    // The nodes of this many elements stay in the cache. Within a bin, elements keep their order.
    private const int ElementsInBin = 256;

    /// <summary>The elements by the bin of their least node, with the bins along Morton's curve.</summary>
    public static int[] Of(IndexLists elements, Vector3D[] positions)
    {
        int bits = BitOperations.Log2((uint)(elements.Count / ElementsInBin));
        Box extent = Box.Around(positions);
        int[] axes = LongestAxes(extent.Size, bits);
        int[] binOfNode = Array.ConvertAll(positions, position => BinOf(position - extent.Low, extent.Size, axes));
        IndexLists bins = IndexLists.WithLengths(elements.Count, _ => 1);
        for (int element = 0; element < elements.Count; element++)
        {
            int least = int.MaxValue;
            foreach (int node in elements[element])
            {
                least = Math.Min(least, node);
            }

            bins.Items[element] = binOfNode[least];
        }

        return bins.Transposed(1 << bits).Items;
    }

    /// <summary>The axis of each halving of a box: always its longest.</summary>
    private static int[] LongestAxes(Vector3D size, int halvings)
    {
        double[] lengths = [size.X, size.Y, size.Z];
        int[] axes = new int[halvings];
        foreach (ref int axis in axes.AsSpan())
        {
            axis = Array.IndexOf(lengths, lengths.Max());
            lengths[axis] /= 2;
        }

        return axes;
    }

    private static int BinOf(Vector3D offset, Vector3D size, int[] axes)
    {
        Span<double> shares = [offset.X / size.X, offset.Y / size.Y, offset.Z / size.Z];
        int bin = 0;
        foreach (int axis in axes)
        {
            int half = shares[axis] >= 0.5 ? 1 : 0;
            bin = (2 * bin) + half;
            shares[axis] = (2 * shares[axis]) - half;
        }

        return bin;
    }
}
