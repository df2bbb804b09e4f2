using System.Buffers.Binary;
using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using static System.FormattableString;

namespace AdaptiveTimeStepping;

/// <summary>Reads the numbers and lines of a Gmsh file, as text or as binary, and says where a fault lies.</summary>
/// <param name="bytes">The whole file.</param>
/// <param name="source">Its name, for messages.</param>
internal sealed class GmshScanner(byte[] bytes, string source)
{
    // A message quotes at most this much of the file.
    private const int QuotedBytes = 40;

    // A number in text takes at least a digit and a space, and in binary at least an int.
    private const int LeastTextBytes = 2;

    // So many digits cannot overflow a long.
    private const int SafeDigits = 18;

    private int _position;

    // Where the last number or line began.
    private int _last;

    // Where the line began whose end has not been read.
    private int _record;
    private bool _isBigEndian;

    /// <summary>The bytes of a count or a tag in binary data; 0 in a file of text.</summary>
    public int BinarySize { get; private set; }

    public bool IsBinary => BinarySize > 0;

    /// <summary>The section that is being read, for messages.</summary>
    public string Section { get; set; } = "";

    public bool IsAtEnd
    {
        get
        {
            SkipSpace();
            return _position == bytes.Length;
        }
    }

    /// <summary>From here on, numbers are binary. They begin with a 1, which tells the order of their bytes.</summary>
    public void BeginBinary(int size)
    {
        BinarySize = size;
        int one = ReadInt("the number 1");
        _isBigEndian = one != 1;
        if (_isBigEndian && BinaryPrimitives.ReverseEndianness(one) != 1)
        {
            throw Error("Binary data must begin with the number 1. The file may have been copied as text.");
        }
    }

    public int ReadInt(string what)
    {
        long value = IsBinary ? (int)ReadBits(sizeof(int), what) : ReadTextInteger(what);
        return value is > int.MinValue and <= int.MaxValue ? (int)value : throw Unexpected(what, value);
    }

    /// <summary>A count or a tag, which is never negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ReadSize(string what)
    {
        long value = IsBinary ? (long)ReadBits(BinarySize, what) : ReadTextInteger(what);
        return value >= 0 ? value : throw Unexpected(what, value);
    }

    /// <summary>A number of items, each of at least so many numbers, which must fit in the rest of the file.</summary>
    public int ReadCount(string items, int numbersEach) =>
        Fitting(ReadSize($"the number of {items}"), items, numbersEach);

    /// <summary>The same on a line of text, even in a binary file.</summary>
    public int ReadCountLine(string items, int numbersEach)
    {
        int count = Fitting(ReadTextInteger($"the number of {items}"), items, numbersEach);
        EndLine();
        return count;
    }

    /// <summary>Refuses a count that the file is too short for, before anything is allocated for it.</summary>
    public int Fitting(long count, string items, int numbersEach)
    {
        long room = (bytes.Length - _position) / ((long)numbersEach * (IsBinary ? sizeof(int) : LeastTextBytes));
        return count >= 0 && count <= room
            ? (int)count
            : throw Error(
                Invariant($"${Section} declares {count} {items}, which the rest of the file cannot hold. ")
                    + "The count is false, or the file is truncated."
            );
    }

