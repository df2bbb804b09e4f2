namespace AdaptiveTimeStepping;

/// <summary>
/// The places at which a nonlinear term is evaluated: how they read the nodal values, and how what is found there
/// enters the nodes. Each method takes a block of sites from an offset on.
/// </summary>
/// <param name="points">Where data are sampled.</param>
/// <param name="weights">The volume or area of each site; 0 for one that does not count.</param>
internal abstract class TermSites(ISites points, double[] weights)
{
    public ISites Points => points;

    public double[] Weights => weights;

    /// <summary>Writes the value or the gradient of a field, from its values at all nodes.</summary>
    public abstract void Read(bool isGradient, double[] nodal, int offset, Span<double> result);

    /// <summary>Adds the weighted values of the term to the gains of the nodes.</summary>
    public abstract void AddGains(ReadOnlySpan<double> values, int offset, double[] gains);

    /// <summary>
    /// Adds the weighted derivatives of the term, by a value or a gradient, to a matrix over the nodes.
    /// </summary>
    public abstract void AddDerivatives(
        bool isGradient,
        ReadOnlySpan<double> derivatives,
        int offset,
        MatrixArrays matrix
    );

    private protected static void AddTo(double[] target, int offset, double sign, ReadOnlySpan<double> values) =>
        VectorMath.AddScaled(sign, values, target.AsSpan(offset, values.Length));
}

/// <summary>A site at every node, for a term that reads no gradient.</summary>
internal sealed class VolumeSites(ISites points, double[] weights) : TermSites(points, weights)
{
    public override void Read(bool isGradient, double[] nodal, int offset, Span<double> result) =>
        nodal.AsSpan(offset, result.Length).CopyTo(result);

    public override void AddGains(ReadOnlySpan<double> values, int offset, double[] gains) =>
        AddTo(gains, offset, 1, values);

    public override void AddDerivatives(
        bool isGradient,
        ReadOnlySpan<double> derivatives,
        int offset,
        MatrixArrays matrix
    ) => AddTo(matrix.Sums, offset, 1, derivatives);
}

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

/// <summary>
/// The middles of the links along an axis. The term is a flux, which one node loses and the next gains, and it reads
/// the mean of their values.
/// </summary>
internal sealed class LinkSites(ISites points, double[] weights, Lattice lattice, int axis) : TermSites(points, weights)
{
    private readonly int _stride = lattice.Stride(axis);

    private readonly double[] _inverseWidths =
    [
        .. weights.Select(
            (weight, node) => weight > 0 ? 1 / lattice.MeshAlong(axis).Width(lattice.Place(node, axis)) : 0
        ),
    ];

    private readonly double[] _byNext = new double[Math.Min(weights.Length, Tape.BlockSize)];

    public override void Read(bool isGradient, double[] nodal, int offset, Span<double> result)
    {
        ReadOnlySpan<double> first = nodal.AsSpan(offset, result.Length);
        ReadOnlySpan<double> next = nodal.AsSpan(offset + _stride, result.Length);
        if (isGradient)
        {
            Entrywise.Subtract(next, first, result);
            Entrywise.Multiply(result, _inverseWidths.AsSpan(offset, result.Length), result);
        }
        else
        {
            VectorMath.Combine(0.5, first, 0.5, next, result);
        }
    }

    public override void AddGains(ReadOnlySpan<double> values, int offset, double[] gains)
    {
        AddTo(gains, offset, -1, values);
        AddTo(gains, offset + _stride, 1, values);
    }

    // A flux moves what it carries, so it adds nothing to the column sums.
    public override void AddDerivatives(
        bool isGradient,
        ReadOnlySpan<double> derivatives,
        int offset,
        MatrixArrays matrix
    )
    {
        if (!isGradient)
        {
            AddTo(matrix.Lower[axis], offset, 0.5, derivatives);
            AddTo(matrix.Upper[axis], offset, -0.5, derivatives);
            return;
        }

        Span<double> byNext = _byNext.AsSpan(0, derivatives.Length);
        Entrywise.Multiply(derivatives, _inverseWidths.AsSpan(offset, byNext.Length), byNext);
        AddTo(matrix.Lower[axis], offset, -1, byNext);
        AddTo(matrix.Upper[axis], offset, -1, byNext);
    }
}
