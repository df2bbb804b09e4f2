using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>A type of element that the reader takes.</summary>
/// <param name="Dimensions">From 0 for a point to 3.</param>
/// <param name="Corners">How many of its nodes are corners.</param>
/// <param name="Nodes">How many nodes it lists.</param>
/// <param name="Shape">Null for a point or a line.</param>
internal sealed record GmshElementType(int Dimensions, int Corners, int Nodes, ElementShape? Shape)
{
    private static readonly Dictionary<int, GmshElementType> Known = new()
    {
        [15] = new(0, 1, 1, null),
        [1] = new(1, 2, 2, null),
        [8] = new(1, 2, 3, null),
        [2] = Of(ElementShape.Triangle, 3),
        [9] = Of(ElementShape.Triangle, 6),
        [3] = Of(ElementShape.Quadrilateral, 4),
        [16] = Of(ElementShape.Quadrilateral, 8),
        [10] = Of(ElementShape.Quadrilateral, 9),
        [4] = Of(ElementShape.Tetrahedron, 4),
        [11] = Of(ElementShape.Tetrahedron, 10),
        [6] = Of(ElementShape.Prism, 6),
        [18] = Of(ElementShape.Prism, 15),
        [13] = Of(ElementShape.Prism, 18),
        [5] = Of(ElementShape.Hexahedron, 8),
        [17] = Of(ElementShape.Hexahedron, 20),
        [12] = Of(ElementShape.Hexahedron, 27),
    };

    /// <summary>Reads the number of a type.</summary>
    public static GmshElementType Read(GmshScanner input)
    {
        int number = input.ReadInt("an element type");
        return Known.GetValueOrDefault(number) ?? throw input.Error(Invariant($"Element type {number} {Why(number)}."));
    }

    private static GmshElementType Of(ElementShape shape, int nodes) =>
        new(shape.Dimensions, shape.Corners, nodes, shape);

    private static string Why(int number) =>
        number switch
        {
            7 or 14 or 19 => "is a pyramid, which is not supported. Mesh with tetrahedra, prisms or hexahedra alone",
            (>= 20 and <= 33) or (>= 36 and <= 66) or (>= 90 and <= 98) =>
                "is not supported. Elements must be of the first or the second order: set Mesh.ElementOrder to 2",
            _ => "is unknown. Elements must be triangles, quadrilaterals, tetrahedra, prisms or hexahedra",
        };
}
