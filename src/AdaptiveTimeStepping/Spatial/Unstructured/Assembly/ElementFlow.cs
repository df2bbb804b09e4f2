using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// The matrix of the flow in one element. It is Galerkin's, and of the full order, while the Péclet number between
/// neighbouring nodes is at most 1. Beyond that, it is of the first order and does not oscillate.
/// </summary>
/// <remarks>
/// Degree 1 then turns to upwinding, which spreads little across the stream. That would leave the middle nodes of
/// degree 2 out of the flow, so there the conductivity along each axis is raised until the Péclet number is 1.
/// </remarks>
internal ref struct ElementFlow
{
    private readonly ReferenceRule _rule;
    private readonly DenseBlock _galerkin;
    private readonly Vector3D _spacing;

    // ∫ |v|² / k, with k along the stream.
    private double _flowOverDiffusion;

    public ElementFlow(ReferenceRule rule, ElementMap map, Span<double> buffer)
    {
        _rule = rule;
        _galerkin = new DenseBlock(rule.NodeCount, buffer);
        _spacing = map.NodeSpacing(rule.Degree);
    }

    /// <summary>Takes in one quadrature point.</summary>
    public void Add(
        int point,
        double weight,
        Vector3D conductivity,
        Vector3D velocity,
        scoped ReadOnlySpan<Vector3D> gradients
    )
    {
        ReadOnlySpan<double> basis = _rule.Basis.Values(point);
        for (int i = 0; i < gradients.Length; i++)
        {
            VectorMath.AddScaled(-weight * velocity.Dot(gradients[i]), basis, _galerkin.Row(i));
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
        return _rule.Degree == 1 ? conductivity : Vector3D.Max(conductivity, Vector3D.Max(carried, -1 * carried));
    }

    public readonly void AddTo(DenseBlock block)
    {
        // What the flow brings to each node for u = 1. The nodes upstream get less than nothing.
        Span<double> arrivals = stackalloc double[block.Size];
        double throughput = 0;
        for (int i = 0; i < block.Size; i++)
        {
            arrivals[i] = -TensorPrimitives.Sum<double>(_galerkin.Row(i));
            throughput += Math.Max(arrivals[i], 0);
        }

        // On a line this is v h / 2k, and the share is the least that prevents oscillation.
        double peclet = throughput > 0 ? _flowOverDiffusion / (2 * throughput) : 0;
        double upwindShare = _rule.Degree == 1 && peclet > 1 ? 1 - (1 / peclet) : 0;
        VectorMath.AddScaled(1 - upwindShare, _galerkin.Entries, block.Entries);
        for (int upstream = 0; upwindShare > 0 && upstream < block.Size; upstream++)
        {
            // What leaves an upstream node is shared by the downstream ones, in proportion to what each receives.
            double leaving = upwindShare * Math.Max(-arrivals[upstream], 0);
            block[upstream, upstream] += leaving;
            for (int downstream = 0; downstream < block.Size; downstream++)
            {
                block[downstream, upstream] -= leaving * Math.Max(arrivals[downstream], 0) / throughput;
            }
        }
    }
}
