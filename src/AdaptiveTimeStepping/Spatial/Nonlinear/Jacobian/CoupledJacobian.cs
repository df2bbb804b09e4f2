namespace AdaptiveTimeStepping;

/// <summary>The Jacobian of several fields, in compressed sparse rows.</summary>
internal sealed class CoupledJacobian : NodalJacobian
{
    private readonly Lattice _lattice;
    private readonly SparseOperator _matrix;
    private readonly (double[] Entries, NodeMap Places)[] _bands;

    public CoupledJacobian(Lattice lattice, NonlinearField[] fields, int size, NonlinearTerm[] terms)
        : base(lattice.CreateBlocks(fields.Length, terms))
    {
        _lattice = lattice;
        List<Band> bands = [];
        for (int row = 0; row < fields.Length; row++)
        {
            for (int column = 0; column < fields.Length; column++)
            {
                bands.AddRange(BandsOf(Blocks[row][column], fields[row].Places, fields[column].Places));
            }
        }

        _matrix = SparseOperator.WithPattern(size, bands.SelectMany(band => band.Positions).Where(Exists));
        _bands = [.. bands.Select(band => (band.Entries, new NodeMap(Array.ConvertAll(band.Positions, IndexOf))))];

        int IndexOf((int Row, int Column) entry) => Exists(entry) ? _matrix.IndexOf(entry.Row, entry.Column) : -1;
    }

    public override LinearOperator Gather()
    {
        foreach (MatrixArrays?[] row in Blocks)
        {
            foreach (MatrixArrays? block in row)
            {
                TurnSumsIntoDiagonal(block);
            }
        }

        Array.Clear(_matrix.Entries);
        foreach ((double[] entries, NodeMap places) in _bands)
        {
            places.Add(entries, _matrix.Entries);
        }

        return _matrix;
    }

    private static bool Exists((int Row, int Column) entry) => entry is (>= 0, >= 0);

    private void TurnSumsIntoDiagonal(MatrixArrays? block)
    {
        for (int axis = 0; axis < block?.Lower.Length; axis++)
        {
            int stride = _lattice.Stride(axis);
            VectorMath.AddScaled(-1, block.Lower[axis], block.Sums);
            VectorMath.AddScaled(-1, block.Upper[axis].AsSpan(..^stride), block.Sums.AsSpan(stride));
        }
    }

    private IEnumerable<Band> BandsOf(MatrixArrays? block, int[] rows, int[] columns)
    {
        if (block is null)
        {
            yield break;
        }

        yield return new Band(block.Sums, [.. rows.Zip(columns)]);
        for (int axis = 0; axis < block.Lower.Length; axis++)
        {
            yield return new Band(block.Lower[axis], [.. AtNext(rows, axis).Zip(columns)]);
            yield return new Band(block.Upper[axis], [.. rows.Zip(AtNext(columns, axis))]);
        }
    }

    private IEnumerable<int> AtNext(int[] places, int axis) =>
        places.Select((_, node) => _lattice.HasLink(node, axis) ? places[node + _lattice.Stride(axis)] : -1);

    /// <summary>An array of a block, and the row and the column of each entry; negative for a held node.</summary>
    private sealed record Band(double[] Entries, (int Row, int Column)[] Positions);
}
