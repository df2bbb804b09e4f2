namespace AdaptiveTimeStepping;

/// <summary>
/// Interleaves the problems of the single fields and adds the couplings, keeping how each part depends on time. The
/// <see cref="Assembler"/> makes every block; this class only puts the blocks in their places.
/// </summary>
internal sealed class CoupledAssembler(CoupledUnknowns unknowns)
{
    private readonly CoupledOperatorBuilder _mass = new(unknowns.Count, null);
    private readonly CoupledOperatorBuilder _stiffness = new(unknowns.Count, new CoupledPattern(unknowns));
    private readonly SourceBuilder _source = new(unknowns.Count);
    private readonly double[] _initial = new double[unknowns.Count];
    private readonly double[] _volumes = new double[unknowns.Count];
    private readonly int[] _fields = new int[unknowns.Count];
    private readonly List<double> _breakpoints = [];

    /// <exception cref="ArgumentException">The data are invalid.</exception>
    public static LinearProblem ToProblem(CoupledUnknowns unknowns)
    {
        LinearProblem linear = LinearPart(unknowns);
        NonlinearTerm[] couplings = [.. unknowns.Couplings.SelectMany(coupling => coupling.NonlinearTerms())];
        if (couplings.Length == 0 && !Array.Exists(unknowns.Fields, field => field.Form.IsNonlinear))
        {
            return linear;
        }

        NonlinearField[] fields =
        [
            .. unknowns.Fields.Zip(unknowns.Indices, (field, indices) => new NonlinearField(field, indices)),
        ];
        return SpatialTerms.AddTo(linear, fields, couplings);
    }

    /// <exception cref="ArgumentException">The data are invalid.</exception>
    public static LinearProblem LinearPart(CoupledUnknowns unknowns) =>
        Assembler.AsInput(new CoupledAssembler(unknowns).Assemble);

    private static SourceTerm Embed(SourceTerm term, int[] indices)
    {
        if (term.Fill is { } fill)
        {
            return term with { Fill = (t, result) => FillField(fill, indices, t, result) };
        }

        if (term.Entries.Length == 0)
        {
            return term;
        }

        ReadOnlySpan<int> places = indices.AsSpan(term.Offset, term.Entries.Length);
        double[] entries = new double[places[^1] - places[0] + 1];
        Scatter(term.Entries, places, places[0], entries);
        return term with { Offset = places[0], Entries = entries };
    }

    private static void FillField(Action<double, Span<double>> fill, int[] indices, double t, Span<double> result)
    {
        using var own = new Borrowed(indices.Length);
        own.Span.Clear();
        fill(t, own.Span);
        Scatter(own.Span, indices, 0, result);
    }

    private static void Scatter(ReadOnlySpan<double> values, ReadOnlySpan<int> indices, int offset, Span<double> result)
    {
        for (int i = 0; i < values.Length; i++)
        {
            result[indices[i] - offset] = values[i];
        }
    }

    private LinearProblem Assemble()
    {
        for (int field = 0; field < unknowns.Fields.Length; field++)
        {
            AddField(field);
        }

        foreach (Coupling coupling in unknowns.Couplings)
        {
            AddCoupling(coupling);
        }

        return new LinearProblem(_stiffness.Build(), _initial)
        {
            Mass = _mass.Build(),
            Source = _source.Build(),
            InnerProduct = new InnerProduct(_volumes),
            Fields = _fields,
            Breakpoints = [.. _breakpoints.Distinct()],
        };
    }

    private void AddField(int field)
    {
        ICouplableDomain domain = unknowns.Fields[field];
        int[] indices = unknowns.Indices[field];
        var placement = new BlockPlacement(indices, indices, Sign: 1);
        LinearProblem single = CoupledUnknowns.InField(field, () =>
            Assembler.AsInput(() => AssembleField(domain, placement))
        );
        _mass.Embed(single.Mass, [placement]);
        _stiffness.Embed(single.Stiffness, [placement]);
        foreach (SourceTerm term in single.Source.Terms)
        {
            _source.Add(Embed(term, indices));
        }

        _breakpoints.AddRange(single.AllBreakpoints);
        Scatter(single.Initial, indices, 0, _initial);
        Scatter(domain.Volumes, indices, 0, _volumes);
        foreach (int index in indices)
        {
            _fields[index] = field;
        }
    }

    /// <summary>
    /// Embeds a field's reactions, and returns its problem without them. A stiff one may cancel against a coupling, so
    /// it must not round the transport away first.
    /// </summary>
    private LinearProblem AssembleField(ICouplableDomain domain, BlockPlacement placement)
    {
        List<IMatrixPart> parts = Assembler.StiffnessParts(domain.Form.LinearPart(), domain);
        LinearProblem withTransport = Assembler.Assemble(domain, parts[..1]);
        foreach (IMatrixPart reaction in parts[1..])
        {
            _stiffness.Embed(Assembler.Combine([reaction], domain), [placement]);
        }

        return withTransport;
    }

    private void AddCoupling(Coupling coupling)
    {
        _breakpoints.AddRange(coupling.Data.Coefficient.Breakpoints);
        if (coupling.Data.IsNonlinear)
        {
            return;
        }

        WeakForm form = coupling.ToForm(unknowns.Sites.Dimensions);
        TimeOperator matrix = Assembler.Combine(Assembler.StiffnessParts(form, unknowns.Sites), unknowns.Sites);
        _stiffness.Embed(matrix, Array.ConvertAll(coupling.Blocks, Place));
        foreach (CouplingBlock block in coupling.Blocks)
        {
            foreach (BoundaryPart part in unknowns.Fields[block.Other].Form.Boundaries)
            {
                EliminateHeldColumns(coupling, Place(block), part);
            }
        }
    }

    private BlockPlacement Place(CouplingBlock block) =>
        new(unknowns.IndicesBySite[block.Field], unknowns.IndicesBySite[block.Other], block.Sign);

    private void EliminateHeldColumns(Coupling coupling, BlockPlacement placement, BoundaryPart part)
    {
        if (part.HeldValue is not { IsZero: false } value)
        {
            return;
        }

        // A row where the first field is held too has no place, and its link then adds nothing.
        HeldLinks columns = unknowns.Sites.ColumnsOf(part, coupling.IsDiffusion);
        int[] rows = Array.ConvertAll(columns.Rows, site => placement.Rows[site]);
        if (Array.Exists(rows, row => row >= 0))
        {
            double[] shapes = Array.ConvertAll(columns.Shapes, shape => placement.Sign * shape);
            HeldLinks placed = columns with { Rows = rows, Shapes = shapes };
            new DirichletElimination(placed, value, coupling.AsTransport()).AddTo(_source);
        }
    }
}
