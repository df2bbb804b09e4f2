namespace AdaptiveTimeStepping;

/// <summary>A formula that is integrated over a region or over links, and enters the equation of one field.</summary>
/// <param name="Field">That field.</param>
/// <param name="Formula">A gain per unit volume or area, a flux along the links, or a capacity.</param>
/// <param name="Parts">The coefficients in it, which are checked by their own rules and blamed for a bad value.</param>
internal sealed record NonlinearTerm(int Field, Formula Formula, NamedCoefficient[] Parts)
{
    // Region.Pinned is a penalty: the conductance of a layer that is this share of the cell beside it. The end misses
    // its value by this share of the change over that cell.
    private const double PinnedLayer = 1e-9;

    /// <summary>Null for a flux.</summary>
    public Region? Region { get; init; }

    /// <summary>The axis of a flux.</summary>
    public int Axis { get; init; }

    public Formula Formula { get; } = Formula.InField(Field);

    /// <summary>Whether a node's equation gets to depend on its neighbours.</summary>
    public bool ReadsNeighbours => Region is null || Formula.Variables.Any(variable => variable.IsGradient);

    /// <summary>The gains and fluxes of a form that are not in its <see cref="WeakForm.LinearPart"/>.</summary>
    public static IEnumerable<NonlinearTerm> Of(WeakForm form, int field, Lattice lattice)
    {
        foreach (FormIntegral integral in form.Integrals)
        {
            if (integral.IsNonlinear && integral.Kind != IntegralKind.Storage)
            {
                NamedCoefficient[] parts = integral.Ambient is null
                    ? [integral.Data]
                    : [integral.Ambient, integral.Data];
                yield return new NonlinearTerm(field, integral.Gain, parts) { Region = integral.Region };
            }
        }

        for (int axis = 0; axis < form.Transports.Length; axis++)
        {
            Transport transport = form.Transports[axis];
            if (transport.IsNonlinear)
            {
                Formula flux = FittedFlux.Of(transport, lattice.MeshAlong(axis), axis);
                yield return new NonlinearTerm(field, flux, [.. transport.Data.Where(part => !part.IsZero)])
                {
                    Axis = axis,
                };
            }
        }
    }

    /// <summary>Its sites, as one set or several that add up.</summary>
    /// <param name="lattice">The nodes.</param>
    /// <param name="counts">Whether the gain of a node is needed.</param>
    public IEnumerable<TermSites> Sites(Lattice lattice, Func<int, bool> counts)
    {
        bool isSplit = !Formula.CommutesWithMeans;
        if (Region is null)
        {
            int links = lattice.NodeCount - lattice.Stride(Axis);
            return lattice
                .Links(Axis, isSplit)
                .Select(rule => new LinkSites(rule, rule.Weights[..links], lattice, Axis));
        }

        Mesh1D line = lattice.MeshAlong(0);
        if (Region.Part is { } part)
        {
            int[] nodes = lattice.NodesOn(part);
            int cell = line.EndCell(part.Side);
            double factor = Region.IsPinned ? 1 / (PinnedLayer * line.Width(cell)) : 1;
            return lattice
                .Face(part, isSplit, Region.IsOutlet)
                .Select(rule => new ListedSites(rule, Weights(rule, nodes, factor), nodes, line, [cell]));
        }

        int[] all = [.. Enumerable.Range(0, lattice.NodeCount)];
        return ReadsNeighbours
            ? lattice.Volumes(isSplit: true).Select(HalfCells)
            : lattice.Volumes(isSplit).Select(rule => new VolumeSites(rule, Weights(rule, all, 1)));

        double[] Weights(GridSites rule, int[] nodes, double factor) =>
            [.. rule.Weights.Select((weight, site) => counts(nodes[site]) ? factor * weight : 0)];

        // The first corner of a control volume is the half cell after its node, and the second the one before it.
        TermSites HalfCells(GridSites rule, int corner) =>
            new ListedSites(
                rule,
                Weights(rule, all, 1),
                all,
                line,
                Array.ConvertAll(all, node => line.CellBeside(node, corner == 0 ? Side.Right : Side.Left))
            );
    }
}
