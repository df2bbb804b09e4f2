namespace AdaptiveTimeStepping;

/// <summary>How the state of an unknown gives u at its node. Threads can share it.</summary>
internal sealed class NodalStates
{
    private readonly Bounds? _bounds;
    private readonly Func<int, Point> _positionOf;

    /// <param name="form">The equation.</param>
    /// <param name="controlVolumes">Gives those of the unknowns.</param>
    /// <param name="positionOf">Gives the position of a node.</param>
    public NodalStates(WeakForm form, Func<ISites> controlVolumes, Func<int, Point> positionOf)
    {
        (_bounds, _positionOf) = (form.Bounds, positionOf);
        Melting = Melting.For(form, controlVolumes);
        Conserved = form.ConservesStorage
            ? Assembler.AsInput(() => new ConservedStates(form.Capacity, controlVolumes()))
            : null;
    }

    /// <summary>Null unless the equation has a phase change.</summary>
    public Melting? Melting { get; }

    /// <summary>Null unless the equation conserves a storage that changes with time.</summary>
    public ConservedStates? Conserved { get; }

    public bool AreValues => _bounds is null && Melting is null && Conserved is null;

    /// <summary>A held node has the unknown −1, and its value as its state.</summary>
    public double ValueOf(int node, int unknown, double t, double state)
    {
        if (unknown < 0)
        {
            return state;
        }

        double value = Melting?.ValueOf(unknown, state) ?? (state / (Conserved?.RatiosAt(t)[unknown] ?? 1));
        return _bounds?.Confine(_positionOf(node), t, value) ?? value;
    }
}
