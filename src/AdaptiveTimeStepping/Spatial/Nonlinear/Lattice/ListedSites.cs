namespace AdaptiveTimeStepping;

/// <summary>
/// Sites at listed nodes. On a line each also has a cell beside its node, whose slope is its gradient.
/// </summary>
internal sealed class ListedSites(ISites points, double[] weights, int[] nodes, Mesh1D line, int[] cells)
    : TermSites(points, weights)
{
    public override void Read(bool isGradient, double[] nodal, int offset, Span<double> result)
    {
        for (int i = 0, site = offset; i < result.Length; i++, site++)
        {
            result[i] = isGradient
                ? (nodal[cells[site] + 1] - nodal[cells[site]]) / line.Width(cells[site])
                : nodal[nodes[site]];
        }
    }

    public override void AddGains(ReadOnlySpan<double> values, int offset, double[] gains)
    {
        for (int i = 0; i < values.Length; i++)
        {
            gains[nodes[offset + i]] += values[i];
        }
    }

    public override void AddDerivatives(
        bool isGradient,
        ReadOnlySpan<double> derivatives,
        int offset,
        MatrixArrays matrix
    )
    {
        if (!isGradient)
        {
            AddGains(derivatives, offset, matrix.Sums);
            return;
        }

        for (int i = 0; i < derivatives.Length; i++)
        {
            int cell = cells[offset + i];
            double byRight = derivatives[i] / line.Width(cell);
            matrix.Sums[cell] -= byRight;
            matrix.Sums[cell + 1] += byRight;
            if (nodes[offset + i] == cell)
            {
                matrix.Upper[0][cell] += byRight;
            }
            else
            {
                matrix.Lower[0][cell] -= byRight;
            }
        }
    }
}
