namespace AdaptiveTimeStepping;

/// <summary>
/// A part of the boundary that has one condition: an end of a line, a face of a grid, or a named boundary of a mesh.
/// </summary>
/// <param name="Index">Its place among the parts. On lines and grids it is the number of a <see cref="Face"/>.</param>
/// <param name="Name">The property of the equation that gives the condition.</param>
/// <param name="Condition">What holds there.</param>
internal sealed record BoundaryPart(int Index, string Name, BoundaryCondition Condition)
{
    /// <summary>
    /// Whether it is an end or a face. Only those have an <see cref="Axis"/> and a <see cref="Side"/>.
    /// </summary>
    public bool IsFace { get; private init; }

    /// <summary>The axis along its normal.</summary>
    public int Axis => Index / 2;

    public Side Side => (Side)(Index % 2);

    /// <summary>The direction along that axis, 1 or −1, that leads into the domain.</summary>
    public int Inward => Side == Side.Left ? 1 : -1;

    /// <inheritdoc cref="BoundaryCondition.HeldValue"/>
    public NamedCoefficient? HeldValue { get; init; } =
        Condition.HeldValue is { } value ? NamedCoefficient.Signed(Name, value) : null;

    public bool IsHeld => HeldValue is not null;

    public bool IsPeriodic => Condition.IsPeriodic;

    public static BoundaryPart Of(Face face, string name, Boundary boundary) =>
        new((int)face, name, boundary.Condition) { IsFace = true };

    /// <inheritdoc cref="Coefficient.Replayed"/>
    public BoundaryPart Replayed(RunHistory history) => this with { HeldValue = HeldValue?.Replayed(history) };
}
