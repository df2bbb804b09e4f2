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
        Conductance = Require.NotNegative(conductance);
    }

    /// <summary>Where the layers meet.</summary>
    public double Position { get; }

    /// <summary>The flux per unit area and unit jump: one over the contact resistance.</summary>
    public double Conductance { get; }
}
