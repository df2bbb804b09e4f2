using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace AdaptiveTimeStepping.Tests;

/// <summary>A file split into its numbers, whose last digits may change, and the text around them.</summary>
internal sealed partial class ExportedFile
{
    private const double Rounding = 1e-12;

    // SVG coordinates are written to four decimals of a pixel, so rounding can change the last of those.
    private const double PixelRounding = 1e-3;

    private readonly string _name;
    private readonly string _layout;
    private readonly double[] _numbers;

    public ExportedFile(string path)
    {
        string text = ReadText(path).ReplaceLineEndings("\n");
        text = VtkArray().Replace(text, array => DecodeVtkArray(array.Value));
        text = Bitmap().Replace(text, "bitmap");

        _name = Path.GetFileName(path);
        _layout = Number().Replace(text, "#");
        _numbers = [.. Number().Matches(text).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture))];
    }

    public void ShouldMatch(ExportedFile expected)
    {
        double tolerance = _name.Contains(".svg", StringComparison.Ordinal) ? PixelRounding : Rounding;
        _layout.Should().Be(expected._layout, "{0} must keep its layout", _name);
        _numbers
            .Should()
            .Equal(expected._numbers, (a, b) => Math.Abs(a - b) <= tolerance, "{0} must keep its numbers", _name);
    }

    // The bytes are decoded directly, so that a byte-order mark counts as layout.
    private static string ReadText(string path)
    {
        using FileStream file = File.OpenRead(path);
        using Stream content =
            Path.GetExtension(path) == ".gz" ? new GZipStream(file, CompressionMode.Decompress) : file;
        using var bytes = new MemoryStream();
        content.CopyTo(bytes);
        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    // A 64-bit count of bytes, and then the values.
    private static string DecodeVtkArray(string base64)
    {
        ReadOnlySpan<byte> bytes = Convert.FromBase64String(base64);
        double[] values = [BitConverter.ToInt64(bytes), .. MemoryMarshal.Cast<byte, double>(bytes[sizeof(long)..])];
        return string.Join(' ', values.Select(value => value.ToString(CultureInfo.InvariantCulture)));
    }

    [GeneratedRegex("""(?<=format="binary">)[^<]+""")]
    private static partial Regex VtkArray();

    // The pixels of a heat map, any of which rounding can move to the next colour.
    [GeneratedRegex("(?<=data:image/png;base64,)[A-Za-z0-9+/=]+")]
    private static partial Regex Bitmap();

    [GeneratedRegex(@"-?\d+(\.\d+)?([eE][-+]?\d+)?")]
    private static partial Regex Number();
}
