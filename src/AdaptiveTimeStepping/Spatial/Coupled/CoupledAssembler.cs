namespace AdaptiveTimeStepping;

/// <summary>Interleaves the problems of the single fields and adds the couplings, keeping how each part depends on time.</summary>
internal static class CoupledAssembler
{
    /// <exception cref="ArgumentException">The data are invalid.</exception>
    public static LinearProblem Assemble(CoupledUnknowns unknowns)
    {
        int size = unknowns.Count;
        CoupledOperatorBuilder mass = new(size, null),
            stiffness = new(size, new CoupledPattern(unknowns));
        double[] initial = new double[size],
            volumes = new double[size];
        int[] fields = new int[size];
        List<SourceTerm> sources = [];
        List<double> breakpoints = [];
        for (int i = 0; i < unknowns.Fields.Length; i++)
        {
            (Unknowns1D field, int[] indices) = (unknowns.Fields[i], unknowns.Indices[i]);
            LinearProblem single = CoupledUnknowns.InField(i, () => Assembler1D.Assemble(field));
            mass.Embed(single.Mass, indices);
            stiffness.Embed(single.Stiffness, indices);
            sources.AddRange(single.Source.Terms.Select(term => Embed(term, indices)));
            breakpoints.AddRange(single.AllBreakpoints);
            Scatter(single.Initial, indices, 0, initial);
            Scatter(field.Volumes, indices, 0, volumes);
            Array.ForEach(indices, index => fields[index] = i);
        }

        foreach (Coupling coupling in unknowns.Couplings)
        {
            Add(new CouplingAssembler(unknowns, coupling), stiffness, sources);
            breakpoints.AddRange(
                coupling.Coefficient.Terms.Select(term => term.Time).SelectMany(TimeSeries.BreakpointsOf)
            );
        }

        return new LinearProblem(stiffness.Build(), initial)
        {
            Mass = mass.Build(),
            Source = new RightHandSide(size, [.. sources]),
            InnerProduct = new InnerProduct(volumes),
            Fields = fields,
            Breakpoints = [.. breakpoints.Distinct()],
        };
    }

    private static void Add(CouplingAssembler coupling, CoupledOperatorBuilder stiffness, List<SourceTerm> sources)
    {
        try
        {
            coupling.AddTo(stiffness);
            sources.AddRange(coupling.BoundaryTerms(Side.Left).Concat(coupling.BoundaryTerms(Side.Right)));
        }
        catch (StepFailureException failure)
        {
            throw new ArgumentException(failure.Message, failure.ParameterName);
        }
    }

    private static SourceTerm Embed(SourceTerm term, int[] indices)
    {
        if (term.Fill is { } fill)
        {
            return term with
            {
                Fill = (t, result) =>
                {
                    using var own = new Borrowed(indices.Length);
                    own.Span.Clear();
                    fill(t, own.Span);
                    Scatter(own.Span, indices, 0, result);
                },
            };
        }

        ReadOnlySpan<int> places = indices.AsSpan(term.Offset, term.Entries.Length);
        double[] entries = new double[places[^1] - places[0] + 1];
        Scatter(term.Entries, places, places[0], entries);
        return term with { Offset = places[0], Entries = entries };
    }

    private static void Scatter(ReadOnlySpan<double> values, ReadOnlySpan<int> indices, int offset, Span<double> result)
    {
        for (int i = 0; i < values.Length; i++)
        {
            result[indices[i] - offset] = values[i];
        }
    }
}
