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

    /// <param name="t">The time at which data are read.</param>
    /// <param name="form">The equation, as the run saw it.</param>
    public Reader At(double t, WeakForm form) => new(this, t, Conserved?.RatiosAt(t, form.Capacity));

    /// <summary>Gives values at one time.</summary>
    internal readonly struct Reader(NodalStates states, double t, Func<int, double>? ratioOf)
    {
        /// <summary>A held node has the unknown −1, and its value as its state.</summary>
        public double ValueOf(int node, int unknown, double state)
        {
            if (unknown < 0)
            {
                return state;
            }

            double value = states.Melting?.ValueOf(unknown, state) ?? (state / (ratioOf?.Invoke(unknown) ?? 1));
            return states._bounds?.Confine(states._positionOf(node), t, value) ?? value;
        }
    }
}
