namespace AdaptiveTimeStepping;

/// <summary>
/// Interleaves the problems of the single fields and adds the couplings, keeping how each part depends on time. The
/// <see cref="Assembler"/> makes every block; this class only puts the blocks in their places.
/// </summary>
internal sealed class CoupledAssembler(CoupledUnknowns unknowns)
{
    private readonly CoupledOperatorBuilder _mass = new(unknowns.Count, blocks: null);
    private readonly CoupledOperatorBuilder _stiffness = new(unknowns.Count, BlocksForMultigrid(unknowns));
    private readonly SourceBuilder _source = new(unknowns.Count);
    private readonly double[] _initial = new double[unknowns.Count];
    private readonly double[] _volumes = new double[unknowns.Count];

    private readonly List<double> _breakpoints = [];

    /// <inheritdoc cref="Assembler.ToProblem"/>
    public static LinearProblem ToProblem(CoupledUnknowns unknowns, double? start = null)
    {
        LinearProblem problem = Assembler.AsInput(new CoupledAssembler(unknowns).Assemble);
        NonlinearTerm[] couplings =
        [
            .. unknowns
                .Couplings.Where(coupling => coupling.Data.IsNonlinear)
                .SelectMany(coupling => coupling.ToFormulas(unknowns.Sites.Dimensions)),
        ];
        if (couplings.Length > 0 || Array.Exists(unknowns.Fields, field => field.Form.IsNonlinear))
        {
            NonlinearField[] fields =
            [
                .. unknowns.Fields.Zip(unknowns.Indices, (field, indices) =>
                    new NonlinearField(field, indices, field.NodesForCoupling)
                ),
            ];
            problem = SpatialTerms.AddTo(problem, fields, couplings, BlocksForMultigrid(unknowns));
        }

        return ConservedProblem.From(problem, unknowns.Fields.Zip(unknowns.Indices), start);
    }

    // On a line the matrices are banded, and factoring always wins.
    private static NodeBlocks? BlocksForMultigrid(CoupledUnknowns unknowns) =>
        unknowns.Sites.Dimensions > 1 ? unknowns.Blocks : null;

    /// <summary>A matrix with every entry that some parts may write on a domain.</summary>
    private static LinearOperator PatternOf(IEnumerable<IMatrixPart> parts, IFixedDomain domain) =>
        parts.All(part => part.Shape == MatrixShape.Diagonal)
            ? new DiagonalOperator(domain.Count)
            : domain.CreateMatrix(isSymmetric: false).Matrix;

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
            Fields = unknowns.Blocks.Fields,
            Breakpoints = [.. _breakpoints.Distinct()],
        };
    }

    private void AddField(int field)
    {
        IFixedDomain domain = unknowns.Fields[field];
        int[] indices = unknowns.Indices[field];
        var placement = new BlockPlacement(indices, indices, Sign: 1);
        LinearProblem single = CoupledUnknowns.InField(field, () =>
            Assembler.AsInput(() => AssembleField(domain, placement))
        );

        foreach (SourceTerm term in single.Source.Terms)
        {
            _source.Add(Embed(term, indices));
        }

        _breakpoints.AddRange(single.AllBreakpoints);
        Scatter(single.Initial, indices, 0, _initial);
        Scatter(domain.Volumes, indices, 0, _volumes);
    }

    /// <summary>
    /// Embeds a field's matrices, and returns a problem for the rest of its data. Each reaction is embedded by itself:
    /// a stiff one may cancel against a coupling, and added to the transport first it would round that away.
    /// </summary>
    private LinearProblem AssembleField(IFixedDomain domain, BlockPlacement placement)
    {
        WeakForm form = domain.Form.LinearPart();
        IMatrixPart[] transport = domain.TransportParts(form);
        LinearProblem withTransport = Assembler.Assemble(domain, [.. transport]);
        foreach (IMatrixPart reaction in Assembler.ReactionParts(form, domain))
        {
            _stiffness.Embed(Assembler.Combine([reaction], domain), [placement], () => PatternOf([reaction], domain));
        }

        _mass.Embed(withTransport.Mass, [placement], () => PatternOf(Assembler.MassParts(form, domain), domain));
        _stiffness.Embed(withTransport.Stiffness, [placement], () => PatternOf(transport, domain));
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
        List<IMatrixPart> parts = coupling.IsDiffusion
            ? [.. unknowns.Sites.TransportParts(form)]
            : Assembler.ReactionParts(form, unknowns.Sites);
        TimeOperator matrix = Assembler.Combine(parts, unknowns.Sites);
        _stiffness.Embed(matrix, Array.ConvertAll(coupling.Blocks, Place), () => PatternOf(parts, unknowns.Sites));
        foreach (CouplingBlock block in coupling.Blocks)
        {
            EliminateHeldColumns(matrix, block);
        }
    }

    private BlockPlacement Place(CouplingBlock block) =>
        new(unknowns.IndicesBySite[block.Field], unknowns.IndicesBySite[block.Other], block.Sign);

    private void EliminateHeldColumns(TimeOperator matrix, CouplingBlock block)
    {
        (IFixedDomain other, IFixedDomain sites) = (unknowns.Fields[block.Other], unknowns.Sites);
        var columns = new HeldColumns(matrix, unknowns.IndicesBySite[block.Field], sites.Dimensions);
        foreach (BoundaryPart part in other.Form.Boundaries.Where(part => part.HeldValue is { IsZero: false }))
        {
            HeldShare[] bySite =
            [
                .. from share in other.SharesOf(part)
                let site = sites.UnknownAt(share.Node)
                where unknowns.FirstNodes[site] == share.Node
                select share with
                {
                    Node = site,
                    Weight = block.Sign * share.Weight,
                },
            ];
            columns.AddTo(_source, part.HeldValue!, bySite);
        }
    }
}
