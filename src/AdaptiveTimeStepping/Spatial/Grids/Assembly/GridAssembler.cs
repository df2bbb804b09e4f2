namespace AdaptiveTimeStepping;

/// <summary>Vertex-centred finite volumes on a tensor grid: row i is the balance of the box of half cells around node i.</summary>
internal sealed class GridAssembler(GridLayout layout)
{
    private readonly OperatorBuilder _stiffness = new(layout.Count);
    private readonly SourceBuilder _sources = new(layout.Count);

    /// <exception cref="ArgumentException">The data are invalid.</exception>
    public static LinearProblem Assemble(GridLayout layout)
    {
        try
        {
            return new GridAssembler(layout).Assemble();
        }
        catch (StepFailureException failure)
        {
            throw new ArgumentException(failure.Message, failure.ParameterName);
        }
    }

    private LinearProblem Assemble()
    {
        GridEquation equation = layout.Equation;
        var volumes = new GridPatch(layout.Sites(axis => axis.ForUnknowns(node => axis.Beside(node, wraps: true))));
        var mass = new OperatorBuilder(layout.Count);
        AddProduct(equation.Capacity, new DataRule(nameof(equation.Capacity), IsSigned: false), volumes, mass);
        new GridTransport(layout).AddTo(_stiffness);
        AddProduct(equation.Reaction, new DataRule(nameof(equation.Reaction)), volumes, _stiffness);
        AddLoad(equation.Source, new DataRule(nameof(equation.Source)), volumes, isBoundaryValue: false);
        foreach ((GridAxis axis, Side side) in layout.Faces)
        {
            AddFace(axis, side);
        }

        using var initial = new Borrowed(layout.Count);
        SampleInitial(initial.Span);
        return new LinearProblem(_stiffness.Build(), initial.Span)
        {
            Mass = mass.Build(),
            Source = _sources.Build(),
            InnerProduct = new InnerProduct(volumes.Sites.Weights),
            Breakpoints = [.. layout.Breakpoints],
        };
    }

    private void SampleInitial(Span<double> values)
    {
        (GridAxis x, GridAxis y, GridAxis z) = (layout.Axes[0], layout.Axes[1], layout.Axes[2]);
        for (int row = 0; row < y.Count * z.Count; row++)
        {
            layout.Equation.SampleInitial(
                x.Mesh.Nodes.AsSpan(x.First, x.Count),
                y.Mesh.Nodes[y.First + (row % y.Count)],
                z.Mesh.Nodes[z.First + (row / y.Count)],
                values.Slice(row * x.Count, x.Count)
            );
        }

        new DataRule(nameof(Diffusion2D.Initial)).Check(
            values,
            layout.Sites(axis => axis.ForUnknowns(axis.AtNode)),
            null
        );
    }

    private void AddFace(GridAxis axis, Side side)
    {
        Boundary condition = axis.Condition(side);
        if (condition.Value.IsZero && condition.Transfer.IsZero)
        {
            return;
        }

        if (condition.Kind == BoundaryKind.Dirichlet)
        {
            new DirichletFace(layout, axis, side).AddTo(_sources);
            return;
        }

        (string name, double x, bool isRobin) = (
            axis.FaceName(side),
            axis.EndPosition(side),
            condition.Kind == BoundaryKind.Robin
        );
        var patch = GridPatch.OnFace(layout, axis, side, new AxisRule(x, axis.Mesh.Area(x)), (other, node) =>
            other.Beside(node, wraps: true)
        );
        AddProduct(
            condition.Transfer,
            new DataRule(name, IsSigned: false, "The transfer coefficient of "),
            patch,
            _stiffness
        );
        AddLoad(
            isRobin ? condition.Transfer * condition.Value : condition.Value,
            new DataRule(name),
            patch,
            isBoundaryValue: isRobin
        );
    }

    private void AddProduct(Coefficient coefficient, DataRule rule, GridPatch patch, OperatorBuilder target)
    {
        var sampled = new SampledCoefficient(coefficient, patch.Sites, rule);
        (double[] weights, int size) = (patch.Sites.Weights, layout.Count);
        if (coefficient.Remainder is null)
        {
            for (int j = 0; j < sampled.Terms.Length; j++)
            {
                patch.AddTerm(
                    sampled,
                    j,
                    weights,
                    target.Diagonal(sampled.Terms[j].Time, sampled.Weight(j), guardsSign: !rule.IsSigned)
                );
            }

            return;
        }

        target.Add(TimeOperator.General(size, () =>
            {
                var matrix = new DiagonalOperator(size);
                return t =>
                {
                    Array.Clear(matrix.Entries);
                    patch.AddAt(sampled, t, weights, matrix.Entries);
                    return matrix;
                };
            }));
    }

    private void AddLoad(Coefficient coefficient, DataRule rule, GridPatch patch, bool isBoundaryValue)
    {
        var sampled = new SampledCoefficient(coefficient, patch.Sites, rule);
        double[] weights = patch.Sites.Weights;
        if (coefficient.Remainder is not null)
        {
            _sources.Add((t, result) => patch.AddAt(sampled, t, weights, result), isBoundaryValue);
            return;
        }

        for (int j = 0; j < sampled.Terms.Length; j++)
        {
            patch.AddTerm(
                sampled,
                j,
                weights,
                _sources.Vector(sampled.Terms[j].Time, null, sampled.Weight(j), isBoundaryValue)
            );
        }
    }
}
