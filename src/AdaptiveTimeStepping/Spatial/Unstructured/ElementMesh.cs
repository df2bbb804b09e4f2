using System.Collections.ObjectModel;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// A plane or a solid cut into finite elements, with named regions and boundaries. It is immutable, and can be shared
/// between equations and threads.
/// </summary>
public sealed class ElementMesh
{
    /// <summary>The most nodes that all elements may list together: 50 million tetrahedra of the first order.</summary>
    internal const int MostElementNodes = 200_000_000;

    // Beyond these sizes the volume of an element would underflow or overflow.
    private const double SmallestSize = 1e-60;
    private const double LargestSize = 1e60;

    private const string CurvedSurfaceHint =
        " If it is on a curved surface, the flat sides of coarse elements miss it: mesh with gmsh -order 2.";

    private readonly Dictionary<string, Patch[]> _boundaries;

    internal ElementMesh(MeshGeometry geometry, Zone[] zones, Dictionary<string, Patch[]> boundaries)
    {
        Geometry = geometry;
        Zones = zones;
        _boundaries = boundaries;
        DistinctZones = [.. zones.Distinct()];
        Regions = Sorted(DistinctZones.SelectMany(zone => zone.Regions));
        Boundaries = Sorted(boundaries.Keys);
    }

    /// <summary>2 for a plane mesh, and 3 for a solid.</summary>
    public int Dimensions => Geometry.Dimensions;

    /// <summary>
    /// The number of nodes that elements use, with those that complete an element of the second order.
    /// </summary>
    public int NodeCount => Geometry.Positions.Length;

    /// <summary>The number of elements, without those that only mark a boundary.</summary>
    public int ElementCount => Geometry.Count;

    /// <summary>The names of the regions. A physical group that has no name goes by its tag, such as "7".</summary>
    public IReadOnlyList<string> Regions { get; }

    /// <summary>The same for the boundaries.</summary>
    public IReadOnlyList<string> Boundaries { get; }

    /// <summary>The least and the greatest of each coordinate among the nodes.</summary>
    public ((double X, double Y, double Z) Least, (double X, double Y, double Z) Greatest) Extent =>
        (Geometry.Extent.Low.ToTuple(), Geometry.Extent.High.ToTuple());

    internal MeshGeometry Geometry { get; }

    /// <summary>That of each element.</summary>
    internal Zone[] Zones { get; }

    internal Zone[] DistinctZones { get; }

    /// <summary>Reads a file in Gmsh's format 2.2 or 4.1, ASCII or binary, of up to 2 GB.</summary>
    /// <exception cref="FormatException">
    /// The file is malformed or truncated, or an element is unknown, flat or inverted. The message names the line or
    /// the element.
    /// </exception>
    public static ElementMesh Read(string path)
    {
        using FileStream file = File.OpenRead(path);
        return GmshReader.Read(file, path);
    }

    /// <summary>Reads the rest of a stream as if it were a file, and leaves it open.</summary>
    /// <inheritdoc cref="Read" path="/exception"/>
    public static ElementMesh ReadFrom(Stream stream) => GmshReader.Read(Require.NotNull(stream), "The stream");

    /// <summary>A mesh with no named boundary, from copies of arrays.</summary>
    /// <param name="nodes">The two or three coordinates of each node.</param>
    /// <param name="elements">
    /// The nodes of each element, counted from 0 and in Gmsh's order. How many they are tells its type.
    /// </param>
    /// <param name="regions">The name of the region of each element, if there are regions.</param>
    /// <exception cref="ArgumentException">An element is unknown, flat or inverted.</exception>
    public static ElementMesh FromArrays(
        IReadOnlyList<double[]> nodes,
        IReadOnlyList<int[]> elements,
        IReadOnlyList<string>? regions = null
    ) => ArrayMesh.Build(nodes, elements, regions);

    /// <summary>The same with every coordinate multiplied: by 0.001 to turn millimetres into metres.</summary>
    public ElementMesh Scaled(double factor)
    {
        double size = Geometry.Extent.Size.LargestMagnitude;
        Require.InRange(Require.Positive(factor), SmallestSize / size, LargestSize / size, nameof(factor));
        Vector3D[] positions = Array.ConvertAll(Geometry.Positions, position => factor * position);
        return new(new MeshGeometry(positions, Geometry.Shapes, Geometry.Nodes, Geometry.Order), Zones, _boundaries);
    }

    /// <summary>
    /// The same shape with every edge halved: four times the elements in the plane, and eight times in a solid.
    /// </summary>
    /// <exception cref="InvalidOperationException">That would pass the limit of size.</exception>
    public ElementMesh Refined()
    {
        CheckSize((long)Geometry.Nodes.Items.Length << Dimensions, message => new InvalidOperationException(message));
        var refinement = new UniformRefinement(Geometry);
        return new ElementMesh(
            refinement.Fine,
            refinement.Inherit(Zones),
            _boundaries.ToDictionary(named => named.Key, named => named.Value.SelectMany(refinement.PartsOf).ToArray())
        );
    }