    public double ReadDouble(string what)
    {
        if (IsBinary)
        {
            return BitConverter.UInt64BitsToDouble(ReadBits(sizeof(double), what));
        }

        ReadOnlySpan<byte> word = ReadNumberText(what);
        return Utf8Parser.TryParse(word, out double value, out int length) && length == word.Length
            ? value
            : throw Unexpected(what, word);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long ReadTextInteger(string what)
    {
        if (TryReadDigits(out long plain))
        {
            return plain;
        }

        ReadOnlySpan<byte> word = ReadNumberText(what);
        return Utf8Parser.TryParse(word, out long value, out int length) && length == word.Length
            ? value
            : throw Unexpected(what, word);
    }

    /// <summary>The text up to the next space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> ReadWord(string what)
    {
        SkipSpace();
        int end = _position;
        while (end < bytes.Length && bytes[end] > ' ')
        {
            end++;
        }

        return Take(Math.Max(end - _position, 1), what);
    }

    /// <summary>The rest of the line, trimmed. Text that is not UTF-8 is taken as Latin-1.</summary>
    public string ReadRestOfLine()
    {
        ReadOnlySpan<byte> rest = bytes.AsSpan(_position);
        ReadOnlySpan<byte> line = rest.IndexOf((byte)'\n') is >= 0 and int end ? rest[..(end + 1)] : rest;
        _position += line.Length;
        _record = _position;
        return (Utf8.IsValid(line) ? Encoding.UTF8 : Encoding.Latin1).GetString(line).Trim();
    }

    /// <summary>
    /// In text, requires that the line has nothing more. So a number too few or too many is found there.
    /// </summary>
    public void EndRecord()
    {
        if (!IsBinary)
        {
            EndLine();
        }
    }

    /// <summary>Moves past the next place that has a text, or returns false if there is none.</summary>
    public bool SkipPast(string text)
    {
        byte[] wanted = Encoding.UTF8.GetBytes(text);
        int distance = bytes.AsSpan(_position).IndexOf(wanted);
        _position += distance < 0 ? 0 : distance + wanted.Length;
        return distance >= 0;
    }

    public FormatException Unexpected(string what, ReadOnlySpan<byte> word)
    {
        string text = Encoding.UTF8.GetString(word[..Math.Min(word.Length, QuotedBytes)]);
        string found = string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));
        return Error($"Expected {what}, but found \"{found}\".");
    }

    public FormatException Unexpected(string what, long value) =>
        Error(Invariant($"Expected {what}, but found {value}."));

    /// <summary>The error for a file that ends before something that it needs.</summary>
    public FormatException Truncated(string what) =>
        Error($"The file is truncated: it ends where {what} should follow.");

    /// <summary>The error for a fault in what was read last.</summary>
    public FormatException Error(string message)
    {
        int line = bytes.AsSpan(0, _last).Count((byte)'\n') + 1;
        string place = IsBinary ? Invariant($"byte {_last} in ${Section}") : Invariant($"line {line}");
        return new FormatException($"{source}, {place}: {message}");
    }

    /// <summary>Reads the usual number, of a few digits with a space after them, in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryReadDigits(out long value)
    {
        SkipSpace();
        ReadOnlySpan<byte> text = bytes.AsSpan(_position, Math.Min(SafeDigits, bytes.Length - _position));
        int length = 0;
        for (value = 0; length < text.Length && char.IsAsciiDigit((char)text[length]); length++)
        {
            value = (10 * value) + (text[length] - '0');
        }

        if (length == text.Length || text[length] > ' ')
        {
            return false;
        }

        _last = _position;
        _position += length;
        return true;
    }

    // No number ends a whole file, so one that does may have lost digits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> ReadNumberText(string what)
    {
        ReadOnlySpan<byte> word = ReadWord(what);
        return _position < bytes.Length ? word : throw Truncated($"the end of ${Section}");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndLine()
    {
        while (_position < bytes.Length && bytes[_position] != '\n')
        {
            if (bytes[_position] > ' ')
            {
                _position = _record;
                SkipSpace();
                _last = _position;
                throw Error($"This line of ${Section} has too many or too few numbers, or a count before it is false.");
            }

            _position++;
        }

        _position = Math.Min(_position + 1, bytes.Length);
        _record = _position;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SkipSpace()
    {
        while (_position < bytes.Length && bytes[_position] <= ' ')
        {
            _position++;
        }
    }

    private ulong ReadBits(int size, string what)
    {
        ReadOnlySpan<byte> data = Take(size, what);
        return (size, _isBigEndian) switch
        {
            (sizeof(int), false) => BinaryPrimitives.ReadUInt32LittleEndian(data),
            (sizeof(int), true) => BinaryPrimitives.ReadUInt32BigEndian(data),
            (_, false) => BinaryPrimitives.ReadUInt64LittleEndian(data),
            (_, true) => BinaryPrimitives.ReadUInt64BigEndian(data),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> Take(int length, string what)
    {
        if (length > bytes.Length - _position)
        {
            throw Truncated(what);
        }

        _last = _position;
        _position += length;
        return bytes.AsSpan(_last, length);
    }
}
