using System.Runtime.CompilerServices;

namespace AdaptiveTimeStepping;

/// <summary>
/// An imperfect contact between two layers, across which the solution jumps by the flux divided by the conductance.
/// </summary>
public sealed class Contact
{
    /// <summary>A contact at an interior node of the grid.</summary>
    public Contact(double position, double conductance)
    {
        Position = Require.Finite(position);
        Conductance = ContactLaw.CheckedConductance(conductance);
        LazyLaw = new(() => ContactLaw.Of(Conductance, Partition, PartitionLaw));
    }

    /// <summary>The same with a conductance that is made of parameters and numbers.</summary>
    [OverloadResolutionPriority(-1)]
    public Contact(double position, Coefficient conductance)
        : this(position, ContactLaw.NumberOf(conductance)) => GivenConductance = conductance;

    /// <summary>Where the layers meet.</summary>
    public double Position { get; }

    /// <summary>The flux per unit area and unit jump: one over the contact resistance. It may be infinite.</summary>
    public double Conductance { get; }

    /// <summary>
    /// The value on the left over that on the right, in equilibrium. The flux to the right is then the conductance
    /// times (left − partition · right). The default is 1.
    /// </summary>
    public double Partition
    {
        get;
        init => field = Require.Positive(value, nameof(Partition));
    } = 1;

    /// <summary>
    /// In place of a ratio, the value on the left in equilibrium as a function of that on the right, which
    /// <see cref="Coefficient.Solution"/> stands for. Sieverts' law is <c>K * Coefficient.Sqrt(u)</c>.
    /// </summary>
    public Coefficient? PartitionLaw
    {
        get;
        init => field = ContactLaw.CheckedFormula(value);
    }

    /// <summary>Null for a finite conductance with no partition.</summary>
    internal ContactLaw? Law => LazyLaw.Value.IsPlain ? null : LazyLaw.Value;

    /// <summary>The law even of a plain contact, for a domain whose links do not take those.</summary>
    internal ContactLaw AnyLaw => LazyLaw.Value;

    // The same object for all threads, since forms know a law by its identity.
    private Lazy<ContactLaw> LazyLaw { get; }

    private Coefficient? GivenConductance { get; init; }

    internal Contact Map(DataMap map)
    {
        Coefficient? conductance = map.OfOptional(GivenConductance);
        return new(Position, conductance is null ? Conductance : ContactLaw.NumberOf(conductance))
        {
            GivenConductance = conductance,
            Partition = Partition,
            PartitionLaw = map.OfOptional(PartitionLaw),
        };
    }
}
