using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Checks the arrays of <see cref="ElementMesh.FromArrays"/>, and makes the mesh.</summary>
internal static class ArrayMesh
{
    public static ElementMesh Build(
        IReadOnlyList<double[]> nodes,
        IReadOnlyList<int[]> elements,
        IReadOnlyList<string>? regions
    )
    {
        Require.AtLeast(Require.NotNull(nodes).Count, 1, "nodes.Count");
        Require.AtLeast(Require.NotNull(elements).Count, 1, "elements.Count");
        Require.Size(regions?.Count ?? elements.Count, elements.Count, nameof(regions));
        int dimensions = Require.InRange(Require.NotNull(nodes[0], "nodes[0]").Length, 2, 3, "nodes[0].Length");
        Vector3D[] positions = [.. nodes.Select((node, index) => Position(node, index, dimensions))];
        var builder = new MeshBuilder(positions, elements.Count, message => new ArgumentException(
            message,
            nameof(elements)
        ));
        Dictionary<int, ElementShape> shapes = ShapesByNodeCount(dimensions);
        Dictionary<string, Zone> zones = [];
        Zone unnamed = builder.ZoneOf([]);
        for (int index = 0; index < elements.Count; index++)
        {
            int[] element = elements[index] ?? [];
            if (!shapes.TryGetValue(element.Length, out ElementShape? shape))
            {
                string counts = string.Join(", ", shapes.Keys.Order());
                throw Refuse(Invariant($"has {element.Length} nodes, but one in {dimensions}D has one of {counts}"));
            }

            if (element.AsSpan().IndexOfAnyExceptInRange(0, nodes.Count - 1) is >= 0 and int stray)
            {
                throw Refuse(Invariant($"has node {element[stray]}, but the nodes are 0 to {nodes.Count - 1}"));
            }

            builder.AddElement(shape, element, regions?[index] is { } region ? ZoneOf(region) : unnamed, index);

            ArgumentException Refuse(string fault) => new(Invariant($"Element {index} {fault}."), nameof(elements));
        }

        return builder.Build();

        Zone ZoneOf(string region) => zones.GetValueOrDefault(region) ?? (zones[region] = builder.ZoneOf([region]));
    }

    private static Vector3D Position(double[]? node, int index, int dimensions, string name = "nodes")
    {
        if (node?.Length != dimensions || !Array.TrueForAll(node, double.IsFinite))
        {
            string found = string.Join(", ", (node ?? []).Select(coordinate => Invariant($"{coordinate}")));
            string message = Invariant($"Node {index} must have {dimensions} finite coordinates, but is ({found}).");
            throw new ArgumentException(message, name);
        }

        return new Vector3D(node[0], node[1], dimensions == 3 ? node[2] : 0);
    }

    private static Dictionary<int, ElementShape> ShapesByNodeCount(int dimensions)
    {
        Dictionary<int, ElementShape> shapes = [];
        foreach (ElementShape shape in ElementShape.All.Where(shape => shape.Dimensions == dimensions))
        {
            shapes[shape.Corners] = shape;
            shapes[shape.SerendipityNodes] = shape;
            shapes[shape.Nodes.Length] = shape;
        }

        return shapes;
    }
}
