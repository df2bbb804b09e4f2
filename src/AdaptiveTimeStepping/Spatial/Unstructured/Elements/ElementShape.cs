using System.Numerics.Tensors;

namespace AdaptiveTimeStepping;

/// <summary>
/// A reference element, with its nodes in Gmsh's order. Every shape is a product of simplices: a prism is a triangle
/// times an interval. So one formula gives the basis, the sides and the quadrature of all of them.
/// </summary>
internal sealed class ElementShape
{
    /// <summary>The nodes of a hexahedron of the second order, which no other element exceeds.</summary>
    public const int MostNodes = 27;

    private readonly int[][][] _sideNodes;

    /// <param name="name">For messages.</param>
    /// <param name="factors">The dimension of each simplex of which it is the product.</param>
    /// <param name="corners">The coordinates of each corner, as digits.</param>
    /// <param name="middles">For each further node of the second order, the corners that it lies between.</param>
    private ElementShape(string name, int[] factors, string corners, string middles)
    {
        Name = name;
        Factors = factors;
        Dimensions = factors.Sum();
        Vector3D[] places = Array.ConvertAll(Digits(corners), xyz => new Vector3D(xyz[0], xyz[1], xyz[2]));
        Corners = places.Length;
        Parents = [.. Enumerable.Range(0, Corners).Select(corner => new[] { corner }), .. Digits(middles)];
        Nodes = Array.ConvertAll(Parents, parents => Vector3D.Mean(Array.ConvertAll(parents, i => places[i])));
        Middle = Vector3D.Mean(places);
        Sides = [.. BarycentricsOf(factors)];
        NodeCoordinates = Array.ConvertAll(Nodes, node => Array.ConvertAll(Sides, side => side.At(node)));
        _sideNodes =
        [
            Array.ConvertAll(Sides, side => NodesOn(side, 1)),
            Array.ConvertAll(Sides, side => NodesOn(side, 2)),
        ];
    }

    public static ElementShape Triangle { get; } = new("triangle", [2], "000 100 010", "01 12 20");

    public static ElementShape Quadrilateral { get; } =
        new("quadrilateral", [1, 1], "000 100 110 010", "01 12 23 30 0123");

    public static ElementShape Tetrahedron { get; } = new("tetrahedron", [3], "000 100 010 001", "01 12 20 30 32 31");

    public static ElementShape Prism { get; } =
        new("prism", [2, 1], "000 100 010 001 101 011", "01 02 03 12 14 25 34 35 45 0143 0253 1254");

    public static ElementShape Hexahedron { get; } =
        new(
            "hexahedron",
            [1, 1, 1],
            "000 100 110 010 001 101 111 011",
            "01 03 04 12 15 23 26 37 45 47 56 67 0321 0154 0473 1265 2376 4567 01234567"
        );

    public static ElementShape[] All { get; } = [Triangle, Quadrilateral, Tetrahedron, Prism, Hexahedron];

    public string Name { get; }

    /// <summary>The dimension of each simplex of which it is the product.</summary>
    public int[] Factors { get; }

    public int Dimensions { get; }

    /// <summary>For each factor, a vector that is 1 on its axes and 0 on the others.</summary>
    public Vector3D[] FactorAxes =>
        field ??= [
            .. Factors.Select(
                (dimensions, i) =>
                    Enumerable
                        .Range(Factors[..i].Sum(), dimensions)
                        .Select(Vector3D.Unit)
                        .Aggregate((sum, axis) => sum + axis)
            ),
        ];

    /// <summary>
    /// For each factor, the corners of its copies: a prism has two triangles, and three edges between them.
    /// </summary>
    public int[][][] Simplices =>
        field ??= Array.ConvertAll(FactorAxes, int[][] (axes) =>
            [
                .. Enumerable
                    .Range(0, Corners)
                    .GroupBy(corner => Nodes[corner] - Nodes[corner].Times(axes))
                    .Select(copy => copy.ToArray()),
            ]
        );

    public bool IsSimplex => Factors.Length == 1;

    /// <summary>How many corners it has. They are the first nodes.</summary>
    public int Corners { get; }

    /// <summary>The nodes of the second order.</summary>
    public Vector3D[] Nodes { get; }

    /// <summary>For each node, the corners in whose middle it lies.</summary>
    public int[][] Parents { get; }

    /// <summary>The nodes of an element that has none on its faces or inside: those at corners and on edges.</summary>
    public int SerendipityNodes => Parents.Count(parents => parents.Length <= 2);

    public Vector3D Middle { get; }

    /// <summary>For each side, the coordinate that is zero on it. Those of one factor follow each other.</summary>
    public Barycentric[] Sides { get; }

    /// <summary>For each node, the value of each of those coordinates: 0, ½ or 1.</summary>
    public double[][] NodeCoordinates { get; }

    /// <summary>Reads lists of single digits, such as "01 12".</summary>
    public static int[][] Digits(string lists) =>
        Array.ConvertAll(lists.Split(' '), list => list.Select(digit => digit - '0').ToArray());

    public int NodeCount(int degree) => degree == 1 ? Corners : Nodes.Length;

    /// <summary>The nodes on a side, the corners first.</summary>
    public int[] NodesOn(int side, int degree) => _sideNodes[degree - 1][side];

    /// <summary>The node at a place that has one.</summary>
    public int NodeAt(Vector3D place) => Array.IndexOf(Nodes, place);

    /// <summary>How far a point lies outside, in barycentric coordinates. It is not positive within.</summary>
    public double Excess(Vector3D point)
    {
        double excess = double.NegativeInfinity;
        foreach (Barycentric side in Sides)
        {
            excess = Math.Max(excess, -side.At(point));
        }

        return excess;
    }

    /// <summary>The point itself if it lies within, and else one near it on the boundary.</summary>
    public Vector3D Clamp(Vector3D point)
    {
        Span<double> coordinates = [Math.Max(point.X, 0), Math.Max(point.Y, 0), Math.Max(point.Z, 0)];
        int first = 0;
        foreach (int dimensions in Factors)
        {
            Span<double> own = coordinates.Slice(first, dimensions);
            TensorPrimitives.Divide(own, Math.Max(TensorPrimitives.Sum(own), 1), own);
            first += dimensions;
        }

        return new Vector3D(coordinates[0], coordinates[1], coordinates[2]);
    }

    /// <summary>Duffy's map from the unit cube, which collapses it onto each simplex, and its determinant.</summary>
    public (Vector3D Place, double Stretch) FromCube(Vector3D point)
    {
        Span<double> place = [0, 0, 0];
        double stretch = 1;
        int axis = 0;
        foreach (int dimensions in Factors)
        {
            double left = 1;
            for (int last = axis + dimensions; axis < last; axis++)
            {
                place[axis] = left * point[axis];
                stretch *= left;
                left -= place[axis];
            }
        }

        return (new Vector3D(place[0], place[1], place[2]), stretch);
    }

    private static IEnumerable<Barycentric> BarycentricsOf(int[] factors)
    {
        int first = 0;
        foreach (int dimensions in factors)
        {
            Vector3D[] axes = [.. Enumerable.Range(first, dimensions).Select(Vector3D.Unit)];
            yield return new Barycentric(1, axes.Aggregate(default(Vector3D), (slope, axis) => slope - axis));
            foreach (Vector3D axis in axes)
            {
                yield return new Barycentric(0, axis);
            }

            first += dimensions;
        }
    }

    private int[] NodesOn(Barycentric side, int degree) =>
        [.. Enumerable.Range(0, NodeCount(degree)).Where(node => side.At(Nodes[node]) == 0)];
}
