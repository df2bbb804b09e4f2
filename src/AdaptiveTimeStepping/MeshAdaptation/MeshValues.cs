namespace AdaptiveTimeStepping;

/// <summary>A function that is linear between nodes. Neither array is written to again.</summary>
/// <param name="Nodes">The nodes, with both ends, and with two for a contact.</param>
/// <param name="Values">The value at each.</param>
internal sealed record MeshValues(double[] Nodes, double[] Values)
{
    /// <summary>The value at a position; at a contact, the one on the right.</summary>
    public double ValueAt(double x)
    {
        int found = Array.BinarySearch(Nodes, x);
        int cell = Math.Clamp(found < 0 ? ~found - 1 : found, 0, Nodes.Length - 2);
        if (Nodes[cell + 1] == Nodes[cell])
        {
            cell++;
        }

        return ValueIn(cell, x, Nodes, Values);
    }

    /// <summary>The value of nodal values at a position within a given cell.</summary>
    public static double ValueIn(int cell, double x, double[] nodes, ReadOnlySpan<double> values)
    {
        double share = (x - nodes[cell]) / (nodes[cell + 1] - nodes[cell]);
        return values[cell] + ((values[cell + 1] - values[cell]) * share);
    }

    /// <summary>The furthest that a value lies from the line through its two neighbours.</summary>
    public static double LargestSurplus(double[] nodes, ReadOnlySpan<double> values)
    {
        double largest = 0;
        for (int i = 1; i < nodes.Length - 1; i++)
        {
            double share = (nodes[i] - nodes[i - 1]) / (nodes[i + 1] - nodes[i - 1]);
            double onLine = double.Lerp(values[i - 1], values[i + 1], share);
            largest = Math.Max(largest, Math.Abs(values[i] - onLine));
        }

        return largest;
    }

    /// <summary>The number of nodes that lie strictly between two positions.</summary>
    public int NodesBetween(double left, double right)
    {
        // No node is one double away from another, so these searches do not land on a contact's pair.
        int first = Timeline.IndexAtOrAfter(Nodes, Math.BitIncrement(left));
        int end = Timeline.IndexAtOrAfter(Nodes, Math.BitDecrement(right));
        return Math.Max(end - first, 0);
    }
}
