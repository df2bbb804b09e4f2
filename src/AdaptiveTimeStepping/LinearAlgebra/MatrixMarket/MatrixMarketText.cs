using System.Globalization;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>The lines, words and numbers of a Matrix Market file, whatever its line ends.</summary>
internal sealed class MatrixMarketText : IDisposable
{
    // The format allows 1,024 characters. Longer comments do occur, and their excess is dropped.
    private const int LongestLine = 4096;

    private const int LongestQuote = 60;
    private const int EndOfText = -1;

    private readonly char[] _line = new char[LongestLine];
    private readonly List<Range> _words = [];
    private readonly string _name;
    private readonly TextFileSource _source;
    private readonly StreamReader _reader;
    private int _length;
    private bool _endedWithReturn;

    public MatrixMarketText(Stream stream, string name)
    {
        _name = name;
        _source = new TextFileSource(stream);
        try
        {
            _reader = _source.OpenReader();
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }
    }

    public int LineNumber { get; private set; }

    /// <summary>The current line, comments included.</summary>
    public ReadOnlySpan<char> Line => _line.AsSpan(0, _length);

    /// <summary>The number of words before any comment.</summary>
    public int WordCount => _words.Count;

    /// <summary>The start of some text, fit to print.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        bool isCut = text.Length > LongestQuote;
        char[] start = (isCut ? text[..LongestQuote] : text).ToArray();
        return $"\"{string.Concat(start.Select(Printable))}{(isCut ? "..." : "")}\"";
    }

    public void Dispose() => _reader.Dispose();

    /// <summary>An error that names the file and a line: by default the current one.</summary>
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
        bool isPlain = int.TryParse(Line[_words[word]], NumberStyles.None, CultureInfo.InvariantCulture, out int plain);
        double value = isPlain ? plain : Number(word);
        if (!double.IsInteger(value))
        {
            throw Error($"{what} must be a whole number, but is {value}.");
        }

        if (value < least)
        {
            throw Error($"{what} must be at least {least}, but is {value}.");
        }

        if (value > most)
        {
            throw Error($"{what} must be at most {most}, but is {value}.");
        }

        return value;
    }

    public double Number(int word)
    {
        ReadOnlySpan<char> text = Line[_words[word]];
        bool isNumber = TryParse(text, out double value) || TryParse(FromFortran(text), out value);
        if (isNumber && double.IsFinite(value))
        {
            return value;
        }

        string advice = text.Contains(',') ? " Write a decimal point, and no commas." : "";
        throw Error($"{Quote(text)} is not a finite number.{advice}");
    }

    private static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    /// <summary>
    /// Fortran prints 1.5D+03, and drops the letter when the exponent has three digits: 1.5-100. This gives the usual
    /// spelling of those, and an empty string for anything else.
    /// </summary>
    private static string FromFortran(ReadOnlySpan<char> text)
    {
        int letter = text.IndexOfAny('d', 'D');
        if (letter >= 0)
        {
            return $"{text[..letter]}e{text[(letter + 1)..]}";
        }

        int sign = text.LastIndexOfAny('+', '-');
        bool endsInBareExponent = sign > 0 && text.Length - sign == "-100".Length;
        return endsInBareExponent && text.Contains('.') ? $"{text[..sign]}e{text[sign..]}" : "";
    }

    private static string Printable(char c) =>
        char.IsControl(c) && c != '\t' ? Invariant($"<control character {(int)c}>") : c.ToString();

    // Also a byte-order mark within the text, and the end-of-file mark of DOS.
    private static bool IsBlank(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u001A';

    private bool ReadLine()
    {
        int next = _reader.Read();
        if (_endedWithReturn && next == '\n')
        {
            next = _reader.Read();
        }

        if (next == EndOfText)
        {
            return false;
        }

        LineNumber++;
        _length = 0;
        while (next is not (EndOfText or '\r' or '\n'))
        {
            if (_length < LongestLine)
            {
                _line[_length] = (char)next;
                _length++;
                if (_length == LongestLine && !Line.Contains('%'))
                {
                    throw Error($"the line has {LongestLine} characters or more. It starts {Quote(Line)}.");
                }
            }

            next = _reader.Read();
        }

        _endedWithReturn = next == '\r';
        if (next == EndOfText && _source.IsTruncatedArchive())
        {
            throw Damaged();
        }

        SplitIntoWords();
        return true;
    }

    private void SplitIntoWords()
    {
        _words.Clear();
        int comment = Line.IndexOf('%');
        int end = comment >= 0 ? comment : _length;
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

    private FormatException Damaged() => Error($"the gzip data are truncated or damaged.");
}
