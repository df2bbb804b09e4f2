namespace AdaptiveTimeStepping;

/// <summary>
/// Where the entries of A can be. All its terms share this pattern, so that summing them is a sum of vectors.
/// </summary>
internal sealed class CoupledPattern
{
    private readonly int[] _rowStarts;
    private readonly int[] _columns;

    public CoupledPattern(CoupledUnknowns unknowns)
    {
        ICouplableDomain sites = unknowns.Sites;
        Ties[] ties = [.. Enumerable.Range(0, unknowns.Fields.Length).Select(field => TiesOf(unknowns, field))];
        int mostPerSite = ties.Sum(tie => tie.AtSameNode.Length + ((sites.MostNeighbours - 1) * tie.Linked.Length));
        _rowStarts = new int[unknowns.Count + 1];
        _columns = new int[checked(sites.Count * mostPerSite)];
        Span<int> neighbours = stackalloc int[sites.MostNeighbours];
        for (int site = 0; site < sites.Count; site++)
        {
            int count = sites.Neighbours(site, neighbours);
            for (int field = 0; field < ties.Length; field++)
            {
                AddRow(unknowns.IndicesBySite, field, site, neighbours[..count], ties[field]);
            }
        }

        Array.Resize(ref _columns, _rowStarts[^1]);
    }

    /// <summary>Where an entry is stored, or −1. Rows are so short that a scan beats a binary search.</summary>
    public int IndexOf(int row, int column)
    {
        for (int k = _rowStarts[row]; k < _rowStarts[row + 1]; k++)
        {
            if (_columns[k] == column)
            {
                return k;
            }
        }

        return -1;
    }

    /// <summary>A matrix on the given entries, or else a zero one for its owner to fill.</summary>
    public SparseOperator CreateMatrix(double[]? entries = null) =>
        new(_rowStarts, _columns, entries ?? new double[_columns.Length], isSymmetric: false);

    /// <summary>
    /// Marks a finished matrix as symmetric if it is exactly so. A test to rounding would overlook the one-way coupling
    /// of a field that is many orders smaller than another.
    /// </summary>
    public SparseOperator Finish(SparseOperator matrix)
    {
        for (int row = 0; row < matrix.Size; row++)
        {
            for (int k = _rowStarts[row]; k < _rowStarts[row + 1]; k++)
            {
                int mirror = IndexOf(_columns[k], row);
                if (mirror < 0 || matrix.Entries[k] != matrix.Entries[mirror])
                {
                    return matrix;
                }
            }
        }

        return new SparseOperator(_rowStarts, _columns, matrix.Entries, isSymmetric: true)
        {
            Summands = matrix.Summands,
        };
    }

    private static Ties TiesOf(CoupledUnknowns unknowns, int field)
    {
        SortedSet<int> atSameNode = [field];
        SortedSet<int> linked = unknowns.Fields[field].IsImmobile ? [] : [field];
        foreach (Coupling coupling in unknowns.Couplings)
        {
            foreach (CouplingBlock block in coupling.Blocks.Where(block => block.Field == field))
            {
                atSameNode.Add(block.Other);
                if (coupling.IsDiffusion)
                {
                    linked.Add(block.Other);
                }
            }
        }

        return new Ties([.. atSameNode], [.. linked]);
    }

    // Neighbours and fields both rise, so the columns do too.
    private void AddRow(int[][] indices, int field, int site, ReadOnlySpan<int> neighbours, Ties ties)
    {
        int row = indices[field][site];
        if (row < 0)
        {
            return;
        }

        int end = _rowStarts[row];
        foreach (int neighbour in neighbours)
        {
            foreach (int other in neighbour == site ? ties.AtSameNode : ties.Linked)
            {
                int column = indices[other][neighbour];
                if (column >= 0)
                {
                    _columns[end++] = column;
                }
            }
        }

        _rowStarts[row + 1] = end;
    }

    /// <summary>
    /// The fields that enter the equation of one field, from its own node and from the nodes linked with it.
    /// </summary>
    private sealed record Ties(int[] AtSameNode, int[] Linked);
}
