using System.Text;

namespace AdaptiveTimeStepping.Tests;

/// <summary>The meshes in the folder Files. The .geo files beside them say what they hold.</summary>
internal static class MeshFiles
{
    private static readonly string Folder = Path.Combine(
        Checkout.Root,
        "tests/AdaptiveTimeStepping.Tests/Spatial/Unstructured/Gmsh/Files"
    );

    /// <summary>The names of those that can be read.</summary>
    public static string[] Valid { get; } =
    [
        .. Directory
            .GetFiles(Folder, "*.msh")
            .Select(Path.GetFileNameWithoutExtension)
            .Where(name => !name.StartsWith("refused", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal),
    ];

    public static string PathOf(string name) => Path.Combine(Folder, name + ".msh");

    public static ElementMesh Read(string name) => ElementMesh.Read(PathOf(name));

    public static byte[] Bytes(string name) => File.ReadAllBytes(PathOf(name));

    public static string Text(string name) => File.ReadAllText(PathOf(name));

    public static ElementMesh Parse(byte[] bytes) => ElementMesh.ReadFrom(new MemoryStream(bytes));

    public static ElementMesh Parse(string text) => Parse(Encoding.UTF8.GetBytes(text));

    /// <summary>A file of version 2.2. Its first node is on line 6.</summary>
    public static string Version2(string[] nodes, string[] elements) =>
        $"""
            $MeshFormat
            2.2 0 8
            $EndMeshFormat
            $Nodes
            {nodes.Length}
            {string.Join('\n', nodes)}
            $EndNodes
            $Elements
            {elements.Length}
            {string.Join('\n', elements)}
            $EndElements
            """;

    /// <summary>The text with one part replaced, which must occur exactly once.</summary>
    public static string With(this string text, string part, string replacement)
    {
        text.AsSpan().Count(part).Should().Be(1, "\"{0}\" is to be replaced", part);
        return text.Replace(part, replacement, StringComparison.Ordinal);
    }
}
