using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// The part of A for diffusion and flow on a mesh: ∫ (k ∇φⱼ − v φⱼ) · ∇φᵢ, made stable for strong flow.
/// </summary>
internal sealed class ElementTransport : IMatrixPart
{
    private readonly ElementSet _domain;
    private readonly Transport[] _transports;
    private readonly MeshSites _sites;
    private readonly bool _isTransposed;
    private readonly AxisCoefficients _conductivity;
    private readonly AxisCoefficients _velocity;

    // The conductivity that the run has beside this part, as far as the flow needs to know it.
    private readonly AxisCoefficients _nonlinear;

    public ElementTransport(ElementSet domain, WeakForm form)
    {
        _domain = domain;
        _isTransposed = form.IsNonDivergence;
        _transports = _isTransposed
            ? MeshDrift.Transposed(form, domain.Space.Geometry)
            : domain.Layout.ElementTransports(form);
        _sites = domain.SitesForTransport(_transports);
        _conductivity = new AxisCoefficients(Array.ConvertAll(_transports, along => along.Conductivity), _sites);
        _velocity = new AxisCoefficients(Array.ConvertAll(_transports, along => along.Velocity), _sites);
        _nonlinear = new AxisCoefficients(
            Array.ConvertAll(_transports, along => along.TypicalConductivity ?? Transport.None.Conductivity),
            _sites
        );
        Shape = Array.Exists(_transports, along => along.HasFlow) ? MatrixShape.Unsymmetric : MatrixShape.Symmetric;
    }

    public MatrixShape Shape { get; }

    public MeshSites Sites => _sites;

    public void AddTo(OperatorBuilder target)
    {
        // The stabilisation is not linear in k and v.
        bool hasFlow = Shape == MatrixShape.Unsymmetric;
        if (!Array.TrueForAll(_transports, along => hasFlow ? along.IsConstant : along.IsSeparable))
        {
            target.AddGeneral(this);
        }
        else if (hasFlow)
        {
            AddAt(0, target.ConstantMatrix(Shape));
        }
        else
        {
            foreach ((int place, SampledCoefficient data) in _conductivity.Distinct.Index())
            {
                for (int term = 0; term < data.Terms.Length; term++)
                {
                    Write(_conductivity.InSpace(place, term), default, default, target.MatrixFor(data, term, Shape));
                }
            }
        }
    }

    public void AddAt(double t, MatrixArrays matrix)
    {
        using var conductivities = new Borrowed(_conductivity.ScratchSize);
        using var velocities = new Borrowed(_velocity.ScratchSize);
        using var nonlinear = new Borrowed(_nonlinear.ScratchSize);
        Write(
            _conductivity.At(t, conductivities.Span),
            _velocity.At(t, velocities.Span),
            _nonlinear.At(t, nonlinear.Span),
            matrix
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddDiffusion(Vector3D conductance, ReadOnlySpan<Vector3D> gradients, DenseBlock block)
    {
        for (int i = 0; i < gradients.Length; i++)
        {
            Vector3D flux = gradients[i].Times(conductance);
            Span<double> row = block.Row(i);
            for (int j = i; j < row.Length; j++)
            {
                row[j] += flux.Dot(gradients[j]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(AxisSamples conductivities, AxisSamples velocities, AxisSamples nonlinear, MatrixArrays matrix)
    {
        if (conductivities.IsZero && velocities.IsZero)
        {
            return;
        }

        Span<double> buffer = stackalloc double[DenseBlock.MostEntries];
        Span<double> flowBuffer = stackalloc double[ElementFlow.BufferSize];
        Span<Vector3D> nodes = stackalloc Vector3D[ElementShape.MostNodes];
        Span<Vector3D> gradientBuffer = stackalloc Vector3D[ElementShape.MostNodes];
        bool hasFlow = !velocities.IsZero;
        for (int patch = 0; patch < _sites.Patches.Length; patch++)
        {
            (int element, ReferenceRule rule) = (_sites.Patches[patch].Element, _sites.Rules[patch]);
            ElementMap map = _domain.Space.Geometry.Map(element, nodes);
            var block = new DenseBlock(rule.NodeCount, buffer);
            ElementFlow flow = hasFlow ? new ElementFlow(rule, map, flowBuffer) : default;
            Span<Vector3D> gradients = gradientBuffer[..rule.NodeCount];
            Jacobian jacobian = default;
            for (int point = 0, site = _sites.Start(patch); point < rule.Count; point++, site++)
            {
                jacobian = point == 0 || !map.IsAffine ? map.JacobianAt(rule, point) : jacobian;
                jacobian.WriteGradients(rule.Basis.Slopes(point), gradients);
                (double weight, Vector3D conductivity) = (_sites.Weights[site], conductivities[site]);
                if (hasFlow)
                {
                    flow.Add(point, weight, conductivity + nonlinear[site], velocities[site], jacobian);
                    conductivity = flow.Raised(conductivity, velocities[site]);
                }

                AddDiffusion(weight * conductivity, gradients, block);
            }

            block.Mirror();
            if (hasFlow)
            {
                flow.AddTo(block);
            }

            if (_isTransposed)
            {
                block.Transpose();
            }

            _domain.Pattern.Add(element, block.Entries, matrix);
        }
    }
}
