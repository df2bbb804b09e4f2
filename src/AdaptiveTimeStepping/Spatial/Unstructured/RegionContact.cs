using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// An imperfect contact wherever two regions of a mesh meet. The solution jumps there by the flux divided by the
/// conductance. A flow carries the solution across it, as on a line.
/// </summary>
public sealed class RegionContact
{
    /// <summary>A contact between two regions that share sides of their elements.</summary>
    public RegionContact(string first, string second, double conductance)
    {
        First = Require.NotNull(first);
        Second = Require.NotNull(second);
        Conductance = ContactLaw.CheckedConductance(conductance);
        LazyLaw = new(() => ContactLaw.Of(Conductance, Partition, PartitionLaw));
    }

    /// <summary>The same with a conductance that is made of parameters and numbers.</summary>
    [OverloadResolutionPriority(-1)]
    public RegionContact(string first, string second, Coefficient conductance)
        : this(first, second, ContactLaw.NumberOf(conductance)) => GivenConductance = conductance;

    /// <summary>The name of one region.</summary>
    public string First { get; }

    /// <summary>The name of the other.</summary>
    public string Second { get; }

    /// <inheritdoc cref="Contact.Conductance"/>
    public double Conductance { get; }

    /// <summary>The value in the first region over that in the second, in equilibrium. The default is 1.</summary>
    public double Partition
    {
        get;
        init => field = Require.Positive(value, nameof(Partition));
    } = 1;

    /// <summary>
    /// In place of a ratio, the value in the first region in equilibrium as a function of that in the second, which
    /// <see cref="Coefficient.Solution"/> stands for.
    /// </summary>
    public Coefficient? PartitionLaw
    {
        get;
        init => field = ContactLaw.CheckedFormula(value);
    }

    /// <summary>Null for a finite conductance with no partition.</summary>
    internal ContactLaw? Law => LazyLaw.Value.IsPlain ? null : LazyLaw.Value;

    /// <summary>The conductance, unless the <see cref="Law"/> takes care of it.</summary>
    internal double PlainConductance => Law is null ? Conductance : 0;

    // The same object for all threads, since forms know a law by its identity.
    private Lazy<ContactLaw> LazyLaw { get; }

    private Coefficient? GivenConductance { get; init; }

    internal RegionContact Map(DataMap map)
    {
        Coefficient? conductance = map.OfOptional(GivenConductance);
        return new(First, Second, conductance is null ? Conductance : ContactLaw.NumberOf(conductance))
        {
            GivenConductance = conductance,
            Partition = Partition,
            PartitionLaw = map.OfOptional(PartitionLaw),
        };
    }

    internal ArgumentException Misfit(string fault, string name = nameof(MeshDiffusion.Contacts)) =>
        new($"The contact between \"{First}\" and \"{Second}\" {fault}.", name);

    /// <summary>Whether it lies between elements of these zones.</summary>
    internal bool Separates(Zone one, Zone other) =>
        (one.IsIn(First) && other.IsIn(Second)) != (one.IsIn(Second) && other.IsIn(First));
}
