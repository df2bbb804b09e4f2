namespace AdaptiveTimeStepping;

/// <summary>Turns an equation into M u′ + A u = f. The discretizations differ only in how they integrate c, r and f.</summary>
internal abstract class Assembler1D
{
    private readonly Unknowns1D _unknowns;
    private readonly Diffusion1D _equation;
    private readonly Transport1D _transport;
    private readonly OperatorBuilder _stiffness;
    private readonly List<SourceTerm> _sources = [];

    protected Assembler1D(Unknowns1D unknowns) =>
        (_unknowns, _equation, _transport, _stiffness) = (
            unknowns,
            unknowns.Equation,
            new Transport1D(unknowns),
            new OperatorBuilder(unknowns.Count)
        );

    /// <summary>Where c, r and f are sampled.</summary>
    protected abstract ISites Sites { get; }

    public static Assembler1D For(Unknowns1D unknowns) =>
        unknowns.Equation.Discretization == Discretization.FiniteVolumes
            ? new FiniteVolumes1D(unknowns)
            : new FiniteElements1D(unknowns);

    /// <exception cref="ArgumentException">The data are invalid.</exception>
    public static LinearProblem Assemble(Unknowns1D unknowns)
    {
        try
        {
            return For(unknowns).Assemble();
        }
        catch (StepFailureException failure)
        {
            throw new ArgumentException(failure.Message, failure.ParameterName);
        }
    }

    public LinearProblem Assemble()
    {
        var mass = new OperatorBuilder(_unknowns.Count);
        AddProduct(_equation.Capacity, new DataRule(nameof(_equation.Capacity), IsSigned: false), mass, isMass: true);
        _transport.AddTo(_stiffness);
        AddProduct(_equation.Reaction, new DataRule(nameof(_equation.Reaction)), _stiffness, isMass: false);
        AddSource();
        AddEnd(Side.Left, nameof(_equation.Left));
        AddEnd(Side.Right, nameof(_equation.Right));
        using var initial = new Borrowed(_unknowns.Count);
        SampleInitial(initial.Span);
        return new LinearProblem(_stiffness.Build(), initial.Span)
        {
            Mass = mass.Build(),
            Source = new RightHandSide(_unknowns.Count, [.. _sources]),
            InnerProduct = new InnerProduct(_unknowns.Volumes),
            Breakpoints = [.. _equation.Breakpoints],
        };
    }

    /// <summary>Adds the matrix of c uₜ or of r u.</summary>
    protected abstract void AddProduct(Coefficient coefficient, DataRule rule, OperatorBuilder target, bool isMass);

    /// <summary>Adds the integrals of one term's function of space.</summary>
    protected abstract void AddLoad(SampledCoefficient source, int term, Span<double> result);

    /// <summary>Writes the integrals of a whole coefficient at a time to a zeroed vector.</summary>
    protected abstract void Integrate(SampledCoefficient coefficient, double t, Span<double> result);

    private void SampleInitial(Span<double> values)
    {
        (Mesh1D mesh, Func<double, double> initial, int first) = (_unknowns.Mesh, _equation.Initial, _unknowns.First);
        ReadOnlySpan<double> nodes = mesh.Nodes.AsSpan(first, _unknowns.Count);
        for (int i = 0; i < nodes.Length; i++)
        {
            values[i] = initial(nodes[i]);
        }

        foreach (int cell in mesh.Contacts.Keys)
        {
            (values[cell - first], values[cell + 1 - first]) = (
                initial(mesh.Before(cell)),
                initial(mesh.After(cell + 1))
            );
        }

        new DataRule(nameof(_equation.Initial)).Check(values, _unknowns, null);
    }

    private void AddSource()
    {
        var rule = new DataRule(nameof(_equation.Source));
        var sampled = new SampledCoefficient(_equation.Source, Sites, rule);
        for (int j = 0; j < sampled.Terms.Length; j++)
        {
            double[] entries = new double[_unknowns.Count];
            AddLoad(sampled, j, entries);
            _sources.Add(new SourceTerm { Weight = sampled.Weight(j), Entries = entries });
        }

        if (_equation.Source.Remainder is { } remainder)
        {
            var general = new SampledCoefficient(Coefficient.OfSpaceTime(remainder), Sites, rule);
            _sources.Add(new SourceTerm { Fill = (t, result) => Integrate(general, t, result) });
        }
    }

    private void AddEnd(Side side, string name)
    {
        (Boundary condition, double x, int row) = _unknowns.End(side);
        condition = condition.At(x);
        double area = _unknowns.Mesh.Area(x);
        DataRule valueRule = new(name),
            transferRule = new(name, IsSigned: false, "The transfer coefficient of ");
        double Value(double t) => valueRule.Check(condition.Value.ValueAt(x, t), x, t);
        double Transfer(double t) => transferRule.Check(condition.Transfer.ValueAt(x, t), x, t);

        foreach (CoefficientTerm term in condition.Transfer.Terms)
        {
            _stiffness.Diagonal(term.Time, term.Time is null ? null : Transfer, guardsSign: true)[row] +=
                area * term.Scale;
        }

        if (condition.Value.IsZero)
        {
            return;
        }

        (Func<double, double> Factor, bool IsConstant) coupling = condition.Kind switch
        {
            BoundaryKind.Dirichlet => (t => _transport.Coupling(side, t), _transport.IsConstant),
            BoundaryKind.Robin => (t => area * Transfer(t), condition.Transfer.Dependence == TimeDependence.Constant),
            _ => (_ => area, true),
        };
        var source = new SourceTerm { Offset = row, IsBoundaryValue = condition.Kind != BoundaryKind.Flux };
        _sources.Add(
            !coupling.IsConstant ? source with { Entries = [1], Weight = t => coupling.Factor(t) * Value(t) }
            : condition.Value.Dependence != TimeDependence.Constant
                ? source with
                {
                    Entries = [coupling.Factor(0)],
                    Weight = Value,
                }
            : source with { Entries = [coupling.Factor(0) * Value(0)] }
        );
    }
}
