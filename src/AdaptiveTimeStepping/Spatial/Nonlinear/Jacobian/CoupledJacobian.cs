namespace AdaptiveTimeStepping;

/// <summary>The Jacobian of any fields on any nodes, in compressed sparse rows.</summary>
internal sealed class CoupledJacobian : NodalJacobian
{
    private readonly SparseOperator _matrix;
    private readonly (double[] Entries, NodeMap Places)[] _bands;
    private readonly Action<MatrixArrays> _finish;

    /// <param name="blocks">The blocks.</param>
    /// <param name="terms">The fields.</param>
    /// <param name="bandsOf">Gives the arrays of a block beside its sums.</param>
    /// <param name="finish">Makes the sums of a block what is still to join its diagonal.</param>
    private CoupledJacobian(
        MatrixArrays?[][] blocks,
        SpatialTerms terms,
        Func<MatrixArrays, IEnumerable<Band>> bandsOf,
        Action<MatrixArrays> finish
    )
        : base(blocks)
    {
        _finish = finish;
        Band[] bands =
        [
            .. from row in terms.Fields.Index()
            from column in terms.Fields.Index()
            let block = blocks[row.Index][column.Index]
            where block is not null
            from band in bandsOf(block).Prepend(new Band(block.Sums, [.. block.Sums.Select((_, node) => (node, node))]))
            select band.Placed(row.Item.Places, column.Item.Places),
        ];
        _matrix = SparsePattern.Of(terms.Size, pattern =>
        {
            foreach ((int row, int column) in bands.SelectMany(band => band.Positions).Where(Exists))
            {
                pattern.Add(row, column, 0);
            }
        });
        _bands = [.. bands.Select(band => (band.Entries, new NodeMap(Array.ConvertAll(band.Positions, IndexOf))))];

        int IndexOf((int Row, int Column) entry) => Exists(entry) ? _matrix.IndexOf(entry.Row, entry.Column) : -1;
    }

    public static CoupledJacobian OnLattice(Lattice lattice, SpatialTerms terms)
    {
        return new(lattice.CreateBlocks(terms.Fields.Length, terms.GainsOnNodes), terms, BandsOf, TurnSumsIntoDiagonal);

        IEnumerable<Band> BandsOf(MatrixArrays block)
        {
            for (int axis = 0; axis < block.Lower.Length; axis++)
            {
                int[] next =
                [
                    .. block.Sums.Select((_, node) => lattice.HasLink(node, axis) ? node + lattice.Stride(axis) : -1),
                ];
                yield return new Band(block.Lower[axis], [.. next.Select((other, node) => (other, node))]);
                yield return new Band(block.Upper[axis], [.. next.Select((other, node) => (node, other))]);
            }
        }

        void TurnSumsIntoDiagonal(MatrixArrays block)
        {
            for (int axis = 0; axis < block.Lower.Length; axis++)
            {
                int stride = lattice.Stride(axis);
                VectorMath.AddScaled(-1, block.Lower[axis], block.Sums);
                VectorMath.AddScaled(-1, block.Upper[axis].AsSpan(..^stride), block.Sums.AsSpan(stride));
            }
        }
    }

    /// <param name="allNodes">Elements in which every node has a row.</param>
    /// <param name="terms">The terms.</param>
    /// <param name="isLumped">Whether a term adds only to the sums.</param>
    public static CoupledJacobian OnMesh(ElementSet allNodes, SpatialTerms terms, Func<NonlinearTerm, bool> isLumped)
    {
        MatrixArrays?[][] blocks = CreateBlocks(
            terms.Fields.Length,
            terms.GainsOnNodes,
            term => !isLumped(term),
            isWide =>
                isWide
                    ? allNodes.CreateMatrix(isSymmetric: false).Arrays
                    : new MatrixArrays(new double[allNodes.Count], [], [])
        );
        return new(
            blocks,
            terms,
            block => block is SparseArrays sparse ? [new Band(sparse.Entries, sparse.Positions())] : [],
            _ => { }
        );
    }

    public override LinearOperator Gather()
    {
        foreach (MatrixArrays?[] row in Blocks)
        {
            foreach (MatrixArrays? block in row)
            {
                if (block is not null)
                {
                    _finish(block);
                }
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

    /// <summary>An array of a block, and the row and the column of each entry; negative for none.</summary>
    private sealed record Band(double[] Entries, (int Row, int Column)[] Positions)
    {
        /// <summary>The same with unknowns in place of nodes.</summary>
        public Band Placed(int[] rows, int[] columns) =>
            new(Entries, Array.ConvertAll(Positions, at => Exists(at) ? (rows[at.Row], columns[at.Column]) : (-1, -1)));
    }
}
