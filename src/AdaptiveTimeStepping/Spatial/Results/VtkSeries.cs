using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Xml;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>
/// VTK's XML formats: a data set for each time, and a collection (.pvd) that lists them.
/// </summary>
internal static class VtkSeries
{
    // Values are encoded through a buffer of this many, so that a large grid is not copied whole.
    private const int BufferedValues = 512;

    private static readonly Dictionary<Type, string> TypeNames = new()
    {
        [typeof(double)] = "Float64",
        [typeof(int)] = "Int32",
        [typeof(byte)] = "UInt8",
    };

    private static readonly XmlWriterSettings Settings = new()
    {
        Indent = true,
        CloseOutput = true,
        Encoding = new UTF8Encoding(false),
    };

    /// <summary>Returns a path that ends in .pvd.</summary>
    public static string CheckedPath(string path) =>
        Require.NotNull(path).EndsWith(".pvd", StringComparison.OrdinalIgnoreCase)
            ? path
            : throw new ArgumentException($"path must end in .pvd, but is \"{path}\".", nameof(path));

    /// <param name="path">That of the collection.</param>
    /// <param name="kind">The type of each data set, and the extension of its file.</param>
    /// <param name="times">The times.</param>
    /// <param name="writeAt">Writes the data set of one time.</param>
    public static void Write(
        string path,
        (string Type, string Extension) kind,
        double[] times,
        Action<XmlWriter, double> writeAt
    )
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string stem = Path.GetFileNameWithoutExtension(path);
        using XmlWriter xml = Open(path, "Collection");
        for (int i = 0; i < times.Length; i++)
        {
            string file = Invariant($"{stem}_{i:D4}.{kind.Extension}");
            using (XmlWriter dataSet = Open(Path.Combine(folder, file), kind.Type))
            {
                writeAt(dataSet, times[i]);
                dataSet.WriteEndDocument();
            }

            Start(xml, "DataSet", ("timestep", XmlConvert.ToString(times[i])), ("part", "0"), ("file", file));
            xml.WriteEndElement();
        }

        xml.WriteEndDocument();
    }

    /// <summary>The number of bytes and then the values, as one run of base 64.</summary>
    public static void WriteArray<T>(XmlWriter xml, string name, ReadOnlySpan<T> values, int components = 1)
        where T : unmanaged
    {
        Start(xml, "DataArray", ("type", TypeNames[typeof(T)]), ("Name", name), ("format", "binary"));
        if (components > 1)
        {
            xml.WriteAttributeString("NumberOfComponents", XmlConvert.ToString(components));
        }

        xml.WriteBase64(BitConverter.GetBytes((long)values.Length * Unsafe.SizeOf<T>()), 0, sizeof(long));
        byte[] buffer = new byte[BufferedValues * Unsafe.SizeOf<T>()];
        for (int first = 0; first < values.Length; first += BufferedValues)
        {
            ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(
                values.Slice(first, Math.Min(BufferedValues, values.Length - first))
            );
            bytes.CopyTo(buffer);
            xml.WriteBase64(buffer, 0, bytes.Length);
        }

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
            ("byte_order", BitConverter.IsLittleEndian ? "LittleEndian" : "BigEndian"),
            ("header_type", "UInt64")
        );
        Start(xml, type);
        return xml;
    }

    public static void Start(XmlWriter xml, string element, params ReadOnlySpan<(string Name, string Value)> attributes)
    {
        xml.WriteStartElement(element);
        foreach ((string name, string value) in attributes)
        {
            xml.WriteAttributeString(name, value);
        }
    }
}
