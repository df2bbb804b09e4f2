using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>The part of A that moves the solution between nodes: diffusion, flow and contacts. Its interior column sums are exactly zero.</summary>
internal sealed class Transport1D
{
    private static readonly DataRule ConductivityRule = new(nameof(Diffusion1D.Conductivity), IsSigned: false);
    private static readonly DataRule VelocityRule = new(nameof(Diffusion1D.Velocity));

    private readonly Unknowns1D _unknowns;
    private readonly Diffusion1D _equation;
    private readonly Mesh1D _mesh;

    public Transport1D(Unknowns1D unknowns) =>
        (_unknowns, _equation, _mesh) = (unknowns, unknowns.Equation, unknowns.Mesh);

    public bool IsConstant =>
        _equation.Conductivity.Dependence == TimeDependence.Constant
        && _equation.Velocity.Dependence == TimeDependence.Constant;

    private bool HasFlow => !_equation.Velocity.IsZero;

    public void AddTo(OperatorBuilder stiffness)
    {
        var middles = new CellMiddles(_mesh);
        var conductivity = new SampledCoefficient(_equation.Conductivity, middles, ConductivityRule);
        if (!HasFlow && _equation.Conductivity.Remainder is null)
        {
            AddTerms(conductivity, stiffness);
            return;
        }

        // The fitted flux is not linear in k and v, so with flow there are no separate terms.
        var velocity = new SampledCoefficient(_equation.Velocity, middles, VelocityRule);
        if (IsConstant)
        {
            stiffness.Add(null, null, CreateAssembler(conductivity, velocity)(0));
        }
        else
        {
            stiffness.Add(TimeOperator.General(_unknowns.Count, () => CreateAssembler(conductivity, velocity)));
        }
    }

    /// <summary>The weight with which the value at a Dirichlet end enters the equation of its neighbour.</summary>
    public double Coupling(Side side, double t)
    {
        int cell = side == Side.Left ? 0 : _mesh.Cells - 1;
        double x = _mesh.Middle(cell);
        double conductivity = _equation.Conductivity.ValueAt(x, t),
            velocity = VelocityRule.Check(_equation.Velocity.ValueAt(x, t), x, t);

        // The sign is checked where the matrix is assembled.
        var flux = double.IsFinite(conductivity)
            ? CellFlux.Fitted(conductivity * _mesh.Shape(cell), velocity * _mesh.Area(x))
            : throw ConductivityRule.Failure(conductivity, x, t);
        return side == Side.Left ? flux.Forward : flux.Backward;
    }

    private void AddTerms(SampledCoefficient conductivity, OperatorBuilder stiffness)
    {
        using var cells = new Borrowed(_mesh.Cells);
        for (int j = 0; j < conductivity.Terms.Length; j++)
        {
            conductivity.CopyShape(j, cells.Span);
            AddTerm(cells.Span, conductivity.Terms[j].Time, conductivity.Weight(j));
        }

        if (_mesh.Contacts.Count > 0 && !Array.Exists(conductivity.Terms, term => term.Time is null))
        {
            cells.Span.Clear();
            AddTerm(cells.Span, null, null);
        }

        void AddTerm(Span<double> shape, Func<double, double>? time, Func<double, double>? weight)
        {
            TridiagonalOperator matrix = CreateMatrix();
            Fill(shape, [], withContacts: time is null, matrix);
            stiffness.Add(time, weight, matrix);
        }
    }

    private Func<double, LinearOperator> CreateAssembler(SampledCoefficient conductivity, SampledCoefficient velocity)
    {
        TridiagonalOperator matrix = CreateMatrix();
        double[] conductivities = new double[_mesh.Cells],
            velocities = new double[HasFlow ? _mesh.Cells : 0];
        return t =>
        {
            conductivity.Evaluate(t, conductivities);
            velocity.Evaluate(t, velocities);
            Fill(conductivities, velocities, withContacts: true, matrix);
            matrix.ColumnSums[0] -= Outflow(Side.Left, t);
            matrix.ColumnSums[^1] += Outflow(Side.Right, t);
            return matrix;
        };
    }

    private TridiagonalOperator CreateMatrix() => new(_unknowns.Count, symmetric: !HasFlow, _unknowns.IsPeriodic);

    private double Outflow(Side side, double t)
    {
        (Boundary condition, double x, _) = _unknowns.End(side);
        return condition.Kind == BoundaryKind.Outflow
            ? _mesh.Area(x) * VelocityRule.Check(_equation.Velocity.ValueAt(x, t), x, t)
            : 0;
    }

    // The conductivities in cells are overwritten by conductances.
    private void Fill(Span<double> cells, double[] velocities, bool withContacts, TridiagonalOperator matrix)
    {
        _mesh.ToConductances(cells);
        foreach ((int cell, double conductance) in _mesh.Contacts)
        {
            cells[cell] = withContacts ? conductance * _mesh.Area(_mesh.Middle(cell)) : 0;
        }

        int first = _unknowns.First,
            links = _unknowns.Count - (_unknowns.IsPeriodic ? 0 : 1);
        if (velocities.Length == 0)
        {
            TensorPrimitives.Negate<double>(cells.Slice(first, links), matrix.Lower);
        }
        else
        {
            for (int i = 0; i < links; i++)
            {
                CellFlux flux = FluxOf(cells, first + i);
                (matrix.Lower[i], matrix.Upper[i]) = (-flux.Forward, -flux.Backward);
            }
        }

        // With one unknown, both ends add to the same column.
        matrix.ColumnSums[^1] = 0;
        matrix.ColumnSums[0] = first == 1 ? FluxOf(cells, 0).Backward : 0;
        matrix.ColumnSums[^1] +=
            _equation.Right.Kind == BoundaryKind.Dirichlet ? FluxOf(cells, cells.Length - 1).Forward : 0;

        CellFlux FluxOf(Span<double> conductances, int cell) =>
            CellFlux.Fitted(
                conductances[cell],
                velocities.Length == 0 ? 0 : velocities[cell] * _mesh.Area(_mesh.Middle(cell))
            );
    }
}
