using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The lines, words and numbers of a Matrix Market file, whatever its compression, encoding and line ends.</summary>
internal sealed class MatrixMarketText : IDisposable
{
    // The format allows 1,024 characters. Longer comments do occur, and their excess is dropped.
    private const int LongestLine = 4096;

    private readonly char[] _line = new char[LongestLine];
    private readonly List<Range> _words = [];
    private readonly Stream _source;
    private readonly long _origin;
    private readonly string _name;
    private readonly bool _isCompressed;
    private readonly StreamReader _reader;
    private int _length;
    private int _last = '\n';

    public MatrixMarketText(Stream source, string name)
    {
        if (!source.CanSeek)
        {
            var copy = new MemoryStream();
            source.CopyTo(copy);
            (source, copy.Position) = (copy, 0);
        }

        (_source, _origin, _name) = (source, source.Position, name);
        _isCompressed = (source.ReadByte(), source.ReadByte()) is (0x1F, 0x8B);

        Encoding encoding = GuessEncoding();
        _reader = new StreamReader(
            Rewind(),
            encoding,
            detectEncodingFromByteOrderMarks: true,
            bufferSize: 16384,
            leaveOpen: !_isCompressed
        );
    }

    public int LineNumber { get; private set; }

    /// <summary>The current line, comments included.</summary>
    public ReadOnlySpan<char> Line => _line.AsSpan(0, _length);

    /// <summary>The number of words before any comment.</summary>
    public int WordCount => _words.Count;

    /// <summary>The start of some text, fit to print.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"\"{string.Concat(text[..Math.Min(text.Length, 60)].ToArray().Select(Printable))}{(text.Length > 60 ? "..." : "")}\"";

    public void Dispose() => _reader.Dispose();

    public FormatException Error(FormattableString message, int? line = null) =>
        new(Invariant($"{_name}, line {Math.Max(line ?? LineNumber, 1)}: {Invariant(message)}"));

    /// <summary>Moves to the next line, or returns false at the end.</summary>
    public bool NextLine()
    {
        try
        {
            return ReadLine();
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }
    }

    /// <summary>Moves to the next line that is neither blank nor a comment, or returns false at the end.</summary>
    public bool NextData()
    {
        while (NextLine())
        {
            if (WordCount > 0)
            {
                return true;
            }
        }

        return false;
    }

    public void ExpectWords(int count, string what)
    {
        if (WordCount != count)
        {
            throw Error($"expected {what}, separated by blanks, but found {Quote(Line)}.");
        }
    }

    /// <summary>A whole number, which numerical programs may have printed as 1.0e+00.</summary>
    public double Whole(int word, string what, double least, double most)
    {
        double value = int.TryParse(Line[_words[word]], NumberStyles.None, CultureInfo.InvariantCulture, out int plain)
            ? plain
            : Number(word);
        return !double.IsInteger(value) ? throw Error($"{what} must be a whole number, but is {value}.")
            : value < least ? throw Error($"{what} must be at least {least}, but is {value}.")
            : value > most ? throw Error($"{what} must be at most {most}, but is {value}.")
            : value;
    }

    public double Number(int word)
    {
        ReadOnlySpan<char> text = Line[_words[word]];
        bool isNumber =
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            || TryParseFortran(text, out value);
        return isNumber && double.IsFinite(value)
            ? value
            : throw Error(
                $"{Quote(text)} is not a finite number.{(text.Contains(',') ? " Write a decimal point, and no commas." : "")}"
            );
    }

    /// <summary>Fortran prints 1.5D+03, and drops the letter when the exponent has three digits: 1.5-100.</summary>
    private static bool TryParseFortran(ReadOnlySpan<char> text, out double value)
    {
        int letter = text.IndexOfAny('d', 'D'),
            sign = text.LastIndexOfAny('+', '-');
        string standard =
            letter >= 0 ? $"{text[..letter]}e{text[(letter + 1)..]}"
            : sign > 0 && sign == text.Length - 4 && text.Contains('.') ? $"{text[..sign]}e{text[sign..]}"
            : "";
        return double.TryParse(standard, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    private static string Printable(char c) =>
        char.IsControl(c) && c != '\t' ? Invariant($"<control character {(int)c}>") : c.ToString();

    // Also a byte-order mark within the text, and the end-of-file mark of DOS.
    private static bool IsBlank(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u001A';

    /// <summary>A byte-order mark overrides this. Without one, the zero half of the first ASCII character gives UTF-16 away.</summary>
    private Encoding GuessEncoding()
    {
        Stream start = Rewind();
        using Stream? owned = _isCompressed ? start : null;
        try
        {
            (int first, int second) = (start.ReadByte(), start.ReadByte());
            return second == 0 ? Encoding.Unicode
                : first == 0 ? Encoding.BigEndianUnicode
                : Encoding.UTF8;
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }
    }

    private bool ReadLine()
    {
        int next = _reader.Read();
        next = _last == '\r' && next == '\n' ? _reader.Read() : next;
        if (next < 0)
        {
            return false;
        }

        LineNumber++;
        for (_length = 0; next is >= 0 and not ('\r' or '\n'); next = _reader.Read())
        {
            if (_length < LongestLine)
            {
                _line[_length++] = (char)next;
                if (_length == LongestLine && !Line.Contains('%'))
                {
                    throw Error($"the line has {LongestLine} characters or more. It starts {Quote(Line)}.");
                }
            }
        }

        _last = next;
        if (next < 0 && _isCompressed && !IsWholeArchive())
        {
            throw Damaged();
        }

        Split();
        return true;
    }

    private void Split()
    {
        _words.Clear();
        int end = Line.IndexOf('%') is >= 0 and var comment ? comment : _length;
        for (int i = 0; i < end; i++)
        {
            int start = i;
            while (i < end && !IsBlank(_line[i]))
            {
                i++;
            }

            if (i > start)
            {
                _words.Add(start..i);
            }
        }
    }

    /// <summary>GZipStream ends quietly where an archive is cut, which could be inside the last number. A whole one ends with its length.</summary>
    private bool IsWholeArchive()
    {
        using Stream text = Rewind();
        byte[] buffer = new byte[4096];
        long length = 0;
        for (int count; (count = text.Read(buffer)) > 0; )
        {
            length += count;
        }

        _source.Seek(-4, SeekOrigin.End);
        _source.ReadExactly(buffer, 0, 4);
        return BinaryPrimitives.ReadUInt32LittleEndian(buffer) == (uint)length;
    }

    private Stream Rewind()
    {
        _source.Position = _origin;
        return _isCompressed ? new GZipStream(_source, CompressionMode.Decompress, leaveOpen: true) : _source;
    }

    private FormatException Damaged() => Error($"the gzip data are truncated or damaged.");
}
