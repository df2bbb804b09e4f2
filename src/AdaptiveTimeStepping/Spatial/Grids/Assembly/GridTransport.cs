namespace AdaptiveTimeStepping;

/// <summary>The part of A that moves the solution between the nodes of a tensor grid: diffusion, flow, and flow out through the faces.</summary>
internal sealed class GridTransport
{
    private readonly GridLayout _layout;
    private readonly int _cells;
    private readonly List<(GridLinks Links, SampledCoefficient Conductivity, SampledCoefficient? Velocity)> _axes = [];
    private readonly List<(GridPatch Patch, SampledCoefficient Velocity)> _outflows = [];

    public GridTransport(GridLayout layout)
    {
        GridSites middles = layout.Sites(axis =>
            [.. Enumerable.Range(0, axis.Mesh.Cells).Select(cell => new AxisRule(axis.Mesh.Middle(cell)))]
        );
        (_layout, _cells) = (layout, middles.Count);
        foreach (GridAxis axis in layout.RealAxes)
        {
            int same = Array.FindIndex(layout.Axes, other => other.Conductivity == axis.Conductivity);
            _axes.Add(
                (
                    new GridLinks(layout, axis),
                    same < axis.Index
                        ? _axes[same].Conductivity
                        : new SampledCoefficient(axis.Conductivity, middles, axis.ConductivityRule),
                    axis.Velocity.IsZero ? null : new SampledCoefficient(axis.Velocity, middles, axis.VelocityRule)
                )
            );
        }

        foreach (
            (GridAxis axis, Side side) in layout.Faces.Where(face =>
                face.Axis.Condition(face.Side).Kind == BoundaryKind.Outflow && !face.Axis.Velocity.IsZero
            )
        )
        {
            double x = axis.EndPosition(side),
                outward = side == Side.Left ? -1 : 1;
            var patch = GridPatch.OnFace(
                layout,
                axis,
                side,
                new AxisRule(x, outward * axis.Mesh.Area(x)),
                (other, node) => other.InCells(node, wraps: true)
            );
            _outflows.Add((patch, new SampledCoefficient(axis.Velocity, patch.Sites, axis.VelocityRule)));
        }
    }

    private bool HasFlow => _axes.Exists(axis => axis.Velocity is not null);

    /// <summary>Whether the links along an axis are a sum of terms g(t) × constant. The fitted flux is not linear in k and v.</summary>
    public static bool HasTerms(GridAxis axis) =>
        axis.Velocity.IsZero
            ? axis.Conductivity.Remainder is null
            : axis.Conductivity.Dependence == TimeDependence.Constant
                && axis.Velocity.Dependence == TimeDependence.Constant;

    public void AddTo(OperatorBuilder stiffness)
    {
        if (!Array.TrueForAll(_layout.RealAxes, HasTerms))
        {
            stiffness.Add(TimeOperator.General(_layout.Count, CreateAssembler));
            return;
        }

        foreach ((GridLinks links, SampledCoefficient conductivity, SampledCoefficient? velocity) in _axes)
        {
            if (velocity is not null)
            {
                Fill(links, conductivity, velocity, 0, Term(null, null));
                continue;
            }

            for (int j = 0; j < conductivity.Terms.Length; j++)
            {
                StencilOperator matrix = Term(conductivity.Terms[j].Time, conductivity.Weight(j));
                if (conductivity.Terms[j].IsUniform)
                {
                    links.FillUniform(conductivity.Terms[j].Scale, matrix);
                }
                else
                {
                    using var cells = new Borrowed(_cells);
                    conductivity.CopyShape(j, cells.Span);
                    links.Fill(cells.Span, [], matrix);
                }
            }
        }

        if (HasFlow)
        {
            AddOutflows(0, Term(null, null));
        }

        StencilOperator Term(Func<double, double>? time, Func<double, double>? weight) =>
            (StencilOperator)
                stiffness.Term(time, weight, guardsSign: true, () =>
                    CreateMatrix(symmetric: time is not null || !HasFlow)
                );
    }

    private Func<double, LinearOperator> CreateAssembler()
    {
        StencilOperator matrix = CreateMatrix(symmetric: !HasFlow);
        return t =>
        {
            Array.Clear(matrix.ColumnSums);
            foreach ((GridLinks links, SampledCoefficient conductivity, SampledCoefficient? velocity) in _axes)
            {
                Fill(links, conductivity, velocity, t, matrix);
            }

            AddOutflows(t, matrix);
            return matrix;
        };
    }

    private void Fill(
        GridLinks links,
        SampledCoefficient conductivity,
        SampledCoefficient? velocity,
        double t,
        StencilOperator matrix
    )
    {
        using Borrowed conductivities = new(_cells),
            velocities = new(velocity is null ? 0 : _cells);
        conductivity.Evaluate(t, conductivities.Span);
        velocity?.Evaluate(t, velocities.Span);
        links.Fill(conductivities.Span, velocities.Span, matrix);
    }

    private void AddOutflows(double t, StencilOperator matrix)
    {
        foreach ((GridPatch patch, SampledCoefficient velocity) in _outflows)
        {
            patch.AddAt(velocity, t, patch.Sites.Weights, matrix.ColumnSums);
        }
    }

    private StencilOperator CreateMatrix(bool symmetric) =>
        new(
            [.. _layout.RealAxes.Select(axis => axis.Count)],
            [.. _layout.RealAxes.Select(axis => axis.IsPeriodic)],
            symmetric
        );
}
