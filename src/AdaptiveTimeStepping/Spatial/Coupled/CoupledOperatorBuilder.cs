namespace AdaptiveTimeStepping;

/// <summary>Collects the parts of M or A over all fields: one constant matrix, one for each weight, and one for all that is general.</summary>
/// <param name="size">The number of unknowns.</param>
/// <param name="pattern">Where the entries are; null for a diagonal matrix.</param>
internal sealed class CoupledOperatorBuilder(int size, CoupledPattern? pattern)
{
    private readonly List<(Func<double, double>? Weight, Sink Sink)> _terms = [];
    private readonly List<Func<IEntrySink, Action<double>>> _general = [];

    /// <summary>Where to add the entries that are multiplied by <paramref name="weight"/>.</summary>
    public IEntrySink Term(Func<double, double>? weight)
    {
        if (!_terms.Exists(term => term.Weight == weight))
        {
            _terms.Add((weight, CreateSink()));
        }

        return _terms.Find(term => term.Weight == weight).Sink;
    }

    /// <summary>Adds a general part. Given a sink, <paramref name="createWriter"/> makes a function for one thread that writes the entries at a time.</summary>
    public void AddGeneral(Func<IEntrySink, Action<double>> createWriter) => _general.Add(createWriter);

    /// <summary>Adds the operator of one field, whose unknowns are at <paramref name="indices"/>.</summary>
    public void Embed(TimeOperator part, int[] indices)
    {
        foreach (OperatorTerm term in part.Terms)
        {
            term.Matrix.WriteEntries(new Renumbered(Term(term.Weight), indices));
        }

        if (part.Dependence == TimeDependence.General)
        {
            AddGeneral(sink =>
            {
                (Func<double, LinearOperator> assemble, var renumbered) = (
                    part.CreateAssembler(),
                    new Renumbered(sink, indices)
                );
                return t => assemble(t).WriteEntries(renumbered);
            });
        }
    }

    public TimeOperator Build()
    {
        IEnumerable<TimeOperator> parts = _terms.Select(term =>
            term.Weight is null
                ? TimeOperator.Constant(Finish(term.Sink))
                : TimeOperator.Scaled(term.Weight, Finish(term.Sink))
        );
        return (_general.Count == 0 ? parts : parts.Append(TimeOperator.General(size, CreateAssembler))).Aggregate(
            (sum, part) => sum + part
        );
    }

    private Sink CreateSink() => new(pattern is null ? new DiagonalOperator(size) : pattern.CreateMatrix(), pattern);

    private LinearOperator Finish(Sink sink) => pattern?.Finish((SparseOperator)sink.Matrix) ?? sink.Matrix;

    private Func<double, LinearOperator> CreateAssembler()
    {
        Sink sink = CreateSink();
        Action<double>[] writers = [.. _general.Select(create => create(sink))];
        return t =>
        {
            Array.Clear(sink.Entries);
            foreach (Action<double> write in writers)
            {
                write(t);
            }

            return sink.Matrix;
        };
    }

    private sealed class Sink(LinearOperator matrix, CoupledPattern? pattern) : IEntrySink
    {
        public LinearOperator Matrix { get; } = matrix;

        public double[] Entries { get; } =
            matrix is SparseOperator sparse ? sparse.Entries : ((DiagonalOperator)matrix).Entries;

        // A field that does not move still writes zeros beside its diagonal, for which the pattern has no place.
        public void Add(int row, int column, double value)
        {
            if (value != 0)
            {
                Entries[pattern?.IndexOf(row, column) ?? row] += value;
            }
        }
    }

    private sealed class Renumbered(IEntrySink sink, int[] indices) : IEntrySink
    {
        public void Add(int row, int column, double value) => sink.Add(indices[row], indices[column], value);
    }
}
