using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// Melting and freezing. The latent heat is taken up evenly between the solidus and the liquidus, or all at once if
/// they are equal. It is immutable.
/// </summary>
/// <remarks>
/// A value of u does not tell how much has melted at a sharp melting point. So the unknowns of an equation with a phase
/// change are u + (latent heat / capacity) · (liquid fraction), and the tolerances apply to those; while it melts, the
/// fraction is held to the relative tolerance. Results that are read by position give u. Material that starts exactly
/// at a sharp melting point is solid.
/// </remarks>
public sealed class PhaseChange
{
    /// <param name="solidus">The value up to which the material is solid.</param>
    /// <param name="liquidus">The value above which it is liquid.</param>
    /// <param name="latentHeat">
    /// Per unit volume. It may depend on position, and be zero in layers that do not melt.
    /// </param>
    public PhaseChange(double solidus, double liquidus, Coefficient latentHeat)
    {
        Solidus = Require.Finite(solidus);
        Liquidus =
            Require.Finite(liquidus) >= solidus
                ? liquidus
                : throw Require.OutOfRange(nameof(liquidus), liquidus, Invariant($"at least the solidus, {solidus}"));
        LatentHeat = Require.NotNull(latentHeat);
        if (latentHeat.IsNonlinear || latentHeat.Dependence != TimeDependence.Constant)
        {
            throw new ArgumentException("latentHeat may depend on position alone.", nameof(latentHeat));
        }

        if (latentHeat.IsUniform)
        {
            Require.NotNegative(latentHeat.ValueAt(default(Point), 0), nameof(latentHeat));
        }
    }

    /// <summary>The value up to which the material is solid.</summary>
    public double Solidus { get; }

    /// <summary>The value above which it is liquid.</summary>
    public double Liquidus { get; }

    /// <summary>The heat that melts a unit volume.</summary>
    public Coefficient LatentHeat { get; }

    /// <summary>The liquid fraction of material that is held at a value.</summary>
    internal double FractionAt(double value) =>
        value <= Solidus ? 0 : Math.Min((value - Solidus) / (Liquidus - Solidus), 1);
}
