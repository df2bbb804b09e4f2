using System.Text;
using System.Text.Unicode;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Reads a whole file as text, in whichever encoding a logger or a spreadsheet has saved it.</summary>
internal static class CsvText
{
    /// <summary>The size of the largest file. Its cells take about ten times as much memory.</summary>
    public const int MostMebibytes = 64;

    private const int WesternCodePage = 1252;

    /// <exception cref="FormatException">It is too large, or no text.</exception>
    public static string Read(string path)
    {
        long size = new FileInfo(path).Length;
        if (size > MostMebibytes << 20)
        {
            throw new FormatException(
                Invariant(
                    $"{path} has {size >> 20} MiB, but at most {MostMebibytes} can be read. Thin it out, or split it."
                )
            );
        }

        byte[] bytes = File.ReadAllBytes(path);
        using var reader = new StreamReader(
            new MemoryStream(bytes),
            EncodingOf(bytes),
            detectEncodingFromByteOrderMarks: true
        );

        // Loggers pad a file with zeros, and old programs end one with Ctrl-Z.
        string text = reader.ReadToEnd().TrimEnd('\0', '\u001A').Replace("\uFEFF", "", StringComparison.Ordinal);
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new FormatException($"{path} is not a text file. Save a workbook as CSV, and unpack an archive.")
            : text;
    }

    /// <summary>
    /// A byte-order mark overrides this. Without one, the zero half of an ASCII character gives UTF-16 away.
    /// </summary>
    private static Encoding EncodingOf(byte[] bytes) =>
        bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!,
        };
}
