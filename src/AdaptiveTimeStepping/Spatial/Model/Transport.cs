namespace AdaptiveTimeStepping;

/// <summary>The flux −k ∂u/∂x + v u + q along one axis.</summary>
internal sealed record Transport(NamedCoefficient Conductivity, NamedCoefficient Velocity)
{
    public static Transport None { get; } = new(NamedCoefficient.Signed("", 0), NamedCoefficient.Signed("", 0));

    /// <summary>q. It may be any function of the solution, so it counts as nonlinear unless it is zero.</summary>
    public NamedCoefficient Flux { get; init; } = NamedCoefficient.Signed("", 0);

    /// <summary>
    /// A conductivity that does not depend on the solution, by which a mesh judges how strong the flow is. If there is
    /// one, the flow stays in the <see cref="LinearPart"/>.
    /// </summary>
    public NamedCoefficient? TypicalConductivity { get; init; }

    /// <summary>What goes into A.</summary>
    public Transport LinearPart =>
        this switch
        {
            { IsNonlinear: false } => this,
            { TypicalConductivity: null } => None,
            _ => this with { Conductivity = None.Conductivity },
        };

    public IEnumerable<NamedCoefficient> Data => [Conductivity, Velocity, Flux];

    public bool IsNonlinear => Conductivity.IsNonlinear || Velocity.IsNonlinear || !Flux.IsZero;

    public bool HasFlow => !Velocity.IsZero;

    /// <summary>Whether it has more than diffusion.</summary>
    public bool Carries => HasFlow || !Flux.IsZero;

    public bool IsConstant =>
        Conductivity.IsConstant && Velocity.IsConstant && TypicalConductivity is not { IsConstant: false };

    /// <summary>
    /// Whether its matrix is a sum of terms g(t) × constant. With flow, the fitted flux is not linear in k and v.
    /// </summary>
    public bool IsSeparable => HasFlow ? IsConstant : Conductivity.Coefficient.Remainder is null;

    /// <summary>That of an equation in two or three dimensions, named as its properties are.</summary>
    /// <param name="axis">The axis.</param>
    /// <param name="common">The conductivity of all axes.</param>
    /// <param name="own">That of this axis, if it has one.</param>
    /// <param name="velocity">The velocity along this axis.</param>
    public static Transport Along(int axis, Coefficient common, Coefficient? own, Coefficient velocity)
    {
        string letter = Point.Name(axis).ToUpperInvariant();
        return new Transport(
            NamedCoefficient.NotNegative(nameof(Conductivity) + (own is null ? "" : letter), own ?? common),
            NamedCoefficient.Signed(nameof(Velocity) + letter, velocity)
        );
    }

    public Transport Plus(Transport other) =>
        new(Conductivity.Plus(other.Conductivity), Velocity.Plus(other.Velocity)) { Flux = Flux.Plus(other.Flux) };
}
