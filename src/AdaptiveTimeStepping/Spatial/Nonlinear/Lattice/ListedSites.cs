namespace AdaptiveTimeStepping;

/// <summary>
/// Sites at listed nodes. On a line each also has a cell beside its node, whose slope is its gradient.
/// </summary>
internal sealed class ListedSites(ISites points, double[] weights, int[] nodes, Mesh1D line, int[] cells)
    : NodeSites(points, weights, nodes)
{
    public override void Read(Variable variable, double[] nodal, int offset, Span<double> result)
    {
        if (!variable.IsGradient)
        {
            base.Read(variable, nodal, offset, result);
            return;
        }

        for (int i = 0; i < result.Length; i++)
        {
            int cell = cells[offset + i];
            result[i] = (nodal[cell + 1] - nodal[cell]) / line.Width(cell);
        }
    }

    public override void AddDerivatives(
        Variable variable,
        ReadOnlySpan<double> derivatives,
        int offset,
        MatrixArrays matrix
    )
    {
        if (!variable.IsGradient)
        {
            base.AddDerivatives(variable, derivatives, offset, matrix);
            return;
        }

        for (int i = 0; i < derivatives.Length; i++)
        {
            int cell = cells[offset + i];
            double byRight = derivatives[i] / line.Width(cell);
            matrix.Sums[cell] -= byRight;
            matrix.Sums[cell + 1] += byRight;
            if (Nodes[offset + i] == cell)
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
