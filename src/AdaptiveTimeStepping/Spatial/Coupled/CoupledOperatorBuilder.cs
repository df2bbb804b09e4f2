namespace AdaptiveTimeStepping;

/// <summary>
/// Collects the parts of M or A over all fields: one constant matrix, one for each weight, and one for all that is
/// general.
/// </summary>
/// <param name="size">The number of unknowns.</param>
/// <param name="pattern">Where the entries are; null for a diagonal matrix.</param>
internal sealed class CoupledOperatorBuilder(int size, CoupledPattern? pattern)
{
    private readonly List<(Func<double, double>? Weight, LinearOperator Matrix)> _terms = [];
    private readonly List<(TimeOperator Part, BlockPlacement[] Placements)> _general = [];

    /// <summary>Adds the operator of a field or of a coupling, in one or more places.</summary>
    public void Embed(TimeOperator part, BlockPlacement[] placements)
    {
        foreach (OperatorTerm term in part.Terms)
        {
            double[] entries = EntriesOf(MatrixFor(term.Weight));
            foreach (BlockPlacement placement in placements)
            {
                term.Matrix.WriteEntries(new BlockSink(placement, pattern, entries));
            }
        }

        if (part.Dependence == TimeDependence.General)
        {
            _general.Add((part, placements));
        }
    }

    public TimeOperator Build()
    {
        List<TimeOperator> parts = [];
        foreach ((Func<double, double>? weight, LinearOperator filled) in _terms)
        {
            LinearOperator matrix = pattern?.Finish((SparseOperator)filled) ?? filled;
            parts.Add(weight is null ? matrix : TimeOperator.Scaled(weight, matrix));
        }

        if (_general.Count > 0)
        {
            parts.Add(TimeOperator.General(size, CreateAssembler));
        }

        return parts.Aggregate((sum, part) => sum + part);
    }

    private static double[] EntriesOf(LinearOperator matrix) =>
        matrix is SparseOperator sparse ? sparse.Entries : ((DiagonalOperator)matrix).Entries;

    private LinearOperator CreateMatrix() => pattern is null ? new DiagonalOperator(size) : pattern.CreateMatrix();

    private LinearOperator MatrixFor(Func<double, double>? weight)
    {
        if (!_terms.Exists(term => term.Weight == weight))
        {
            _terms.Add((weight, CreateMatrix()));
        }

        return _terms.Find(term => term.Weight == weight).Matrix;
    }

    private Func<double, LinearOperator> CreateAssembler()
    {
        LinearOperator matrix = CreateMatrix();
        double[] entries = EntriesOf(matrix);
        List<Action<double>> writers = _general.ConvertAll(general =>
            CreateWriter(general.Part, general.Placements, entries)
        );
        return t =>
        {
            Array.Clear(entries);
            foreach (Action<double> write in writers)
            {
                write(t);
            }

            return matrix;
        };
    }

    private Action<double> CreateWriter(TimeOperator part, BlockPlacement[] placements, double[] entries)
    {
        Func<double, LinearOperator> assemble = part.CreateAssembler();
        BlockSink[] sinks = Array.ConvertAll(placements, placement => new BlockSink(placement, pattern, entries));
        return t =>
        {
            LinearOperator block = assemble(t);
            foreach (BlockSink sink in sinks)
            {
                block.WriteEntries(sink);
            }
        };
    }

    private sealed class BlockSink(BlockPlacement placement, CoupledPattern? pattern, double[] entries) : IEntrySink
    {
        private readonly int[] _rows = placement.Rows;
        private readonly int[] _columns = placement.Columns;
        private readonly double _sign = placement.Sign;

        public void Add(int row, int column, double value)
        {
            int i = _rows[row];
            int j = _columns[column];
            bool isHeld = i < 0 || j < 0;

            // A field that does not move still writes zeros beside its diagonal, for which the pattern has no place.
            if (!isHeld && value != 0)
            {
                entries[pattern?.IndexOf(i, j) ?? i] += _sign * value;
            }
        }
    }
}
