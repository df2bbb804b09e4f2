namespace AdaptiveTimeStepping;

/// <summary>
/// Collects the parts of M or A over all fields: one constant matrix, one for each weight, and one for all that is
/// general. They share a pattern, so that summing them is a sum of vectors.
/// </summary>
/// <param name="size">The number of unknowns.</param>
/// <param name="blocks">See <see cref="SparseOperator.Nodes"/>.</param>
internal sealed class CoupledOperatorBuilder(int size, NodeBlocks? blocks)
{
    private readonly List<(OperatorTerm Term, BlockPlacement[] Placements)> _terms = [];
    private readonly List<(TimeOperator Part, BlockPlacement[] Placements, LinearOperator Room)> _general = [];

    /// <summary>Adds the operator of a field or of a coupling, in one or more places.</summary>
    /// <param name="part">The operator.</param>
    /// <param name="placements">The places.</param>
    /// <param name="room">Gives a matrix with all the entries that it may have, if it is general.</param>
    public void Embed(TimeOperator part, BlockPlacement[] placements, Func<LinearOperator> room)
    {
        _terms.AddRange(part.Terms.Select(term => (term, placements)));
        if (part.Dependence == TimeDependence.General)
        {
            _general.Add((part, placements, room()));
        }
    }

    public TimeOperator Build()
    {
        SparseOperator? pattern = IsDiagonal() ? null : SparsePattern.Of(size, WritePattern);
        pattern?.Nodes = blocks;

        List<TimeOperator> parts = [];
        foreach (var sameWeight in _terms.GroupBy(placed => placed.Term.Weight))
        {
            var matrix = new CoupledMatrix(size, pattern);
            foreach ((OperatorTerm term, BlockPlacement[] placements) in sameWeight)
            {
                matrix.Add(term.Matrix, placements);
            }

            parts.Add(sameWeight.Key is { } weight ? TimeOperator.Scaled(weight, matrix.Finish()) : matrix.Finish());
        }

        if (_general.Count > 0)
        {
            parts.Add(TimeOperator.General(size, () => CreateAssembler(pattern)));
        }

        return parts.Aggregate((sum, part) => sum + part);
    }

    private bool IsDiagonal() =>
        _terms
            .Select(placed => (placed.Term.Matrix, placed.Placements))
            .Concat(_general.Select(placed => (Matrix: placed.Room, placed.Placements)))
            .All(block =>
                block.Matrix is DiagonalOperator
                && Array.TrueForAll(block.Placements, place => place.Rows == place.Columns)
            );

    // A field that does not move still writes zeros beside its diagonal, which get no place.
    private void WritePattern(IEntrySink pattern)
    {
        _terms.ForEach(placed => Write(placed.Term.Matrix, placed.Placements, new NonzeroEntries(pattern)));
        _general.ForEach(placed => Write(placed.Room, placed.Placements, pattern));

        static void Write(LinearOperator block, BlockPlacement[] placements, IEntrySink sink) =>
            Array.ForEach(placements, placement =>
                block.WriteEntries(new NodeEntries(sink, placement.Rows, placement.Columns))
            );
    }

    private Func<double, LinearOperator> CreateAssembler(SparseOperator? pattern)
    {
        var matrix = new CoupledMatrix(size, pattern);
        List<Func<double, LinearOperator>> assemblers = _general.ConvertAll(general => general.Part.CreateAssembler());
        return t =>
        {
            matrix.Clear();
            for (int k = 0; k < assemblers.Count; k++)
            {
                matrix.Add(assemblers[k](t), _general[k].Placements);
            }

            return matrix.Value;
        };
    }

    private sealed class NonzeroEntries(IEntrySink pattern) : IEntrySink
    {
        public void Add(int row, int column, double value)
        {
            if (value != 0 && row != column)
            {
                pattern.Add(row, column, value);
            }
        }
    }
}
