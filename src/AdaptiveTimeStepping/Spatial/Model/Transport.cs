namespace AdaptiveTimeStepping;

/// <summary>The flux −k ∂u/∂x + v u along one axis.</summary>
internal sealed record Transport(NamedCoefficient Conductivity, NamedCoefficient Velocity)
{
    public static Transport None { get; } = new(NamedCoefficient.Signed("", 0), NamedCoefficient.Signed("", 0));

    public bool HasFlow => !Velocity.IsZero;

    public bool IsConstant => Conductivity.IsConstant && Velocity.IsConstant;

    /// <summary>
    /// Whether its matrix is a sum of terms g(t) × constant. With flow, the fitted flux is not linear in k and v.
    /// </summary>
    public bool IsSeparable => HasFlow ? IsConstant : Conductivity.Coefficient.Remainder is null;

    public Transport Plus(Transport other) => new(Conductivity.Plus(other.Conductivity), Velocity.Plus(other.Velocity));
}
