using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The weights by which fine nodes follow coarse ones: the "extended+i" formula of De Sterck, Falgout, Nolting and
/// Yang, "Distance-two interpolation for parallel algebraic multigrid".
/// </summary>
/// <param name="matrix">A scalar matrix over the nodes.</param>
/// <param name="strongLinks">Its strong links.</param>
/// <param name="coarse">The number of each node on the next level; −1 for a fine one.</param>
internal sealed class Interpolation(SparseRows matrix, SparseRows strongLinks, int[] coarse)
{
    // More weights in a row make the coarse matrices much denser, and save few iterations.
    private const int MostWeights = 4;

    private readonly SparseRowsBuilder _weights = new(coarse.Length, coarse.Max() + 1, 2 * coarse.Length);

    /// <summary>The matrix from the nodes of the next level to those of this one.</summary>
    public SparseRows ByNode()
    {
        for (int node = 0; node < coarse.Length; node++)
        {
            if (coarse[node] >= 0)
            {
                _weights.Add(coarse[node], 1);
            }
            else
            {
                AddFineRow(node);
            }

            _weights.EndRow();
        }

        return _weights.Build();
    }

    /// <summary>
    /// The same weights for each field. One that is held at a coarse node has no unknown there, and no error.
    /// </summary>
    public static SparseRows ForEachField(SparseRows byNode, NodeBlocks fine, NodeBlocks kept)
    {
        var byUnknown = new SparseRowsBuilder(fine.Fields.Length, kept.Fields.Length, 2 * fine.Fields.Length);
        for (int row = 0; row < fine.Fields.Length; row++)
        {
            int node = fine.NodeOf[row];
            for (int k = byNode.Starts[node]; k < byNode.Starts[node + 1]; k++)
            {
                if (kept.UnknownOf(byNode.Columns[k], fine.Fields[row]) is >= 0 and int column)
                {
                    byUnknown.Add(column, byNode.Values[k]);
                }
            }

            byUnknown.EndRow();
        }

        return byUnknown.Build();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFineRow(int node)
    {
        ReadOnlySpan<int> strong = strongLinks.ColumnsOf(node);
        AddSources(strong);
        foreach (int neighbour in strong)
        {
            AddSources(coarse[neighbour] < 0 ? strongLinks.ColumnsOf(neighbour) : []);
        }

        double diagonal = 0;
        for (int k = matrix.Starts[node]; k < matrix.Starts[node + 1]; k++)
        {
            (int neighbour, double link) = (matrix.Columns[k], matrix.Values[k]);
            if (IsSource(neighbour))
            {
                _weights.Add(coarse[neighbour], link);
            }
            else
            {
                diagonal += strong.Contains(neighbour) ? Distribute(link, neighbour, node) : link;
            }
        }

        double total = Sum(_weights.RowValues);
        _weights.KeepLargest(MostWeights);
        double kept = Sum(_weights.RowValues);

        // A row that is not like one of diffusion is left to the smoother.
        bool isDiffusive = diagonal > 0 && total < 0 && kept < 0;
        if (!isDiffusive)
        {
            _weights.KeepLargest(0);
            return;
        }

        // The weights that remain are scaled to the sum of all.
        foreach (ref double weight in _weights.RowValues)
        {
            weight *= -total / (diagonal * kept);
        }
    }

    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>Whether a node is in the interpolatory set of the present row, in which it then has an entry.</summary>
    private bool IsSource(int node) => coarse[node] >= 0 && _weights.Has(coarse[node]);

    private void AddSources(ReadOnlySpan<int> nodes)
    {
        foreach (int node in nodes)
        {
            if (coarse[node] >= 0)
            {
                _weights.Add(coarse[node], 0);
            }
        }
    }

    /// <summary>
    /// Shares out the link to a fine neighbour as that neighbour's own links to the sources and to the node are.
    /// Returns the node's share.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Distribute(double link, int neighbour, int node)
    {
        ReadOnlySpan<int> others = matrix.ColumnsOf(neighbour);
        ReadOnlySpan<double> values = matrix.ValuesOf(neighbour);
        (double toNode, double toSources) = (0, 0);
        for (int k = 0; k < others.Length; k++)
        {
            toNode += values[k] < 0 && others[k] == node ? values[k] : 0;
            toSources += values[k] < 0 && IsSource(others[k]) ? values[k] : 0;
        }

        if (toSources == 0)
        {
            return link;
        }

        double share = link / (toNode + toSources);
        for (int k = 0; k < others.Length; k++)
        {
            if (values[k] < 0 && IsSource(others[k]))
            {
                _weights.Add(coarse[others[k]], share * values[k]);
            }
        }

        return share * toNode;
    }
}
