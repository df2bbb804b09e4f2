namespace AdaptiveTimeStepping;

/// <summary>The solution at a point of any domain, as a weighted sum over the nodes around it.</summary>
internal sealed class Probe
{
    private readonly IFixedDomain _domain;
    private readonly NodeWeight[] _basis;

    // The place in a state of each node of the basis; −1 for a held node.
    private readonly int[] _unknowns;
    private readonly int _stateSize;

    private Probe(IFixedDomain domain, NodeWeight[] basis, int[] unknowns, int stateSize)
    {
        _domain = domain;
        _basis = basis;
        _unknowns = unknowns;
        _stateSize = stateSize;
    }

    /// <inheritdoc cref="IDiscreteDomain.BasisAt"/>
    public static Probe At(IFixedDomain domain, Point point, Side side, string? name)
    {
        NodeWeight[] basis = domain.BasisAt(point, side, name);
        return new Probe(domain, basis, Array.ConvertAll(basis, share => domain.UnknownAt(share.Node)), domain.Count);
    }

    /// <summary>
    /// Outputs that are the values of the probes. The unknowns around them are kept, so that <c>ValueAt</c> works there
    /// too.
    /// </summary>
    /// <param name="points">Where they are.</param>
    /// <param name="probeAt">
    /// The probe on one side of a point. A contact is read on its right, and kept on both sides.
    /// </param>
    /// <param name="valueAt">Reads a point from the equation's own kind of solution.</param>
    public static OutputMap ToOutputs<T, TSolution>(
        T[] points,
        Func<T, Side, Probe> probeAt,
        Func<TSolution, T, double, double> valueAt
    )
    {
        Probe[] probes = Array.ConvertAll(points, point => probeAt(point, Side.Right));
        IEnumerable<Probe> bothSides = probes.Concat(points.Select(point => probeAt(point, Side.Left)));
        int[] kept = [.. bothSides.SelectMany(probe => probe._unknowns).Where(unknown => unknown >= 0).Distinct()];
        Array.Sort(kept);
        Probe[] readers = Array.ConvertAll(probes, probe =>
            probe.Renumbered(kept.Length, unknown => Array.BinarySearch(kept, unknown))
        );
        int? stateSize = probes.FirstOrDefault()?._stateSize;
        return OutputMap
            .Components(kept)
            .ReadAs(readers.Length, stateSize, (output, t, values) => readers[output].Value(t, values), ReadSolution);

        double[]? ReadSolution(object solution, double t) =>
            solution is TSolution own ? Array.ConvertAll(points, point => valueAt(own, point, t)) : null;
    }

    public SolverEvent Crossing(double level)
    {
        Require.Finite(level);
        return new SolverEvent((t, state) => Value(t, state) - level) { StateSize = _stateSize };
    }

    /// <summary>The same for states in which each unknown has another place.</summary>
    public Probe Renumbered(int stateSize, Func<int, int> place) =>
        new(_domain, _basis, Array.ConvertAll(_unknowns, unknown => unknown < 0 ? -1 : place(unknown)), stateSize);

    private double Value(double t, ReadOnlySpan<double> state)
    {
        NodalStates.Reader states = _domain.States.At(t, _domain.Form);
        double sum = 0;
        for (int i = 0; i < _basis.Length; i++)
        {
            int node = _basis[i].Node;
            double value =
                _unknowns[i] >= 0
                    ? states.ValueOf(node, _domain.UnknownAt(node), state[_unknowns[i]])
                    : _domain.HeldValue(node, t);
            sum += _basis[i].Weight * value;
        }

        return sum;
    }
}
