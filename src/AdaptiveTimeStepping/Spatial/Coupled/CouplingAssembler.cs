namespace AdaptiveTimeStepping;

/// <summary>Turns one coupling into entries of A, and into source terms where it reads a Dirichlet value. Its sites are nodes, or cells for cross-diffusion.</summary>
internal sealed class CouplingAssembler(CoupledUnknowns unknowns, Coupling coupling)
{
    private readonly Mesh1D _mesh = unknowns.Nodes.Mesh;

    public void AddTo(CoupledOperatorBuilder stiffness)
    {
        ISites sites = coupling.IsDiffusion ? new CellMiddles(_mesh) : unknowns.Nodes;
        var sampled = new SampledCoefficient(coupling.Coefficient, sites, coupling.Rule);
        if (coupling.Coefficient.Remainder is not null)
        {
            stiffness.AddGeneral(sink =>
            {
                double[] samples = new double[sites.Count];
                return t =>
                {
                    sampled.Evaluate(t, samples);
                    Write(samples, sink);
                };
            });
            return;
        }

        using var shape = new Borrowed(sites.Count);
        for (int j = 0; j < sampled.Terms.Length; j++)
        {
            sampled.CopyShape(j, shape.Span);
            Write(shape.Span, stiffness.Term(sampled.Weight(j)));
        }
    }

    /// <summary>The columns of the prescribed end values, moved to the right-hand side.</summary>
    public IEnumerable<SourceTerm> BoundaryTerms(Side side)
    {
        int node = _mesh.EndNode(side),
            cell = side == Side.Left ? 0 : _mesh.Cells - 1,
            inner = side == Side.Left ? 1 : cell;
        double x = coupling.IsDiffusion ? _mesh.Middle(cell) : _mesh.Nodes[node];
        Func<double, double, double> data = coupling.Coefficient.ValueAt;
        (int Node, double Entry)[] column = coupling.IsDiffusion
            ? [(node, _mesh.Shape(cell)), (inner, -_mesh.Shape(cell))]
            : [(node, _mesh.Volumes[node])];

        // The sign is checked where the matrix is assembled.
        DataRule rule = coupling.Rule with { IsSigned = true };
        foreach ((int field, int other, double sign) in coupling.Blocks)
        {
            Unknowns1D source = unknowns.Fields[other];
            Boundary end = source.End(side).Condition;
            if (end.Kind != BoundaryKind.Dirichlet || end.Value.IsZero)
            {
                continue;
            }

            bool isConstant =
                coupling.Coefficient.Dependence == TimeDependence.Constant
                && end.Value.Dependence == TimeDependence.Constant;
            Func<double, double> weight = t =>
                rule.Check(coupling.IsDiffusion ? data(x, t) : _mesh.Mean(node, data, t), x, t)
                * source.Prescribed(side, t);
            foreach ((int at, double entry) in column.Where(part => unknowns.At(field, part.Node) >= 0))
            {
                double value = -sign * entry * (isConstant ? weight(0) : 1);
                yield return new SourceTerm
                {
                    Offset = unknowns.At(field, at),
                    Entries = [value],
                    Weight = isConstant ? null : weight,
                    IsBoundaryValue = true,
                };
            }
        }
    }

    private void Write(ReadOnlySpan<double> samples, IEntrySink sink)
    {
        ReadOnlySpan<double> volumes = unknowns.Nodes.Volumes;
        foreach ((int field, int other, double sign) in coupling.Blocks)
        {
            for (int i = 0; i < samples.Length; i++)
            {
                double value = sign * samples[i] * (coupling.IsDiffusion ? _mesh.Shape(i) : volumes[i]);
                int row = unknowns.At(field, i),
                    column = unknowns.At(other, i);
                Add(row, column, value);
                if (coupling.IsDiffusion)
                {
                    int nextRow = unknowns.At(field, i + 1),
                        nextColumn = unknowns.At(other, i + 1);
                    Add(row, nextColumn, -value);
                    Add(nextRow, column, -value);
                    Add(nextRow, nextColumn, value);
                }
            }
        }

        void Add(int row, int column, double value)
        {
            if (row >= 0 && column >= 0)
            {
                sink.Add(row, column, value);
            }
        }
    }
}
