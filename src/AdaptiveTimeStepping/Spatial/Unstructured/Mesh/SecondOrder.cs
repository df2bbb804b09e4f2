using System.Diagnostics;

namespace AdaptiveTimeStepping;

/// <summary>Gives elements the nodes of the second order that they lack, without changing their shape.</summary>
internal static class SecondOrder
{
    private const int MostCorners = 8;

    /// <param name="positions">The nodes so far.</param>
    /// <param name="shapes">That of each element.</param>
    /// <param name="nodes">The nodes of each: its corners, those and the middles of its edges, or all.</param>
    /// <param name="mismatch">
    /// Makes the error for an element that has another node on an edge than its neighbour.
    /// </param>
    public static MeshGeometry Complete(
        Vector3D[] positions,
        ElementShape[] shapes,
        IndexLists nodes,
        Func<int, Exception>? mismatch = null
    )
    {
        IndexLists complete = IndexLists.WithLengths(shapes.Length, element => shapes[element].Nodes.Length);
        List<Vector3D> all = [.. positions];
        var middles = new CornerSets(positions.Length);
        List<int> nodeOfMiddle = [];
        Span<int> buffer = stackalloc int[MostCorners];

        // The nodes that are given come first, so that an element of the first order takes over its neighbours' curves.
        for (int element = 0; element < shapes.Length; element++)
        {
            nodes[element].CopyTo(complete[element]);
            for (int place = shapes[element].Corners; place < nodes[element].Length; place++)
            {
                int middle = middles.Add(Parents(element, place, buffer));
                if (middle == nodeOfMiddle.Count)
                {
                    nodeOfMiddle.Add(nodes[element][place]);
                }
                else if (nodeOfMiddle[middle] != nodes[element][place])
                {
                    throw mismatch?.Invoke(element) ?? new UnreachableException();
                }
            }
        }

        for (int element = 0; element < shapes.Length; element++)
        {
            for (int place = nodes[element].Length; place < complete[element].Length; place++)
            {
                int middle = middles.Add(Parents(element, place, buffer));
                if (middle == nodeOfMiddle.Count)
                {
                    nodeOfMiddle.Add(all.Count);
                    all.Add(Interpolate(shapes[element], place, complete[element], all));
                }

                complete[element][place] = nodeOfMiddle[middle];
            }
        }

        return new MeshGeometry([.. all], shapes, complete, order: 2);

        Span<int> Parents(int element, int place, Span<int> result)
        {
            int[] parents = shapes[element].Parents[place];
            for (int i = 0; i < parents.Length; i++)
            {
                result[i] = nodes[element][parents[i]];
            }

            return result[..parents.Length];
        }
    }

    /// <summary>
    /// The middle of an edge, a face or a hexahedron, by the serendipity functions: the mean of its corners, moved by a
    /// share of how far each of its edges bulges.
    /// </summary>
    private static Vector3D Interpolate(
        ElementShape shape,
        int place,
        ReadOnlySpan<int> nodes,
        List<Vector3D> positions
    )
    {
        int[] corners = shape.Parents[place];
        Vector3D first = positions[nodes[corners[0]]];
        Vector3D offset = default;
        foreach (int corner in corners)
        {
            offset += 1.0 / corners.Length * (positions[nodes[corner]] - first);
        }

        for (int edge = shape.Corners; edge < place; edge++)
        {
            if (shape.Parents[edge] is [int start, int end] && corners.Contains(start) && corners.Contains(end))
            {
                Vector3D bulge = positions[nodes[edge]] - (0.5 * (positions[nodes[start]] + positions[nodes[end]]));
                offset += 2.0 / corners.Length * bulge;
            }
        }

        return first + offset;
    }
}
