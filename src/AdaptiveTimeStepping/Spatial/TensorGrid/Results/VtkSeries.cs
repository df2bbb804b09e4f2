using System.Buffers.Binary;
using System.Text;
using System.Xml;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// VTK's XML formats: a rectilinear grid (.vtr) for each time, and a collection (.pvd) that lists them.
/// </summary>
internal static class VtkSeries
{
    // Values are encoded through a buffer of this many, so that a large grid is not copied whole.
    private const int BufferedValues = 512;

    private static readonly XmlWriterSettings Settings = new()
    {
        Indent = true,
        CloseOutput = true,
        Encoding = new UTF8Encoding(false),
    };

    public static void Write(string path, GridHistory history, double[] times)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string stem = Path.GetFileNameWithoutExtension(path);
        using XmlWriter xml = Open(path, "Collection");
        for (int i = 0; i < times.Length; i++)
        {
            string file = Invariant($"{stem}_{i:D4}.vtr");
            WriteGrid(Path.Combine(folder, file), history.Layout, history.At(times[i]).Values());
            Start(xml, "DataSet", ("timestep", XmlConvert.ToString(times[i])), ("part", "0"), ("file", file));
            xml.WriteEndElement();
        }

        xml.WriteEndDocument();
    }

    private static void WriteGrid(string path, GridLayout layout, double[] values)
    {
        string extent = string.Join(' ', layout.Axes.Select(axis => Invariant($"0 {axis.Nodes - 1}")));
        using XmlWriter xml = Open(path, "RectilinearGrid");
        xml.WriteAttributeString("WholeExtent", extent);
        Start(xml, "Piece", ("Extent", extent));
        Start(xml, "PointData", ("Scalars", "u"));
        WriteArray(xml, "u", values);
        xml.WriteEndElement();
        Start(xml, "Coordinates");
        foreach (GridAxis axis in layout.Axes)
        {
            WriteArray(xml, Point.Name(axis.Index), axis.Mesh.Nodes.AsSpan(0, axis.Nodes));
        }

        xml.WriteEndDocument();
    }

    // The number of bytes and then the values, as one run of base 64.
    private static void WriteArray(XmlWriter xml, string name, ReadOnlySpan<double> values)
    {
        Start(xml, "DataArray", ("type", "Float64"), ("Name", name), ("format", "binary"));
        byte[] bytes = new byte[BufferedValues * sizeof(double)];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, (long)values.Length * sizeof(double));
        int filled = sizeof(long);
        foreach (double value in values)
        {
            if (filled == bytes.Length)
            {
                xml.WriteBase64(bytes, 0, filled);
                filled = 0;
            }

            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(filled), value);
            filled += sizeof(double);
        }

        xml.WriteBase64(bytes, 0, filled);
        xml.WriteEndElement();
    }

    private static XmlWriter Open(string path, string type)
    {
        var xml = XmlWriter.Create(OutputFile.Create(path), Settings);
        xml.WriteStartDocument();
        Start(
            xml,
            "VTKFile",
            ("type", type),
            ("version", "1.0"),
            ("byte_order", "LittleEndian"),
            ("header_type", "UInt64")
        );
        Start(xml, type);
        return xml;
    }

    private static void Start(
        XmlWriter xml,
        string element,
        params ReadOnlySpan<(string Name, string Value)> attributes
    )
    {
        xml.WriteStartElement(element);
        foreach ((string name, string value) in attributes)
        {
            xml.WriteAttributeString(name, value);
        }
    }
}
