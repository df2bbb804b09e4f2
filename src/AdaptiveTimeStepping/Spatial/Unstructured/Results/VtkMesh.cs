using System.Runtime.InteropServices;
using System.Xml;

namespace AdaptiveTimeStepping;

/// <summary>Writes a solution on a mesh as VTK's unstructured grids, with cells of the solution's degree.</summary>
internal sealed class VtkMesh
{
    // VTK's type for each degree, and for each of its nodes the corners of our shape that it lies between.
    private static readonly Dictionary<ElementShape, (byte Linear, byte Quadratic, string Nodes)> CellTypes = new()
    {
        [ElementShape.Triangle] = (5, 22, "0 1 2 01 12 20"),
        [ElementShape.Quadrilateral] = (9, 28, "0 1 2 3 01 12 23 30 0123"),
        [ElementShape.Tetrahedron] = (10, 24, "0 1 2 3 01 12 20 03 13 23"),
        [ElementShape.Prism] = (13, 32, "0 2 1 3 5 4 02 21 10 35 54 43 03 25 14 0253 2145 1034"),
        [ElementShape.Hexahedron] = (
            12,
            29,
            "0 1 2 3 4 5 6 7 01 12 23 30 45 56 67 74 04 15 26 37 0374 1265 0154 3267 0123 4567 01234567"
        ),
    };

    private readonly MeshSpace _space;
    private readonly IndexLists _cells;
    private readonly byte[] _types;
    private readonly int[] _regions;

    private VtkMesh(MeshSpace space)
    {
        _space = space;
        ElementShape[] shapes = space.Geometry.Shapes;
        Dictionary<ElementShape, int[]> orders = CellTypes.Keys.ToDictionary(shape => shape, NodeOrder);
        _cells = IndexLists.WithLengths(shapes.Length, element => space.Nodes[element].Length);
        for (int element = 0; element < shapes.Length; element++)
        {
            int[] order = orders[shapes[element]];
            for (int i = 0; i < _cells[element].Length; i++)
            {
                _cells[element][i] = space.Nodes[element][order[i]];
            }
        }

        _types = Array.ConvertAll(shapes, shape =>
            space.Degree == 1 ? CellTypes[shape].Linear : CellTypes[shape].Quadratic
        );
        _regions = RegionNumbers(space.Mesh);
    }

    public static void Write(string path, MeshHistory history, double[] times)
    {
        var mesh = new VtkMesh(history.Layout.Space);
        VtkSeries.Write(path, ("UnstructuredGrid", "vtu"), times, (xml, t) =>
            mesh.WritePiece(xml, history.At(t).ShownValues())
        );
    }

    private static int[] NodeOrder(ElementShape shape) =>
        Array.ConvertAll(ElementShape.Digits(CellTypes[shape].Nodes), corners =>
            shape.NodeAt(Vector3D.Mean(Array.ConvertAll(corners, corner => shape.Nodes[corner])))
        );

    /// <summary>
    /// For each element, the place of its smallest region in <see cref="ElementMesh.Regions"/>, or −1.
    /// </summary>
    private static int[] RegionNumbers(ElementMesh mesh)
    {
        Dictionary<string, int> sizes = new(mesh.Zones.SelectMany(zone => zone.Regions).CountBy(region => region));
        List<string> names = [.. mesh.Regions];
        Dictionary<Zone, int> numbers = mesh.DistinctZones.ToDictionary(
            zone => zone,
            zone => zone.Regions.MinBy(region => sizes[region]) is { } smallest ? names.IndexOf(smallest) : -1
        );
        return Array.ConvertAll(mesh.Zones, zone => numbers[zone]);
    }

    private void WritePiece(XmlWriter xml, double[] values)
    {
        VtkSeries.Start(
            xml,
            "Piece",
            ("NumberOfPoints", XmlConvert.ToString(values.Length)),
            ("NumberOfCells", XmlConvert.ToString(_cells.Count))
        );

        VtkSeries.Start(xml, "PointData", ("Scalars", "u"));
        VtkSeries.WriteArray<double>(xml, "u", values);
        xml.WriteEndElement();

        VtkSeries.Start(xml, "CellData");
        VtkSeries.WriteArray<int>(xml, "region", _regions);
        xml.WriteEndElement();

        VtkSeries.Start(xml, "Points");
        VtkSeries.WriteArray<double>(
            xml,
            "position",
            MemoryMarshal.Cast<Vector3D, double>(_space.Positions.AsSpan()),
            components: 3
        );
        xml.WriteEndElement();

        VtkSeries.Start(xml, "Cells");
        VtkSeries.WriteArray<int>(xml, "connectivity", _cells.Items);
        VtkSeries.WriteArray<int>(xml, "offsets", _cells.Starts.AsSpan(1));
        VtkSeries.WriteArray<byte>(xml, "types", _types);
    }
}
