namespace AdaptiveTimeStepping;

/// <summary>Where the entries of A can be. All its terms share this pattern, so that summing them is a sum of vectors.</summary>
internal sealed class CoupledPattern
{
    private readonly int[] _rowStarts;
    private readonly int[] _columns;

    public CoupledPattern(CoupledUnknowns unknowns)
    {
        (int Other, int Step)[][] stencils =
        [
            .. Enumerable.Range(0, unknowns.Fields.Length).Select(field => Stencil(unknowns, field)),
        ];
        (int nodes, bool isPeriodic) = (unknowns.Nodes.Count, unknowns.Nodes.IsPeriodic);
        _rowStarts = new int[unknowns.Count + 1];
        _columns = new int[checked(nodes * stencils.Sum(stencil => stencil.Length))];
        int count = 0;
        for (int node = 0; node < nodes; node++)
        {
            for (int field = 0; field < stencils.Length; field++)
            {
                if (unknowns.At(field, node) is not (>= 0 and int row))
                {
                    continue;
                }

                foreach ((int other, int step) in stencils[field])
                {
                    int neighbour = isPeriodic ? (node + step + nodes) % nodes : node + step;
                    if (neighbour >= 0 && neighbour < nodes && unknowns.At(other, neighbour) is >= 0 and int column)
                    {
                        _columns[count++] = column;
                    }
                }

                _rowStarts[row + 1] = count;
                if (node == 0 || node == nodes - 1)
                {
                    _columns.AsSpan(_rowStarts[row]..count).Sort();
                }
            }
        }

        Array.Resize(ref _columns, count);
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

    /// <summary>A zero matrix, for its owner to fill.</summary>
    public SparseOperator CreateMatrix() => new(_rowStarts, _columns, new double[_columns.Length], isSymmetric: false);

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

        return new SparseOperator(_rowStarts, _columns, matrix.Entries, isSymmetric: true);
    }

    // The fields and the neighbouring nodes that enter the equation of a field, in the order of their unknowns.
    private static (int Other, int Step)[] Stencil(CoupledUnknowns unknowns, int field)
    {
        IEnumerable<(int Other, int Reach)> ties = unknowns
            .Couplings.SelectMany(coupling =>
                coupling
                    .Blocks.Where(block => block.Field == field)
                    .Select(block => (block.Other, coupling.IsDiffusion ? 1 : 0))
            )
            .Append((field, CoupledUnknowns.IsImmobile(unknowns.Fields[field].Equation) ? 0 : 1));
        return
        [
            .. ties.SelectMany(tie =>
                    Enumerable.Range(-tie.Reach, (2 * tie.Reach) + 1).Select(step => (tie.Other, Step: step))
                )
                .Distinct()
                .OrderBy(entry => entry.Step)
                .ThenBy(entry => entry.Other),
        ];
    }
}
