namespace AdaptiveTimeStepping;

/// <summary>The Jacobian of one field, in the domain's own kind of matrix, or diagonal if that will do.</summary>
internal sealed class SingleFieldJacobian : NodalJacobian
{
    private readonly LinearOperator _matrix;
    private readonly MatrixArrays _arrays;
    private readonly NodeMap _unknowns;
    private readonly List<AxisLinks> _axes = [];

    public SingleFieldJacobian(Lattice lattice, NonlinearField field, NodeMap usedNodes, NonlinearTerm[] terms)
        : base(lattice.CreateBlocks(fields: 1, terms))
    {
        _unknowns = usedNodes;
        if (Blocks[0][0] is not { Lower.Length: > 0 })
        {
            var diagonal = new DiagonalOperator(field.Domain.Count);
            (_matrix, _arrays) = (diagonal, new MatrixArrays(diagonal.Entries, [], []));
            return;
        }

        (_matrix, _arrays) = field.Domain.CreateMatrix(isSymmetric: false);
        for (int axis = 0; axis < lattice.Dimensions; axis++)
        {
            _axes.Add(FindLinks(lattice, field, axis));
        }
    }

    public override LinearOperator Gather()
    {
        if (Blocks[0][0] is not { } block)
        {
            return _matrix;
        }

        _arrays.Clear();
        _unknowns.Add(block.Sums, _arrays.Sums);
        for (int axis = 0; axis < _axes.Count; axis++)
        {
            _axes[axis].Inner.Add(block.Lower[axis], _arrays.Lower[axis]);
            _axes[axis].Inner.Add(block.Upper[axis], _arrays.Upper[axis]);

            // The row of a held node is left out, and so are its entries in the column sums.
            foreach ((int link, int unknown) in _axes[axis].FromHeld)
            {
                _arrays.Sums[unknown] -= block.Upper[axis][link];
            }

            foreach ((int link, int unknown) in _axes[axis].ToHeld)
            {
                _arrays.Sums[unknown] -= block.Lower[axis][link];
            }
        }

        return _matrix;
    }

    private static AxisLinks FindLinks(Lattice lattice, NonlinearField field, int axis)
    {
        int stride = lattice.Stride(axis);
        int[] inner = new int[field.Places.Length];
        List<(int, int)> fromHeld = [];
        List<(int, int)> toHeld = [];
        for (int node = 0; node < inner.Length; node++)
        {
            (int first, int next) = lattice.HasLink(node, axis)
                ? (field.Places[node], field.Places[node + stride])
                : (-1, -1);
            inner[node] = next >= 0 ? first : -1;
            bool startsHeld = first < 0;
            bool endsHeld = next < 0;
            if (startsHeld != endsHeld)
            {
                (startsHeld ? fromHeld : toHeld).Add((node, Math.Max(first, next)));
            }
        }

        return new AxisLinks(new NodeMap(inner), fromHeld, toHeld);
    }

    /// <summary>The links along an axis: between unknowns, from a held node to an unknown, and the other way.</summary>
    private sealed record AxisLinks(
        NodeMap Inner,
        List<(int Link, int Unknown)> FromHeld,
        List<(int Link, int Unknown)> ToHeld
    );
}
