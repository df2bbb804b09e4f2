namespace AdaptiveTimeStepping;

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

    public override void Read(Variable variable, double[] nodal, int offset, Span<double> result)
    {
        ReadOnlySpan<double> first = nodal.AsSpan(offset, result.Length);
        ReadOnlySpan<double> next = nodal.AsSpan(offset + _stride, result.Length);
        if (variable.IsGradient)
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
        Variable variable,
        ReadOnlySpan<double> derivatives,
        int offset,
        MatrixArrays matrix
    )
    {
        if (!variable.IsGradient)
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