    /// <summary>The same with one more boundary: the outer sides all of whose corners meet a condition.</summary>
    /// <param name="name">A new name.</param>
    /// <param name="where">The condition on (x, y). Allow for rounding: write <c>x &lt; 1e-9</c> for x = 0.</param>
    /// <exception cref="ArgumentException">The name is taken, or no side meets the condition.</exception>
    public ElementMesh WithBoundary(string name, Func<double, double, bool> where)
    {
        Require.NotNull(where);
        return WithBoundary(name, (x, y, _) => where(x, y));
    }

    /// <summary>The same for a condition on (x, y, z).</summary>
    /// <inheritdoc cref="WithBoundary(string, Func{double, double, bool})" path="/exception"/>
    public ElementMesh WithBoundary(string name, Func<double, double, double, bool> where)
    {
        Require.NotNull(where);
        if (_boundaries.ContainsKey(Require.NotNull(name)))
        {
            throw new ArgumentException($"The mesh already has a boundary \"{name}\".", nameof(name));
        }

        Patch[] sides =
        [
            .. Geometry.Neighbours.Outer.Where(side =>
                Array.TrueForAll(Geometry.CornerPositions(side), corner => where(corner.X, corner.Y, corner.Z))
            ),
        ];
        return sides.Length > 0
            ? new ElementMesh(Geometry, Zones, new(_boundaries) { [name] = sides })
            : throw new ArgumentException($"No outer side meets the condition for \"{name}\". {Span()}", nameof(where));
    }

    /// <summary>Whether a position lies in the mesh or on its surface. In a plane mesh z is 0.</summary>
    public bool Contains(double x, double y, double z = 0) =>
        Find(new Vector3D(x, y, z), ElementTree.Rounding) is not null;

    internal static void CheckSize(long elementNodes, Func<string, Exception> fail)
    {
        if (elementNodes > MostElementNodes)
        {
            throw fail(Invariant($"The elements may list {MostElementNodes} nodes in all, but list {elementNodes}."));
        }
    }

    /// <exception cref="ArgumentException">The mesh has no such boundary.</exception>
    internal Patch[] SidesOf(string boundary, string parameter) =>
        _boundaries.GetValueOrDefault(Require.NotNull(boundary, parameter))
        ?? throw Unknown(boundary, ("boundary", "boundaries", Boundaries), ("region", Regions), parameter);

    /// <exception cref="ArgumentException">The mesh has no such region.</exception>
    internal void RequireRegion(string region, string parameter)
    {
        if (!Regions.Contains(region))
        {
            throw Unknown(region, ("region", "regions", Regions), ("boundary", Boundaries), parameter);
        }
    }

    /// <summary>Refuses a position with another number of coordinates than the mesh has.</summary>
    internal Point Checked(Point point, int coordinates) =>
        coordinates == Dimensions
            ? point
            : throw new ArgumentException(
                $"A position in this mesh is {Point.Names(Dimensions)}, but {Point.Names(coordinates)} was given."
            );

    /// <exception cref="ArgumentOutOfRangeException">The point is outside.</exception>
    internal Location Locate(Point point, string? parameter) =>
        Find(Vector3D.Of(point), ElementTree.Slack)
        ?? throw new ArgumentOutOfRangeException(
            parameter ?? Point.Name(0),
            $"The point {point.Describe(Dimensions)} is outside the mesh. {Span()}"
                + (Geometry.Order == 1 && Geometry.Extent.Contains(Vector3D.Of(point)) ? CurvedSurfaceHint : "")
        );

    private static ReadOnlyCollection<string> Sorted(IEnumerable<string> names) =>
        Array.AsReadOnly([.. names.Distinct().Order(StringComparer.Ordinal)]);

    private static ArgumentException Unknown(
        string name,
        (string Kind, string Plural, IReadOnlyList<string> Names) wanted,
        (string Kind, IReadOnlyList<string> Names) other,
        string parameter
    )
    {
        string mistake = other.Names.Contains(name) ? $", which is a {other.Kind}" : "";
        string known = wanted.Names.Count == 0 ? "It has none" : $"Its {wanted.Plural} are {Zone.Quote(wanted.Names)}";
        return new ArgumentException($"The mesh has no {wanted.Kind} \"{name}\"{mistake}. {known}.", parameter);
    }

    private Location? Find(Vector3D position, double allowed) =>
        position.IsFinite ? Geometry.Tree.Locate(position, allowed) : null;

    private string Span()
    {
        (Vector3D low, Vector3D high) = Geometry.Extent;
        IEnumerable<string> ranges = Enumerable
            .Range(0, Dimensions)
            .Select(axis => Invariant($"{Point.Name(axis)} from {low[axis]:G6} to {high[axis]:G6}"));
        return $"The mesh spans {string.Join(", ", ranges)}.";
    }
}
