using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping;

/// <summary>The outputs y = C u that a run keeps in place of whole states. It is immutable.</summary>
public sealed class OutputMap
{
    private readonly (int Output, int Unknown, double Weight)[] _entries;

    // Empty unless each output is one unknown.
    private readonly Dictionary<int, int> _outputOfUnknown = [];

    // Null if the outputs are the kept values themselves.
    private Func<int, double, double[], double>? _reader;

    // Null if any state that has the unknowns will do.
    private int? _stateSize;

    private OutputMap(int count, int? stateSize, (int, int, double)[] entries)
    {
        Count = count;
        KeptCount = count;
        _stateSize = stateSize;
        _entries = entries;
    }

    /// <summary>The number of outputs.</summary>
    public int Count { get; private set; }

    /// <summary>The number of values kept for each state, from which the outputs are read.</summary>
    internal int KeptCount { get; }

    /// <summary>
    /// Gives the outputs of a solution at a time if it is of a kind that knows its boundaries' past, and else null.
    /// </summary>
    internal Func<object, double, double[]?>? FromSolution { get; private set; }

    /// <summary>Keeps the unknowns with the given indices, in that order. They can be read as components too.</summary>
    public static OutputMap Components(params ReadOnlySpan<int> indices)
    {
        var map = new OutputMap(indices.Length, stateSize: null, new (int, int, double)[indices.Length]);
        for (int output = 0; output < indices.Length; output++)
        {
            int unknown = Require.AtLeast(indices[output], 0, nameof(indices));
            map._entries[output] = (output, unknown, 1);
            map._outputOfUnknown[unknown] = output;
        }

        return map;
    }

    /// <summary>Keeps the product of a matrix, dense or sparse, with the state. It has a row for each output.</summary>
    public static OutputMap FromMatrix(Matrix<double> matrix)
    {
        IEnumerable<(int Row, int Column, double Value)> stored = Require
            .NotNull(matrix)
            .EnumerateIndexed(Zeros.AllowSkip);
        var nonzeros = stored.Where(entry => Require.Finite(entry.Value, nameof(matrix)) != 0);
        return new OutputMap(matrix.RowCount, matrix.ColumnCount, [.. nonzeros]);
    }

    internal void CheckFits(int size, string name)
    {
        if (_reader is not null)
        {
            Require.MadeFor(_stateSize, size, name);
        }

        Require.Size(_stateSize ?? size, size, name);
        foreach ((_, int unknown, _) in _entries)
        {
            Require.InRange(unknown, 0, size - 1, name);
        }
    }

    /// <summary>The values to keep of a state.</summary>
    internal double[] Apply(ReadOnlySpan<double> state)
    {
        double[] outputs = new double[KeptCount];
        foreach ((int output, int unknown, double weight) in _entries)
        {
            outputs[output] += weight * state[unknown];
        }

        return outputs;
    }

    /// <summary>
    /// A copy whose outputs are not the kept values themselves, but functions of their index, the data's time and those
    /// values.
    /// </summary>
    internal OutputMap ReadAs(
        int count,
        int? stateSize,
        Func<int, double, double[], double> reader,
        Func<object, double, double[]?> fromSolution
    )
    {
        var copy = (OutputMap)MemberwiseClone();
        copy.Count = count;
        copy._stateSize = stateSize;
        copy._reader = reader;
        copy.FromSolution = fromSolution;
        return copy;
    }

    /// <summary>The outputs, given what <see cref="Apply"/> kept.</summary>
    internal double[] Read(double dataTime, double[] kept) =>
        _reader is null ? kept : [.. Enumerable.Range(0, Count).Select(output => _reader(output, dataTime, kept))];

    /// <summary>The kept value that is an unknown itself, or −1.</summary>
    internal int OutputOf(int unknown) => _outputOfUnknown.GetValueOrDefault(unknown, -1);
}
