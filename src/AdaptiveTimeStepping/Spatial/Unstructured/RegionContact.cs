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
        Conductance = Require.NotNegative(conductance);
    }

    /// <summary>The name of one region.</summary>
    public string First { get; }

    /// <summary>The name of the other.</summary>
    public string Second { get; }

    /// <inheritdoc cref="Contact.Conductance"/>
    public double Conductance { get; }

    internal ArgumentException Misfit(string fault, string name = nameof(MeshDiffusion.Contacts)) =>
        new($"The contact between \"{First}\" and \"{Second}\" {fault}.", name);

    /// <summary>Whether it lies between elements of these zones.</summary>
    internal bool Separates(Zone one, Zone other) =>
        (one.IsIn(First) && other.IsIn(Second)) != (one.IsIn(Second) && other.IsIn(First));
}
