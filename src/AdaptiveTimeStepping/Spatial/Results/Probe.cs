namespace AdaptiveTimeStepping;

/// <summary>The solution at a point, as a weighted sum over the nodes around it.</summary>
/// <param name="size">The number of unknowns in a state.</param>
/// <param name="nodes">The weight of each node, and its unknown or else −1 and its Dirichlet value.</param>
internal sealed class Probe(int size, (double Weight, int Unknown, Func<double, double> Prescribed)[] nodes)
{
    private int Size => size;

    private IEnumerable<int> Unknowns => nodes.Select(node => node.Unknown).Where(unknown => unknown >= 0);

    /// <summary>Outputs that are the values of the probes. The unknowns around them are kept, so that <c>ValueAt</c> works there too.</summary>
    /// <param name="points">Where they are.</param>
    /// <param name="probeAt">The probe on one side of a point. A contact is read on its right, and kept on both sides.</param>
    /// <param name="valueAt">Reads a point from the equation's own kind of solution.</param>
    public static OutputMap ToOutputs<T, TSolution>(
        T[] points,
        Func<T, Side, Probe> probeAt,
        Func<TSolution, T, double, double> valueAt
    )
    {
        Probe[] probes = Array.ConvertAll(points, point => probeAt(point, Side.Right));
        int[] kept =
        [
            .. probes
                .Concat(points.Select(point => probeAt(point, Side.Left)))
                .SelectMany(probe => probe.Unknowns)
                .Distinct()
                .Order(),
        ];
        Probe[] readers = Array.ConvertAll(probes, probe =>
            probe.Renumbered(kept.Length, unknown => Array.BinarySearch(kept, unknown))
        );
        return OutputMap
            .Components(kept)
            .ReadAs(
                readers.Length,
                probes.FirstOrDefault()?.Size,
                (output, t, values) => readers[output].Value(t, values),
                (solution, t) =>
                    solution is TSolution own ? Array.ConvertAll(points, point => valueAt(own, point, t)) : null
            );
    }

    public SolverEvent Crossing(double level)
    {
        Require.Finite(level);
        return new SolverEvent((t, state) => Value(t, state) - level) { StateSize = size };
    }

    public Probe Renumbered(int newSize, Func<int, int> place) =>
        new(
            newSize,
            Array.ConvertAll(nodes, node => node with { Unknown = node.Unknown < 0 ? -1 : place(node.Unknown) })
        );

    private double Value(double t, ReadOnlySpan<double> state)
    {
        double value = 0;
        foreach ((double weight, int unknown, Func<double, double> prescribed) in nodes)
        {
            value += weight * (unknown >= 0 ? state[unknown] : prescribed(t));
        }

        return value;
    }
}
