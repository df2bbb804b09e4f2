namespace AdaptiveTimeStepping;

/// <summary>
/// Chooses how the transport of a form is discretised on a line or a grid, and sorts it by linearity.
/// </summary>
internal sealed class LatticeTransport(Lattice lattice, WeakForm form)
{
    private NonDivergence Nodal => field ??= new NonDivergence(lattice, form);

    private CrossDiffusion Cells => field ??= new CrossDiffusion(lattice);

    private IEnumerable<int> Axes => Enumerable.Range(0, lattice.Dimensions);

    /// <summary>The linear terms that are no links between neighbours.</summary>
    public IEnumerable<DifferenceTerm> LinearDifferences()
    {
        IEnumerable<int> nodalAxes = Axes.Where(axis => form.IsNonDivergence && !form.Transports[axis].IsNonlinear);
        IEnumerable<DifferenceTerm> crosses = form.Tensor is { IsNonlinear: false } tensor ? Crosses(tensor) : [];
        return nodalAxes
            .SelectMany(axis => Nodal.Along(axis))
            .Concat(crosses)
            .Concat(Contacts().SelectMany(contact => contact.LinearTerms()));
    }

    /// <summary>The parts of A for a linear form.</summary>
    /// <param name="linksAlong">Gives the domain's links along an axis.</param>
    /// <param name="unknownAt">Gives the unknown at a node.</param>
    public IMatrixPart[] Parts(Func<int, ILinks> linksAlong, Func<int, int> unknownAt)
    {
        IMatrixPart[] links = form.IsNonDivergence ? [] : [new TransportPart(form, linksAlong)];
        IMatrixPart[] checks = form.Tensor is { } tensor
            ? [new TensorCheck(tensor, form.IsNonDivergence ? Nodal.Points : Cells.Points)]
            : [];
        DifferenceTerm[] terms = [.. LinearDifferences()];
        int[] unknowns = terms.Length == 0 ? [] : [.. Enumerable.Range(0, lattice.NodeCount).Select(unknownAt)];

        // The first part decides the shape of the constant matrix, which those with a narrower one then share.
        return [.. links, .. DifferencePart.Of(terms, unknowns).OrderByDescending(part => part.Shape), .. checks];
    }

    /// <summary>All that is not in the form's <see cref="WeakForm.LinearPart"/>.</summary>
    public IEnumerable<NonlinearTerm> NonlinearTerms(int field)
    {
        List<NonlinearTerm> terms = [];
        foreach (int axis in Axes)
        {
            terms.AddRange(form.Transports[axis].IsNonlinear ? NonlinearAlong(axis, field) : []);
            if (form.LimitsFlux && form.Transports[axis].Carries)
            {
                terms.Add(LimitedFlux.Along(axis, lattice, form, field));
            }
        }

        if (form.Tensor is { IsNonlinear: true } tensor)
        {
            terms.AddRange(Crosses(tensor).Select((term, i) => term.ToFormula(field, i == 0 ? tensor.Minors() : [])));
        }

        return [.. terms, .. Contacts().SelectMany(contact => contact.NonlinearTerms(field))];
    }

    private IEnumerable<NonlinearTerm> NonlinearAlong(int axis, int field)
    {
        if (form.IsNonDivergence)
        {
            return Nodal.Along(axis).Select(term => term.ToFormula(field));
        }

        Transport transport = form.Transports[axis];
        Formula fitted = FittedFlux.Of(transport, lattice.MeshAlong(axis), axis);
        if (!form.ConductsByCells(axis))
        {
            return [NonlinearTerm.Flux(field, axis, fitted, transport)];
        }

        // The links keep only the flow, and the diffusion that fitting adds to it.
        Formula rest = fitted + (transport.Conductivity.Coefficient.AsFormula() * Coefficient.Gradient.AsFormula());
        IEnumerable<NonlinearTerm> inCells = Cells
            .Along(axis, transport.Conductivity)
            .Select(term => term.ToFormula(field));
        return transport.HasFlow ? inCells.Append(NonlinearTerm.Flux(field, axis, rest, transport)) : inCells;
    }

    private IEnumerable<DifferenceTerm> Crosses(ConductivityTensor tensor) =>
        form.IsNonDivergence ? tensor.Crosses.SelectMany(Nodal.Mixed) : tensor.Crosses.SelectMany(Cells.Of);

    private IEnumerable<ContactTerms> Contacts() =>
        from axis in Axes
        from contact in lattice.MeshAlong(axis).Laws
        where form.ContactLaws.Contains(contact.Value)
        select new ContactTerms(contact.Value, form, [.. PairsAcross(axis, cell: contact.Key)]);

    /// <summary>A pair for each quarter of a node's area, since the materials may change at the node.</summary>
    private IEnumerable<ContactPair> PairsAcross(int axis, int cell)
    {
        Mesh1D mesh = lattice.MeshAlong(axis);
        foreach (int node in Enumerable.Range(0, lattice.NodeCount).Where(node => lattice.Place(node, axis) == cell))
        {
            Point position = lattice.Position(node);
            foreach (Vector3D reach in lattice.HalfCellsAt(node))
            {
                Point middle = (Vector3D.Of(position) + (0.5 * reach)).ToPoint().With(axis, position[axis]);
                double area = Axes.Except([axis])
                    .Aggregate(lattice.MeshAlong(0).Area(middle.X), (product, other) =>
                        product * Math.Abs(reach[other])
                    );
                var first = new ContactSide(node, middle.With(axis, mesh.Before(cell)), mesh.Width(cell - 1));
                var second = new ContactSide(
                    node + lattice.Stride(axis),
                    middle.With(axis, mesh.After(cell + 1)),
                    mesh.Width(cell + 1)
                );
                yield return new ContactPair(first, second, area, Vector3D.Unit(axis));
            }
        }
    }
}
