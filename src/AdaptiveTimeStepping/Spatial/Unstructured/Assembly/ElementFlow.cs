using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// The matrix of the flow in one element. It is Galerkin's, and of the full order, while the Péclet number between
/// neighbouring nodes is at most 1. Beyond that it is of the first order.
/// </summary>
/// <remarks>
/// Degree 1 then turns to upwinding. That would leave the middle nodes of degree 2 out of the flow, so there the
/// conductivity along each axis is <see cref="Raised"/> until the Péclet number is 1.
/// </remarks>
internal ref struct ElementFlow
{
    /// <summary>The room that it needs: a matrix, and a vector for each factor of a shape.</summary>
    public const int BufferSize = DenseBlock.MostEntries + (3 * ElementShape.MostNodes);

    private readonly ReferenceRule _rule;
    private readonly DenseBlock _galerkin;
    private readonly Vector3D _spacing;

    // For each factor of the shape, what the flow within it brings to each node for u = 1. It is negative upstream.
    private readonly Span<double> _arrivals;

    // ∫ |v|² / k, with k along the stream.
    private double _flowOverDiffusion;

    public ElementFlow(ReferenceRule rule, ElementMap map, Span<double> buffer)
    {
        _rule = rule;
        _galerkin = new DenseBlock(rule.NodeCount, buffer);
        _arrivals = buffer.Slice(DenseBlock.MostEntries, rule.Shape.Factors.Length * rule.NodeCount);
        _arrivals.Clear();
        _spacing = map.NodeSpacing(rule.Degree);
    }

    /// <summary>Takes in one quadrature point.</summary>
    public void Add(int point, double weight, Vector3D conductivity, Vector3D velocity, in Jacobian jacobian)
    {
        Vector3D inReference = weight * jacobian.ToReference(velocity);
        ReadOnlySpan<Vector3D> slopes = _rule.Basis.Slopes(point);
        for (int i = 0; i < slopes.Length; i++)
        {
            VectorMath.AddScaled(-inReference.Dot(slopes[i]), _rule.Basis.Values(point), _galerkin.Row(i));
            for (int factor = 0; factor < _rule.Shape.Factors.Length; factor++)
            {
                ArrivalsIn(factor)[i] += inReference.Times(_rule.Shape.FactorAxes[factor]).Dot(slopes[i]);
            }
        }

        double speed = velocity.Length;
        if (speed > 0)
        {
            Vector3D direction = 1 / speed * velocity;
            _flowOverDiffusion += weight * speed * speed / direction.Times(conductivity).Dot(direction);
        }
    }

    /// <summary>The conductivity to use at a point.</summary>
    public readonly Vector3D Raised(Vector3D conductivity, Vector3D velocity)
    {
        Vector3D carried = 0.5 * velocity.Times(_spacing);
        return _rule.Degree == 1 ? conductivity : Vector3D.Max(conductivity, Vector3D.Abs(carried));
    }

    public readonly void AddTo(DenseBlock block)
    {
        double throughput = 0;
        for (int i = 0; i < block.Size; i++)
        {
            throughput += Math.Max(-TensorPrimitives.Sum<double>(_galerkin.Row(i)), 0);
        }

        // On a line this is v h / 2k, and the share is the least that prevents oscillation.
        double peclet = throughput > 0 ? _flowOverDiffusion / (2 * throughput) : 0;
        double upwindShare = _rule.Degree == 1 && peclet > 1 ? 1 - (1 / peclet) : 0;
        VectorMath.AddScaled(1 - upwindShare, _galerkin.Entries, block.Entries);
        for (int factor = 0; upwindShare > 0 && factor < _rule.Shape.Factors.Length; factor++)
        {
            foreach (int[] simplex in _rule.Shape.Simplices[factor])
            {
                AddUpwind(upwindShare, simplex, ArrivalsIn(factor), block);
            }
        }
    }

    /// <summary>
    /// What leaves an upstream corner of a simplex is shared by its downstream ones, in proportion to what each
    /// receives. A quadrilateral's simplices are its edges. So a flow along an edge of any element spreads nothing
    /// across itself.
    /// </summary>
    private static void AddUpwind(double share, int[] simplex, ReadOnlySpan<double> arrivals, DenseBlock block)
    {
        double throughput = 0;
        foreach (int corner in simplex)
        {
            throughput += Math.Max(arrivals[corner], 0);
        }

        foreach (int upstream in simplex)
        {
            foreach (int downstream in simplex)
            {
                if (arrivals[upstream] < 0 && arrivals[downstream] > 0)
                {
                    double carried = -share * arrivals[upstream] * (arrivals[downstream] / throughput);
                    block[upstream, upstream] += carried;
                    block[downstream, upstream] -= carried;
                }
            }
        }
    }

    private readonly Span<double> ArrivalsIn(int factor) => _arrivals.Slice(factor * _rule.NodeCount, _rule.NodeCount);
}
