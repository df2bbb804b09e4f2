namespace AdaptiveTimeStepping;

/// <summary>Chooses the sites of a nonlinear term on a line or a tensor grid.</summary>
internal sealed class LatticeSites(Lattice lattice, NonlinearTerm term)
{
    // Region.Pinned is a penalty: the conductance of a layer that is this share of the cell beside it. The end misses
    // its value by this share of the change over that cell.
    private const double PinnedLayer = 1e-9;

    /// <inheritdoc cref="INodeSet.SitesOf"/>
    public IEnumerable<TermSites> All(Func<int, bool> counts) =>
        term.Region switch
        {
            null => OnLinks(),
            { Part: { } part } => OnFace(part, counts),
            _ => InVolumes(counts),
        };

    private static double[] Weights(GridSites rule, int[] nodes, Func<int, bool> counts, double factor = 1) =>
        [.. rule.Weights.Select((weight, site) => counts(nodes[site]) ? factor * weight : 0)];

    private IEnumerable<TermSites> OnLinks()
    {
        int links = lattice.NodeCount - lattice.Stride(term.Axis);
        return lattice
            .Links(term.Axis, term.NeedsEachSide)
            .Select(rule => new LinkSites(rule, rule.Weights[..links], lattice, term.Axis));
    }

    private IEnumerable<TermSites> OnFace(BoundaryPart part, Func<int, bool> counts)
    {
        if (lattice.PiecesOf(part)?.Where(piece => counts(piece.Node)).ToArray() is { } pieces)
        {
            var points = new PointList(
                lattice.Dimensions,
                Array.ConvertAll(pieces, piece => piece.PointFor(term.Region!.IsOutlet))
            );
            return pieces.Length == 0
                ? []
                :
                [
                    new NodeSites(
                        points,
                        Array.ConvertAll(pieces, piece => piece.Area),
                        Array.ConvertAll(pieces, piece => piece.Node)
                    ),
                ];
        }

        Mesh1D line = lattice.MeshAlong(0);
        int[] nodes = lattice.NodesOn(part);
        int cell = line.EndCell(part.Side);
        double factor = term.Region!.IsPinned ? 1 / (PinnedLayer * line.Width(cell)) : 1;
        return lattice
            .Face(part, term.NeedsEachSide, term.Region.IsOutlet)
            .Select(rule => new ListedSites(rule, Weights(rule, nodes, counts, factor), nodes, line, [cell]));
    }

    private IEnumerable<TermSites> InVolumes(Func<int, bool> counts)
    {
        int[] nodes = [.. Enumerable.Range(0, lattice.NodeCount)];
        if (!term.ReadsNeighbours)
        {
            return lattice
                .Volumes(term.NeedsEachSide)
                .Select(rule => new VolumeSites(rule, Weights(rule, nodes, counts)));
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
