namespace AdaptiveTimeStepping;

/// <summary>
/// A <see cref="PhaseChange"/> at the unknowns of one field. The state of each is u + rise · (liquid fraction), where
/// the rise is the latent heat over the capacity. So the state is the enthalpy, in the units of u, and both u and the
/// fraction are functions of it that are linear in three pieces: solid, mushy and liquid. It is immutable.
/// </summary>
internal sealed class Melting
{
    private readonly PhaseChange _change;
    private readonly double _range;
    private readonly double[] _rises;

    /// <exception cref="ArgumentException">The data are invalid.</exception>
    public Melting(PhaseChange change, Coefficient capacity, ISites sites)
    {
        _change = change;
        _range = change.Liquidus - change.Solidus;
        LatentHeats = Assembler.AsInput(() => SampleLatentHeats(change, sites));
        _rises = new double[sites.Count];
        double[] atSolidus = [.. Enumerable.Repeat(change.Solidus, sites.Count)];
        Assembler.AsInput(() => new SensibleHeat(capacity, sites, change.Solidus)).WriteCapacities(atSolidus, _rises);
        for (int i = 0; i < _rises.Length; i++)
        {
            // With no sensible heat to compare with, any positive rise will do.
            _rises[i] = _rises[i] > 0 ? LatentHeats[i] / _rises[i] : Math.Sign(LatentHeats[i]);
        }
    }

    public double[] LatentHeats { get; }

    public static Melting? For(WeakForm form, Func<ISites> controlVolumes) =>
        form.PhaseChange is { } change ? new Melting(change, form.Capacity, controlVolumes()) : null;

    public static InvalidOperationException Missing() =>
        new($"The equation has no {nameof(IEquation.PhaseChange)}, so nothing melts.");

    public static double[] SampleLatentHeats(PhaseChange change, ISites sites)
    {
        double[] heats = new double[sites.Count];
        sites.SampleWhole(change.LatentHeat, 0, heats);
        new DataRule(nameof(IEquation.PhaseChange), IsSigned: false, "The latent heat of ").Check(heats, sites, null);
        return heats;
    }

    public double StateOf(int unknown, double value) => value + (_rises[unknown] * _change.FractionAt(value));

    public double ValueOf(int unknown, double state) =>
        IsMushy(unknown, state)
            ? _change.Solidus + (_range * FractionOf(unknown, state))
            : state - (state > _change.Solidus ? _rises[unknown] : 0);

    /// <summary>
    /// The liquid fraction. A held node, whose unknown is −1, and one with no latent heat have their value as their
    /// state.
    /// </summary>
    public double FractionOf(int unknown, double state) =>
        unknown >= 0 && _rises[unknown] > 0
            ? Math.Clamp((state - _change.Solidus) / Width(unknown), 0, 1)
            : _change.FractionAt(state);

    /// <summary>The derivatives of u and of the fraction by the state.</summary>
    public (double OfValue, double OfFraction) Slopes(int unknown, double state) =>
        IsMushy(unknown, state) ? (_range / Width(unknown), 1 / Width(unknown)) : (1, 0);

    /// <summary>A move out of the mushy piece ends at its edge, and a move right across it in its middle.</summary>
    public double Confine(int unknown, double from, double to)
    {
        double solid = _change.Solidus;
        double liquid = solid + Width(unknown);
        if (IsMushy(unknown, from))
        {
            return Math.Clamp(to, solid, liquid);
        }

        bool crosses = _rises[unknown] > 0 && Math.Min(from, to) <= solid && Math.Max(from, to) >= liquid;
        return crosses ? 0.5 * (solid + liquid) : to;
    }

    private double Width(int unknown) => _range + _rises[unknown];

    private bool IsMushy(int unknown, double state) =>
        _rises[unknown] > 0 && state > _change.Solidus && state < _change.Solidus + Width(unknown);
}
