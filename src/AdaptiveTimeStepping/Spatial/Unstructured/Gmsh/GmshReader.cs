using System.Text;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Reads a Gmsh file section by section. Sections that a mesh does not need are skipped.</summary>
internal sealed class GmshReader
{
    private const string Format = "MeshFormat";
    private const string Elements = "Elements";
    private const string SaveAgain = "Save it with gmsh -save -format msh41.";

    private readonly GmshScanner _input;
    private readonly GmshContents _contents;
    private IGmshVersion? _version;

    private GmshReader(byte[] bytes, string source)
    {
        _input = new GmshScanner(bytes, source);
        _contents = new GmshContents(_input);
    }

    public static ElementMesh Read(Stream stream, string source)
    {
        byte[] bytes = AsUtf8(ReadAll(stream, Fail));
        EndLinesWithFeeds(bytes);
        var reader = new GmshReader(bytes, source);
        reader.ReadSections();
        return reader._contents.ToMesh(Fail);

        FormatException Fail(string message) => new($"{source}: {message}");
    }

    private static byte[] ReadAll(Stream stream, Func<string, Exception> fail)
    {
        if (!stream.CanSeek)
        {
            using var copy = new MemoryStream();
            stream.CopyTo(copy);
            return copy.ToArray();
        }

        long length = Math.Max(stream.Length - stream.Position, 0);
        byte[] bytes =
            length <= Array.MaxLength
                ? new byte[length]
                : throw fail(Invariant($"A file may have {Array.MaxLength} bytes, but this has {length}."));
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>An editor may have saved the text with a byte order mark, or as UTF-16.</summary>
    private static byte[] AsUtf8(byte[] bytes)
    {
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];
        return Array.Find(encodings, encoding => bytes.AsSpan().StartsWith(encoding.Preamble)) switch
        {
            null => bytes,
            UTF8Encoding marked => bytes[marked.Preamble.Length..],
            var wide => Encoding.Convert(wide, Encoding.UTF8, bytes[wide.Preamble.Length..]),
        };
    }

    /// <summary>Text may end its lines with carriage returns alone. A binary file always has line feeds.</summary>
    private static void EndLinesWithFeeds(Span<byte> bytes)
    {
        if (!bytes.Contains((byte)'\n'))
        {
            bytes.Replace((byte)'\r', (byte)'\n');
        }
    }

    private void ReadSections()
    {
        if (_input.IsAtEnd)
        {
            throw _input.Error("The file is empty.");
        }

        bool hasElements = false;
        while (!_input.IsAtEnd)
        {
            ReadSection();
            hasElements |= _input.Section == Elements;
        }

        if (!hasElements)
        {
            throw _input.Error($"The file ends without ${Elements}. It is truncated, or was saved before meshing.");
        }
    }

    private void ReadSection()
    {
        string what = _version is null ? $"${Format}, with which a Gmsh mesh file begins" : "a section, such as $Nodes";
        ReadOnlySpan<byte> word = _input.ReadWord(what);
        string section = word is [(byte)'$', .. var name]
            ? Encoding.UTF8.GetString(name)
            : throw _input.Unexpected(what, word);
        _input.Section = section;
        _input.ReadRestOfLine();
        string end = "$End" + section;
        if (TryReadBody(section))
        {
            ReadEnd(end);
        }
        else if (!_input.SkipPast(end))
        {
            bool isOtherFormat = _version is null && !Format.StartsWith(section, StringComparison.Ordinal);
            throw _input.Unexpected(isOtherFormat ? what : "a section with an end, unless the file is truncated", word);
        }
    }

    private void ReadEnd(string end)
    {
        ReadOnlySpan<byte> word = _input.ReadWord(end);
        if (!Ascii.Equals(word, end))
        {
            throw _input.IsAtEnd
                ? _input.Truncated(end)
                : _input.Unexpected($"{end}, after as many entries as were declared", word);
        }
    }

    private bool TryReadBody(string section)
    {
        switch (section)
        {
            // Data may be appended to a mesh with a header of their own.
            case Format when _version is null:
                _version = ReadFormat();
                return true;
            case "PhysicalNames":
                ReadNames();
                return true;
            case "Nodes" or Elements or "NOD" when _version is null:
                throw _input.Error($"A Gmsh file of version 2.2 or 4.1 must begin with ${Format}. {SaveAgain}");
            default:
                return _version?.TryRead(section) ?? false;
        }
    }

    private IGmshVersion ReadFormat()
    {
        double version = _input.ReadDouble("the version");
        if (version is not ((>= 2 and < 3) or 4.1))
        {
            throw _input.Error(Invariant($"The format has version {version}, but must have 2.2 or 4.1. {SaveAgain}"));
        }

        int kind = _input.ReadInt("0 for text or 1 for binary");
        int size = _input.ReadInt("the size of a number");
        _input.EndRecord();
        if (kind != 0)
        {
            // Version 2 gives the size of a double here, and has tags of 4 bytes.
            bool isKnown = kind == 1 && (size == sizeof(long) || (size == sizeof(int) && version == 4.1));
            if (!isKnown)
            {
                throw _input.Error(Invariant($"Binary data of kind {kind} with numbers of {size} bytes are unknown."));
            }

            _input.BeginBinary(version == 4.1 ? size : sizeof(int));
        }

        return version == 4.1 ? new GmshVersion4(_input, _contents) : new GmshVersion2(_input, _contents);
    }

    // These are text in a binary file too.
    private void ReadNames()
    {
        for (int left = _input.ReadCountLine("names", numbersEach: 1); left > 0; left--)
        {
            int dimensions = int.CreateSaturating(_input.ReadTextInteger("the dimension of a physical group"));
            int tag = int.CreateSaturating(_input.ReadTextInteger("the tag of a physical group"));
            if (_input.ReadRestOfLine().Trim('"') is { Length: > 0 } name)
            {
                _contents.GroupNames[(dimensions, tag)] = name;
            }
        }
    }
}
