namespace AdaptiveTimeStepping;

/// <summary>Moves the prescribed values of a face to the right-hand side, through the links to the unknowns beside it.</summary>
internal sealed class DirichletFace
{
    private readonly GridAxis _axis;
    private readonly Side _side;
    private readonly GridPatch _patch;
    private readonly SampledCoefficient _value;
    private readonly SampledCoefficient _conductivity;
    private readonly SampledCoefficient _velocity;
    private readonly double[] _areas;

    public DirichletFace(GridLayout layout, GridAxis axis, Side side)
    {
        (_axis, _side) = (axis, side);
        _patch = GridPatch.OnFace(layout, axis, side, new AxisRule(axis.EndPosition(side)), (other, node) =>
            other.AtNode(node)
        );
        _value = new SampledCoefficient(axis.Condition(side).Value, _patch.Sites, new DataRule(axis.FaceName(side)));
        GridSites links = GridPatch
            .OnFace(layout, axis, side, new AxisRule(axis.Mesh.Middle(Cell)), (other, node) =>
                other.InCells(node, wraps: true)
            )
            .Sites;

        // The sign is checked where the matrix is assembled.
        _conductivity = new SampledCoefficient(
            axis.Conductivity,
            links,
            axis.ConductivityRule with
            {
                IsSigned = true,
            }
        );
        _velocity = new SampledCoefficient(axis.Velocity, links, axis.VelocityRule);
        _areas = links.Weights;
    }

    private int Cell => _axis.EndCell(_side);

    public void AddTo(SourceBuilder sources)
    {
        if (!GridTransport.HasTerms(_axis) || _axis.Condition(_side).Value.Remainder is not null)
        {
            sources.Add(Fill, isBoundaryValue: true);
            return;
        }

        using var weights = new Borrowed(_areas.Length);
        if (!_axis.Velocity.IsZero)
        {
            Couple(0, weights.Span);
            AddTerms(weights.Span, null, null, sources);
            return;
        }

        for (int j = 0; j < _conductivity.Terms.Length; j++)
        {
            _conductivity.CopyShape(j, weights.Span);
            ToWeights(weights.Span, []);
            AddTerms(weights.Span, _conductivity.Terms[j].Time, _conductivity.Weight(j), sources);
        }
    }

    private void AddTerms(
        ReadOnlySpan<double> weights,
        Func<double, double>? factor,
        Func<double, double>? checkedFactor,
        SourceBuilder sources
    )
    {
        for (int j = 0; j < _value.Terms.Length; j++)
        {
            _patch.AddTerm(
                _value,
                j,
                weights,
                sources.Vector(
                    _value.Terms[j].Time,
                    factor,
                    CoefficientTerm.Product(_value.Weight(j), checkedFactor),
                    isBoundaryValue: true
                )
            );
        }
    }

    private void Fill(double t, Span<double> result)
    {
        using var weights = new Borrowed(_areas.Length);
        Couple(t, weights.Span);
        _patch.AddAt(_value, t, weights.Span, result);
    }

    private void Couple(double t, Span<double> weights)
    {
        using var velocities = new Borrowed(_areas.Length);
        _conductivity.Evaluate(t, weights);
        _velocity.Evaluate(t, velocities.Span);
        ToWeights(weights, velocities.Span);
    }

    // Each conductivity is overwritten by the weight with which the prescribed value enters its neighbour's equation.
    private void ToWeights(Span<double> conductivities, ReadOnlySpan<double> velocities)
    {
        double shape = _axis.Mesh.Shape(Cell),
            area = _axis.Mesh.Area(_axis.Mesh.Middle(Cell));
        for (int i = 0; i < conductivities.Length; i++)
        {
            var flux = CellFlux.Fitted(
                shape * _areas[i] * conductivities[i],
                velocities.IsEmpty ? 0 : area * _areas[i] * velocities[i]
            );
            conductivities[i] = _side == Side.Left ? flux.Forward : flux.Backward;
        }
    }
}
