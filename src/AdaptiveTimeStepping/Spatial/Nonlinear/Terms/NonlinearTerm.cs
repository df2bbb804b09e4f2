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

    private bool NeedsEachSide => !Formula.CommutesWithMeans;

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
    public IEnumerable<TermSites> Sites(Lattice lattice, Func<int, bool> counts) =>
        Region switch
        {
            null => OnLinks(lattice),
            { Part: { } part } => OnFace(lattice, part, counts),
            _ => InVolumes(lattice, counts),
        };

    private static double[] Weights(GridSites rule, int[] nodes, Func<int, bool> counts, double factor = 1) =>
        [.. rule.Weights.Select((weight, site) => counts(nodes[site]) ? factor * weight : 0)];

    private IEnumerable<TermSites> OnLinks(Lattice lattice)
    {
        int links = lattice.NodeCount - lattice.Stride(Axis);
        return lattice
            .Links(Axis, NeedsEachSide)
            .Select(rule => new LinkSites(rule, rule.Weights[..links], lattice, Axis));
    }

    private IEnumerable<TermSites> OnFace(Lattice lattice, BoundaryPart part, Func<int, bool> counts)
    {
        Mesh1D line = lattice.MeshAlong(0);
        int[] nodes = lattice.NodesOn(part);
        int cell = line.EndCell(part.Side);
        double factor = Region!.IsPinned ? 1 / (PinnedLayer * line.Width(cell)) : 1;
        return lattice
            .Face(part, NeedsEachSide, Region.IsOutlet)
            .Select(rule => new ListedSites(rule, Weights(rule, nodes, counts, factor), nodes, line, [cell]));
    }

    private IEnumerable<TermSites> InVolumes(Lattice lattice, Func<int, bool> counts)
    {
        int[] nodes = [.. Enumerable.Range(0, lattice.NodeCount)];
        if (!ReadsNeighbours)
        {
            return lattice.Volumes(NeedsEachSide).Select(rule => new VolumeSites(rule, Weights(rule, nodes, counts)));
        }

        // Each half cell has its own gradient. The first rule is for the one after each node.
        Mesh1D line = lattice.MeshAlong(0);
        return lattice.Volumes(isSplit: true).Zip([Side.Right, Side.Left], HalfCells);

        TermSites HalfCells(GridSites rule, Side side)
        {
            int[] cells = Array.ConvertAll(nodes, node => line.CellBeside(node, side));
            return new ListedSites(rule, Weights(rule, nodes, counts), nodes, line, cells);
        }
    }
}
