namespace AdaptiveTimeStepping;

/// <summary>
/// A part of the boundary that has one condition: an end of a line, a face of a grid, or a named boundary of a mesh.
/// </summary>
/// <param name="Index">
/// Its place among the parts. On lines and grids the whole faces come first, in their order.
/// </param>
/// <param name="Name">The property of the equation that gives the condition.</param>
/// <param name="Condition">What holds there.</param>
internal sealed record BoundaryPart(int Index, string Name, BoundaryCondition Condition)
{
    /// <summary>
    /// Whether it is an end or a face. Only those have an <see cref="Axis"/> and a <see cref="Side"/>.
    /// </summary>
    public bool IsFace { get; private init; }

    /// <summary>The axis along its normal.</summary>
    public int Axis => (int)Face / 2;

    public Side Side => (Side)((int)Face % 2);

    public Face Face { get; private init; }

    /// <summary>Set if it is only some of its face.</summary>
    public FacePart? Patch { get; private init; }

    /// <summary>The width, along the normal, of the cells behind a face.</summary>
    public double CellWidth { get; private init; }

    /// <summary>The direction along that axis, 1 or −1, that leads into the domain.</summary>
    public int Inward => Side == Side.Left ? 1 : -1;

    /// <inheritdoc cref="BoundaryCondition.HeldValue"/>
    public NamedCoefficient? HeldValue { get; init; } =
        Condition.HeldValue is { } value ? NamedCoefficient.Signed(Name, value) : null;

    public bool IsHeld => HeldValue is not null;

    public bool IsPeriodic => Condition.IsPeriodic;

    /// <summary>A whole face, which is at one end of a grid.</summary>
    public static BoundaryPart Of(Face face, string name, Boundary boundary, Grid1D normal)
    {
        double[] nodes = normal.Points;
        double width = (int)face % 2 == 0 ? nodes[1] - nodes[0] : nodes[^1] - nodes[^2];
        return new((int)face, name, boundary.Condition)
        {
            IsFace = true,
            Face = face,
            CellWidth = width,
        };
    }

    /// <summary>A part of this face.</summary>
    public BoundaryPart With(FacePart patch, int index) =>
        new(index, $"FaceParts[\"{patch.Name}\"]", patch.Condition.Condition)
        {
            IsFace = true,
            Face = Face,
            CellWidth = CellWidth,
            Patch = patch,
        };

    /// <inheritdoc cref="Coefficient.Replayed"/>
    public BoundaryPart Replayed(RunHistory history) => this with { HeldValue = HeldValue?.Replayed(history) };
}
