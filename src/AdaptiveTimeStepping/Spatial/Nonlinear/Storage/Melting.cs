namespace AdaptiveTimeStepping;

/// <summary>A <see cref="PhaseChange"/> at the unknowns of one field. It is immutable.</summary>
internal sealed class Melting
{
    private readonly PhaseChange _change;

    /// <exception cref="ArgumentException">The data are invalid.</exception>
    public Melting(PhaseChange change, Coefficient capacity, ISites sites)
    {
        _change = change;
        double[] heats = Assembler.AsInput(() => SampleLatentHeats(change, sites));
        double[] capacities = new double[sites.Count];
        double[] atSolidus = [.. Enumerable.Repeat(change.Solidus, sites.Count)];
        Assembler
            .AsInput(() => new SensibleHeat(capacity, sites, change.Solidus))
            .WriteCapacities(atSolidus, capacities);
        Curves = [.. heats.Zip(capacities, (heat, c) => new MeltingCurve(change, heat, c))];
    }

    /// <summary>That of each unknown.</summary>
    public MeltingCurve[] Curves { get; }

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

    public double StateOf(int unknown, double value) => value + (Curves[unknown].Rise * _change.FractionAt(value));

    public double ValueOf(int unknown, double state) => Curves[unknown].ValueAt(state);

    /// <summary>
    /// The liquid fraction. A held node, whose unknown is −1, and one with no latent heat have their value as their
    /// state.
    /// </summary>
    public double FractionOf(int unknown, double state) =>
        unknown >= 0 && Curves[unknown].Rise > 0 ? Curves[unknown].FractionAt(state) : _change.FractionAt(state);
}
