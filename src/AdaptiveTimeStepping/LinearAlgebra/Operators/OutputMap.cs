using MathNet.Numerics.LinearAlgebra;

namespace AdaptiveTimeStepping;

/// <summary>The outputs y = C u that a run keeps in place of whole states. It is immutable.</summary>
public sealed class OutputMap
{
    private readonly (int Output, int Unknown, double Weight)[] _entries;

    // Empty unless each output is one unknown.
    private readonly Dictionary<int, int> _outputOfUnknown = [];

    private Func<int, double, double[], double>? _reader;

    private OutputMap(int count, int? size, (int, int, double)[] entries) =>
        (Count, KeptCount, StateSize, _entries) = (count, count, size, entries);

    /// <summary>The number of outputs.</summary>
    public int Count { get; private set; }

    /// <summary>The number of values kept for each state, from which the outputs are read.</summary>
    internal int KeptCount { get; }

    /// <summary>The outputs of a solution at a time, if it is of a kind that knows its boundaries' past; otherwise null.</summary>
    internal Func<object, double, double[]?>? FromSolution { get; private set; }

    private int? StateSize { get; set; }

    /// <summary>Keeps the unknowns with the given indices, in that order. They can also be read as components.</summary>
    public static OutputMap Components(params ReadOnlySpan<int> indices)
    {
        var map = new OutputMap(
            indices.Length,
            null,
            [.. indices.ToArray().Select((index, output) => (output, Require.AtLeast(index, 0, nameof(indices)), 1.0))]
        );
        Array.ForEach(map._entries, entry => map._outputOfUnknown[entry.Unknown] = entry.Output);
        return map;
    }

    /// <summary>Keeps the product of a matrix, dense or sparse, with the state. It has a row for each output.</summary>
    public static OutputMap FromMatrix(Matrix<double> matrix) =>
        new(
            Require.NotNull(matrix).RowCount,
            matrix.ColumnCount,
            [
                .. matrix
                    .EnumerateIndexed(Zeros.AllowSkip)
                    .Where(entry => Require.Finite(entry.Item3, nameof(matrix)) != 0),
            ]
        );

    internal void CheckFits(int size, string name)
    {
        if (_reader is not null)
        {
            Require.MadeFor(StateSize, size, name);
        }

        Require.Size(StateSize ?? size, size, name);
        Array.ForEach(_entries, entry => Require.InRange(entry.Unknown, 0, size - 1, name));
    }

    internal double[] Apply(ReadOnlySpan<double> state)
    {
        double[] outputs = new double[KeptCount];
        foreach ((int output, int unknown, double weight) in _entries)
        {
            outputs[output] += weight * state[unknown];
        }

        return outputs;
    }

    /// <summary>A copy whose outputs are not the kept values themselves, but functions of their index, the data's time and those values.</summary>
    internal OutputMap ReadAs(
        int count,
        int? stateSize,
        Func<int, double, double[], double> reader,
        Func<object, double, double[]?> fromSolution
    )
    {
        var copy = (OutputMap)MemberwiseClone();
        (copy.Count, copy.StateSize, copy._reader, copy.FromSolution) = (count, stateSize, reader, fromSolution);
        return copy;
    }

    /// <summary>The outputs, given what <see cref="Apply"/> kept.</summary>
    internal double[] Read(double dataTime, double[] kept) =>
        _reader is null ? kept : [.. Enumerable.Range(0, Count).Select(output => _reader(output, dataTime, kept))];

    /// <summary>The kept value that is an unknown itself, or −1.</summary>
    internal int OutputOf(int unknown) => _outputOfUnknown.GetValueOrDefault(unknown, -1);
}
